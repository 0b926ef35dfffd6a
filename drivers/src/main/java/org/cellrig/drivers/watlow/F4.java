package org.cellrig.drivers.watlow;

import org.cellrig.drivers.DriverContext;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Setting;
import org.cellrig.drivers.link.TemperatureUnit;
import org.jspecify.annotations.Nullable;

/** A Watlow F4: signed 16-bit values with an implied decimal point. */
final class F4 extends Watlow {
  static final Setting ALARMS =
      Setting.choice(
          "alarms",
          "nonzero takes any value but 0 in the alarm and input error registers as an alarm;"
              + " ignore does not read them",
          "nonzero",
          "ignore");

  private static final int MODEL_AND_SERIAL = 0;
  private static final int TEMPERATURE = 100;
  private static final int INPUT_ERROR = 101;
  private static final int ALARM_1 = 102;
  private static final int ALARM_2 = 106;
  private static final int MODE = 200;
  private static final int SETPOINT = 300;
  private static final int LOWEST_SETPOINT = 602;
  private static final int HIGHEST_SETPOINT = 603;
  private static final int DECIMALS = 606;
  private static final int UNIT = 901;
  private static final int FIRST_EVENT = 2000;
  private static final int PROFILE_SETPOINT = 4122;

  /** More than the display's five digits allow, so a marker and not a temperature. */
  private static final int OVERFLOW = 30_001;

  private final int runEvent;
  private final boolean readsAlarms;

  F4(InstrumentConfig config, DriverContext context) {
    super(new Modbus(config, context, MODEL_AND_SERIAL, 3));
    runEvent = (int) RUN_EVENT.number(config);
    readsAlarms = ALARMS.text(config).equals("nonzero");
  }

  @Override
  public String connect() throws InstrumentException {
    int[] identity = modbus.connect();
    // Not part of the identity, since a key press changes it; but it shows that this is an F4.
    scale();
    modbus.confirm();
    return "Watlow F4, model " + identity[0] + ", serial " + identity[1] + "-" + identity[2];
  }

  @Override
  public State read() throws InstrumentException {
    Scale scale = scale();
    String alarm = readsAlarms ? alarm() : null;
    State state =
        new State(
            celsius(TEMPERATURE, scale),
            celsius(inProfile() ? PROFILE_SETPOINT : SETPOINT, scale),
            alarm);
    modbus.confirm();
    return state;
  }

  @Override
  public void setTemperature(double temperatureC) throws InstrumentException {
    int mode = modbus.read(MODE);
    if (mode > 1) {
      throw busyWithProfile(mode);
    }
    Scale scale = scale();
    double counts = Math.rint(scale.unit().fromCelsius(temperatureC) * scale.countsPerDegree());
    double value = counts / scale.countsPerDegree();
    double widest = (OVERFLOW - 1) / scale.countsPerDegree();
    requireWithin(
        value, degrees(LOWEST_SETPOINT, scale), degrees(HIGHEST_SETPOINT, scale), scale.unit());
    requireWithin(value, -widest, widest, scale.unit());
    ensure("the set-point", SETPOINT, (int) counts & 0xFFFF);
    if (runEvent > 0) {
      ensure("event " + runEvent, FIRST_EVENT + 10 * (runEvent - 1), 1);
    }
  }

  @Override
  boolean holds(int register, int... words) throws InstrumentException {
    return modbus.read(register) == words[0];
  }

  /** Read every time, because a key press on the panel changes what all other registers mean. */
  private Scale scale() throws InstrumentException {
    int decimals = modbus.read(DECIMALS);
    int unit = modbus.read(UNIT);
    if (decimals > 3 || unit > 1) {
      throw modbus.garbled(
          "registers 606 and 901 hold "
              + decimals
              + " and "
              + unit
              + ", which are no F4's decimals and unit. For an F4T, use the driver watlow-f4t");
    }
    return new Scale(unit == 1 ? TemperatureUnit.CELSIUS : TemperatureUnit.FAHRENHEIT, decimals);
  }

  private double degrees(int register, Scale scale) throws InstrumentException {
    return (short) modbus.read(register) / scale.countsPerDegree();
  }

  private double celsius(int register, Scale scale) throws InstrumentException {
    short counts = (short) modbus.read(register);
    if (Math.abs(counts) >= OVERFLOW) {
      throw modbus.garbled(
          "register "
              + register
              + " reads "
              + counts
              + ", an overflow. Check the chamber's sensor");
    }
    return scale.unit().toCelsius(counts / scale.countsPerDegree());
  }

  private boolean inProfile() throws InstrumentException {
    int mode = modbus.read(MODE);
    return mode == 2 || mode == 3;
  }

  private @Nullable String alarm() throws InstrumentException {
    for (int register : new int[] {INPUT_ERROR, ALARM_1, ALARM_2}) {
      int value = modbus.read(register);
      if (value != 0) {
        String what =
            register == INPUT_ERROR ? "sensor error" : register == ALARM_1 ? "alarm 1" : "alarm 2";
        return what + " (register " + register + " reads " + value + ")";
      }
    }
    return null;
  }

  private record Scale(TemperatureUnit unit, int decimals) {
    double countsPerDegree() {
      return Math.pow(10, decimals);
    }
  }
}
