package org.cellrig.labconfig;

import java.util.List;
import org.cellrig.drivers.Capabilities;
import org.cellrig.drivers.Driver;
import org.cellrig.drivers.DriverContext;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.Setting;

/** A cycler that exists on paper only, whose capabilities a lab file can set. */
public final class PaperCycler implements Driver {
  private static final Setting CURRENT = Setting.of("max_current", Setting.Kind.AMPERES, "20", "");
  private static final Setting VOLTAGE = Setting.of("max_voltage", Setting.Kind.VOLTS, "5", "");
  private static final Setting PERIOD = Setting.of("period", Setting.Kind.SECONDS, "0.1", "");
  private static final Setting STEP = Setting.of("step", Setting.Kind.SECONDS, "1", "");
  private static final Setting SENSOR = Setting.of("sensor", Setting.Kind.BOOLEAN, "true", "");
  private static final Setting WATCHDOG = Setting.choice("watchdog", "", "fed", "none");
  private static final Setting PASSWORD = Setting.of("password_env", Setting.Kind.SECRET, null, "");

  @Override
  public String name() {
    return "paper-cycler";
  }

  @Override
  public List<Setting> settings() {
    return List.of(CURRENT, VOLTAGE, PERIOD, STEP, SENSOR, WATCHDOG, PASSWORD);
  }

  @Override
  public void check(InstrumentConfig config) {
    if (config.channels().contains("0")) {
      throw new IllegalArgumentException("channels count from 1");
    }
  }

  @Override
  public Capabilities capabilities(InstrumentConfig config) {
    return new Capabilities.Cycler(
        true,
        true,
        0,
        VOLTAGE.number(config),
        CURRENT.number(config),
        PERIOD.number(config),
        STEP.number(config),
        SENSOR.flag(config),
        WATCHDOG.text(config).equals("fed")
            ? Capabilities.IfHostDies.CURRENT_STOPS
            : Capabilities.IfHostDies.NOTHING);
  }

  @Override
  public Instrument create(InstrumentConfig config, DriverContext context) {
    throw new UnsupportedOperationException("reading a file connects to nothing");
  }
}
