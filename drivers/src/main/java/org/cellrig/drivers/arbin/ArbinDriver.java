package org.cellrig.drivers.arbin;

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
import org.cellrig.drivers.link.Address;
import org.cellrig.drivers.link.Link;

/** Arbin cyclers, through MITS Pro. */
public final class ArbinDriver implements Driver, Emulatable {
  static final Setting TIMEOUT = Link.timeoutSetting(10);
  static final Setting USER =
      Setting.of(
          "user",
          Setting.Kind.TEXT,
          "admin",
          "a user that is registered in MITS Pro, such as admin");
  static final Setting GENERIC_SCHEDULE =
      Setting.of(
          "generic_schedule",
          Setting.Kind.TEXT,
          "cellrig.sdx",
          "the schedule through which channels are driven, such as cellrig.sdx");
  static final Setting STEP_TIME_LIMIT =
      Setting.of(
          "step_time_limit",
          Setting.Kind.SECONDS,
          "30",
          "how long current goes on after cellrig falls silent, such as 30 s");
  static final Setting IN_BRACKETS =
      Setting.choice(
          "in_brackets",
          "whether the first number of MITS Pro's '[1] 2: Step_B' is the cycle or the step",
          "cycle",
          "step");

  @Override
  public String name() {
    return "arbin";
  }

  @Override
  public List<Setting> settings() {
    return List.of(
        USER,
        Cyclers.PASSWORD,
        Cyclers.MAX_CURRENT,
        Cyclers.MAX_VOLTAGE,
        Cyclers.TEMPERATURE_INPUT,
        GENERIC_SCHEDULE,
        STEP_TIME_LIMIT,
        IN_BRACKETS,
        TIMEOUT);
  }

  @Override
  public void check(InstrumentConfig config) {
    Address.tcp(config.address());
    config.channels().forEach(Cyclers::index);
    if (STEP_TIME_LIMIT.number(config) < 1) {
      throw new IllegalArgumentException(
          "step_time_limit must be at least 1 s; 30 s suits most benches");
    }
  }

  @Override
  public Capabilities.Cycler capabilities(InstrumentConfig config) {
    return new Capabilities.Cycler(
        true,
        true,
        0,
        Cyclers.MAX_VOLTAGE.number(config),
        Cyclers.MAX_CURRENT.number(config),
        0.1,
        1,
        Cyclers.TEMPERATURE_INPUT.number(config) > 0,
        Capabilities.IfHostDies.CURRENT_STOPS);
  }

  @Override
  public Instrument create(InstrumentConfig config, DriverContext context) {
    return new ArbinCycler(config, context, capabilities(config));
  }

  @Override
  public InstrumentConfig emulate(InstrumentConfig config, EmulatorHost host) throws IOException {
    return config.at(host.listen(config.address(), new ArbinEmulator(config, host)));
  }
}
