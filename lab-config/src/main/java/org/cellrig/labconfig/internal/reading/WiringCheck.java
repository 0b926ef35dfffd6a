package org.cellrig.labconfig.internal.reading;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.labconfig.Lab;

/** Refuses channels that cannot be wired as a lab file says, whatever the campaign. */
final class WiringCheck {
  private WiringCheck() {}

  static void check(LabEntries bench) {
    Map<List<Object>, String> taken = new HashMap<>();
    for (Lab.ChannelSpec channel : bench.lab().channels()) {
      InstrumentConfig instrument = bench.instrument(channel.instrument());
      // Two entries with one address and the same settings are one instrument.
      Object device =
          instrument.simulated()
              ? instrument.name()
              : List.of(instrument.address(), instrument.settings());
      String other = taken.put(List.of(device, channel.channel()), channel.name());
      if (other != null) {
        throw bench.error(
            channel,
            "channel %s of this instrument is '%s' already. Give each its own, as in 'channel: 2'"
                .formatted(channel.channel(), other));
      }
      if (!bench.followed(channel) && (channel.schedule() != null || channel.stopOnLimit())) {
        throw bench.error(
            channel,
            "'schedule' and 'stop_on_limit' are for an instrument with 'followed: true' and no 'step_folder'. A driven"
                + " channel runs the campaign's protocols, and always stops at a trip limit");
      }
      if (isFolder(instrument) && (channel.schedule() != null || channel.stopOnLimit())) {
        throw bench.error(
            channel,
            "a cycler cannot be started or stopped through its files. Remove 'schedule' and"
                + " 'stop_on_limit', and set the limits in the cycler's own schedule");
      }
      if (channel.chamber() != null) {
        requireReal(bench, channel, channel.chamber());
      }
      if (channel.temperatureFrom() != null) {
        checkSensor(bench, channel, channel.temperatureFrom());
      }
    }
  }

  private static boolean isFolder(InstrumentConfig instrument) {
    return instrument.address().startsWith("file:");
  }

  private static void checkSensor(LabEntries bench, Lab.ChannelSpec channel, String source) {
    if (bench.chamberEntries().containsKey(source)) {
      if (!source.equals(channel.chamber())) {
        throw bench.error(
            channel,
            "it takes its temperature from a chamber that it is not in. Add 'chamber: "
                + source
                + "'");
      }
      return;
    }
    Lab.ChannelSpec lender = bench.channel(source);
    if (lender.temperatureFrom() != null || !bench.cycler(lender).measuresTemperature()) {
      throw bench.error(
          channel, "temperature_from names '" + source + "', which has no sensor of its own");
    }
    if (isFolder(bench.instrument(lender.instrument()))) {
      throw bench.error(
          channel,
          "temperature_from names '" + source + "', whose files may be hours behind its sensor");
    }
    requireReal(bench, channel, lender.instrument());
  }

  private static void requireReal(LabEntries bench, Lab.ChannelSpec channel, String other) {
    if (!bench.instrument(channel.instrument()).simulated()
        && bench.instrument(other).simulated()) {
      throw bench.error(
          channel,
          "a real cell cannot rely on '%s', which is simulated. Give that a real driver, or leave it out"
              .formatted(other));
    }
  }
}
