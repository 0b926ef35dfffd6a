package org.cellrig.app.internal.instruments;

import java.util.ArrayList;
import java.util.List;
import org.cellrig.drivers.Capabilities;
import org.cellrig.drivers.Chamber;
import org.cellrig.drivers.DriverContext;
import org.cellrig.drivers.Drivers;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.jspecify.annotations.Nullable;

/** What one instrument said when it was identified and read. Components are JSON keys. */
sealed interface Probe {
  String name();

  String driver();

  @Nullable String identity();

  /** Why it could not be identified or read. */
  @Nullable String error();

  record OfChamber(
      String name,
      String driver,
      @Nullable String identity,
      double temperatureC,
      double setpointC,
      @Nullable String alarm,
      @Nullable String error)
      implements Probe {}

  record OfCycler(
      String name,
      String driver,
      @Nullable String identity,
      List<OfChannel> channels,
      @Nullable String error)
      implements Probe {}

  record OfChannel(
      String channel,
      double voltageV,
      double currentA,
      double temperatureC,
      @Nullable Boolean outputOn,
      @Nullable String fault,
      @Nullable String error) {}

  /** Connects, reads and disconnects. A failure becomes part of the result. */
  static Probe of(InstrumentConfig config, DriverContext context) {
    try (Instrument instrument = Drivers.of(config).create(config, context)) {
      return Drivers.of(config).capabilities(config) instanceof Capabilities.Cycler
          ? cycler(config, instrument)
          : chamber(config, instrument);
    } catch (RuntimeException e) {
      // A faulty driver, perhaps a plug-in, must not hide the other instruments.
      return new OfCycler(
          config.name(),
          config.driver(),
          null,
          List.of(),
          config.name() + ": its driver failed: " + e);
    }
  }

  private static Probe chamber(InstrumentConfig config, Instrument instrument) {
    String identity = null;
    try {
      identity = instrument.connect();
      Chamber.State state = instrument.chamber().read();
      return new OfChamber(
          config.name(),
          config.driver(),
          identity,
          state.temperatureC(),
          state.setpointC(),
          state.alarm(),
          null);
    } catch (InstrumentException e) {
      return new OfChamber(
          config.name(), config.driver(), identity, Double.NaN, Double.NaN, null, e.getMessage());
    }
  }

  private static Probe cycler(InstrumentConfig config, Instrument instrument) {
    String identity = null;
    String error = null;
    List<OfChannel> channels = new ArrayList<>();
    try {
      identity = instrument.connect();
      for (String name :
          config.channels().isEmpty() ? instrument.channelNames() : config.channels()) {
        try {
          Reading now =
              config.followed()
                  ? instrument.followedChannel(name).read()
                  : instrument.channel(name).read();
          channels.add(
              new OfChannel(
                  name,
                  now.voltageV(),
                  now.currentA(),
                  now.temperatureC(),
                  now.outputOn(),
                  now.fault(),
                  null));
        } catch (InstrumentException e) {
          channels.add(
              new OfChannel(name, Double.NaN, Double.NaN, Double.NaN, null, null, e.getMessage()));
          error = error == null ? e.getMessage() : error;
          if (e.kind() == InstrumentException.Kind.LINK_LOST) {
            // One silent channel must not hide the rest.
            instrument.connect();
          }
        }
      }
    } catch (InstrumentException e) {
      error = error == null ? e.getMessage() : error;
    }
    return new OfCycler(config.name(), config.driver(), identity, channels, error);
  }
}
