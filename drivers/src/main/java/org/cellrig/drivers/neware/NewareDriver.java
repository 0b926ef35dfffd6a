package org.cellrig.drivers.neware;

import java.io.IOException;
import java.util.List;
import org.cellrig.drivers.Capabilities;
import org.cellrig.drivers.Driver;
import org.cellrig.drivers.DriverContext;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.Setting;
import org.cellrig.drivers.cycler.Cyclers;
import org.cellrig.drivers.emulator.Emulatable;
import org.cellrig.drivers.emulator.EmulatorHost;
import org.cellrig.drivers.internal.stepfile.StepFileCycler;
import org.cellrig.drivers.link.Address;
import org.cellrig.drivers.link.Link;

/**
 * Neware cyclers, through the BTS Client. Its API cannot set a current, so they are followed, or
 * run step files that cellrig writes.
 */
public final class NewareDriver implements Driver, Emulatable {
  /** What the BTS Client expects unless it has been told otherwise. */
  static final String FACTORY_PASSWORD = "neware";

  /** The least interval between records on a BTS4000, by its data sheet. */
  private static final double SHORTEST_RECORD_S = 0.1;

  static final Setting TIMEOUT = Link.timeoutSetting(30);
  static final Setting USER =
      Setting.of("user", Setting.Kind.TEXT, "admin", "the API's user, such as admin");
  static final Setting LOGIN =
      Setting.of(
          "login",
          Setting.Kind.BOOLEAN,
          "true",
          "false for a BTS Client that has no connect command");

  @Override
  public String name() {
    return "neware";
  }

  @Override
  public List<Setting> settings() {
    return List.of(
        StepFileCycler.FOLDER,
        StepFolder.ON_NEWARE_PC,
        TemperatureInput.PRESENT,
        Cyclers.TEMPERATURE_INPUT,
        TemperatureInput.UNIT,
        Cyclers.MAX_CURRENT,
        Cyclers.MAX_VOLTAGE,
        LOGIN,
        USER,
        Cyclers.PASSWORD,
        TIMEOUT);
  }

  @Override
  public void check(InstrumentConfig config) {
    Address.tcp(config.address());
    StepFolder.check(config);
    if (Cyclers.TEMPERATURE_INPUT.number(config) < 0) {
      throw new IllegalArgumentException("temperature_input counts from 1, and 0 means none");
    }
    for (String channel : config.channels()) {
      if (!channel.matches("\\d+-\\d+-\\d+")) {
        throw new IllegalArgumentException(
            "'" + channel + "' is not a Neware channel; write device, unit and channel as 21-1-2");
      }
    }
  }

  @Override
  public Capabilities capabilities(InstrumentConfig config) {
    double shortestS = StepFileCycler.runsStepFiles(config) ? SHORTEST_RECORD_S : 1;
    // The last is true of a step file's own limits; cellrig never drives these channels.
    return new Capabilities.Cycler(
        false,
        true,
        0,
        Cyclers.MAX_VOLTAGE.number(config),
        Cyclers.MAX_CURRENT.number(config),
        shortestS,
        shortestS,
        TemperatureInput.of(config).promised(),
        Capabilities.IfHostDies.VOLTAGE_IS_BOUNDED);
  }

  @Override
  public Instrument create(InstrumentConfig config, DriverContext context) {
    return new NewareCycler(config, context);
  }

  @Override
  public InstrumentConfig emulate(InstrumentConfig config, EmulatorHost host) throws IOException {
    return config.at(host.listen(config.address(), new NewareEmulator(config, host)));
  }
}
