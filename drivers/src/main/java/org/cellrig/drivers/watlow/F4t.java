package org.cellrig.drivers.watlow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import org.cellrig.drivers.DriverContext;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Setting;
import org.cellrig.drivers.link.TemperatureUnit;
import org.jspecify.annotations.Nullable;

/** A Watlow F4T with Data Map 1: 32-bit floats in pairs of registers. */
final class F4t extends Watlow {
  static final Setting WORD_ORDER =
      Setting.choice(
          "word_order",
          "the order of a float's two registers",
          "detect",
          "low-first",
          "high-first");
  static final Setting LOOP =
      Setting.of("loop", Setting.Kind.INTEGER, "1", "the control loop for temperature, such as 1");
  static final Setting CASCADE =
      Setting.of("cascade", Setting.Kind.BOOLEAN, "false", "true if that loop is a cascade loop");

  private static final int PART_NUMBER = 16;
  private static final int PART_NUMBER_LENGTH = 15;
  private static final int ETHERNET_UNIT = 6730;
  private static final int SERIAL_UNIT = 14080;
  private static final int PROFILE_STATE = 16568;
  private static final int FIRST_EVENT = 16594;
  private static final int EVENT_ON = 63;
  private static final int CELSIUS = 15;
  private static final int FAHRENHEIT = 30;
  private static final Set<Integer> PROFILE_RUNNING_OR_PAUSED = Set.of(149, 146);

  /** Off, none, not started, complete and terminated; and 0 from a model without profiles. */
  private static final Set<Integer> NO_PROFILE = Set.of(62, 61, 251, 252, 253, 0);

  /** Auto; and 0, which is no mode, from a controller that does not tell. */
  private static final Set<Integer> AUTOMATIC = Set.of(10, 0);

  private static final int MOST_ALARMS = 14;
  private static final int MOST_LIMITS = 6;

  /** None, start-up and blocked; and 0, which is no state, from an alarm that is not fitted. */
  private static final Set<Integer> ALARM_INACTIVE = Set.of(61, 88, 12, 0);

  private final Loop loop;
  private final int unitRegister;
  private final int runEvent;
  private final String wordOrder;
  private boolean lowFirst;
  private List<Alarm> alarms = List.of();

  F4t(InstrumentConfig config, DriverContext context) {
    super(new Modbus(config, context, PART_NUMBER, PART_NUMBER_LENGTH));
    int index = (int) LOOP.number(config) - 1;
    loop = CASCADE.flag(config) ? Loop.cascade(200 * index) : Loop.single(160 * index);
    unitRegister = Modbus.isRtu(config) ? SERIAL_UNIT : ETHERNET_UNIT;
    runEvent = (int) RUN_EVENT.number(config);
    wordOrder = WORD_ORDER.text(config);
  }

  @Override
  public String connect() throws InstrumentException {
    try {
      StringBuilder part = new StringBuilder();
      Arrays.stream(modbus.connect())
          .filter(c -> c > ' ' && c <= '~')
          .forEach(part::appendCodePoint);
      TemperatureUnit unit = unit();
      lowFirst = findWordOrder();
      alarms = fittedAlarms(part.toString());
      modbus.confirm();
      return ("Watlow F4T " + part).strip()
          + " ("
          + unit
          + ", "
          + (lowFirst ? "low" : "high")
          + " word first)";
    } catch (InstrumentException e) {
      // Half connected, it would read and write floats in an order that nobody has checked.
      close();
      throw e;
    }
  }

  @Override
  public State read() throws InstrumentException {
    TemperatureUnit unit = unit();
    String alarm = alarm();
    State state =
        new State(
            unit.toCelsius(readFloat(loop.temperature())),
            unit.toCelsius(readFloat(inProfile() ? loop.setpointInForce() : loop.setpoint())),
            alarm);
    modbus.confirm();
    return state;
  }

  @Override
  public void setTemperature(double temperatureC) throws InstrumentException {
    int profile = modbus.read(PROFILE_STATE);
    if (!NO_PROFILE.contains(profile)) {
      throw busyWithProfile(profile);
    }
    if (!AUTOMATIC.contains(modbus.read(loop.mode()))) {
      throw modbus.refused("the control loop is off or in manual. Set it to Auto at the panel");
    }
    TemperatureUnit unit = unit();
    float value = (float) unit.fromCelsius(temperatureC);
    requireWithin(value, readFloat(loop.lowest()), readFloat(loop.lowest() + 2), unit);
    int bits = Float.floatToIntBits(value);
    int low = bits & 0xFFFF;
    int high = bits >>> 16;
    ensure("the set-point", loop.setpoint(), lowFirst ? low : high, lowFirst ? high : low);
    if (runEvent > 0) {
      ensure("event " + runEvent, FIRST_EVENT + 2 * (runEvent - 1), EVENT_ON);
    }
  }

  @Override
  boolean holds(int register, int... words) throws InstrumentException {
    // A controller that converts units inside may give a float back with other last digits.
    return words.length == 1
        ? modbus.read(register) == words[0]
        : Math.abs(readFloat(register) - toFloat(words, lowFirst)) < 0.01;
  }

  private TemperatureUnit unit() throws InstrumentException {
    int unit = modbus.read(unitRegister);
    if (unit != CELSIUS && unit != FAHRENHEIT) {
      throw modbus.garbled(
          "register "
              + unitRegister
              + " holds "
              + unit
              + ", which is no temperature unit. Check"
              + " that this is an F4T set to Modbus Data Map 1; for an F4, use the driver watlow-f4");
    }
    return unit == CELSIUS ? TemperatureUnit.CELSIUS : TemperatureUnit.FAHRENHEIT;
  }

  /** Whether the low word comes first. With its words swapped, a round number is absurdly small. */
  private boolean findWordOrder() throws InstrumentException {
    List<int[]> floats = new ArrayList<>();
    for (int register :
        List.of(loop.temperature(), loop.setpoint(), loop.lowest(), loop.lowest() + 2)) {
      floats.add(modbus.read(register, 2));
    }
    boolean low =
        !wordOrder.equals("high-first")
            && floats.stream().allMatch(w -> isPlausible(toFloat(w, true)));
    boolean high =
        !wordOrder.equals("low-first")
            && floats.stream().allMatch(w -> isPlausible(toFloat(w, false)));
    if (low && high) {
      throw modbus.refused(
          "its values make sense in either word order. Check the settings loop and cascade, and set"
              + " word_order to low-first or high-first, as on the controller's Modbus page");
    }
    if (!low && !high) {
      throw modbus.garbled(
          "its temperatures make no sense with word_order "
              + wordOrder
              + ". Check the word order on the controller's Modbus page, and the chamber's sensor");
    }
    return low;
  }

  private double readFloat(int register) throws InstrumentException {
    double value = toFloat(modbus.read(register, 2), lowFirst);
    if (!isPlausible(value)) {
      throw modbus.garbled(
          "register "
              + register
              + " reads "
              + value
              + ", which is no temperature. Check the chamber's sensor and the word order");
    }
    return value;
  }

  private static double toFloat(int[] words, boolean lowFirst) {
    float value =
        Float.intBitsToFloat(lowFirst ? words[1] << 16 | words[0] : words[0] << 16 | words[1]);
    // By way of text, so that 25.3 does not become 25.299999237.
    return Double.parseDouble(Float.toString(value));
  }

  private static boolean isPlausible(double value) {
    return value == 0 || (Math.abs(value) > 1e-6 && Math.abs(value) < 1e5);
  }

  private boolean inProfile() throws InstrumentException {
    return PROFILE_RUNNING_OR_PAUSED.contains(modbus.read(PROFILE_STATE));
  }

  /** How many alarms and limit modules there are depends on the model, so each is tried. */
  private List<Alarm> fittedAlarms(String partNumber) throws InstrumentException {
    List<Alarm> possible = new ArrayList<>();
    for (int i = 0; i < alarmCount(partNumber); i++) {
      possible.add(
          new Alarm("alarm " + (i + 1), 1356 + 100 * i, state -> !ALARM_INACTIVE.contains(state)));
    }
    for (int i = 0; i < MOST_LIMITS; i++) {
      String limit = "limit " + (i + 1);
      possible.add(new Alarm(limit + " has tripped", 11250 + 60 * i, state -> state == 28));
      possible.add(new Alarm(limit + " has tripped", 11264 + 60 * i, state -> state == 32));
      possible.add(
          new Alarm(
              limit + " has a sensor error", 11288 + 60 * i, state -> state != 61 && state != 0));
    }
    List<Alarm> fitted = new ArrayList<>();
    for (Alarm alarm : possible) {
      if (modbus.has(alarm.register())) {
        fitted.add(alarm);
      }
    }
    return fitted;
  }

  /** The seventh character of the part number tells. */
  private static int alarmCount(String partNumber) {
    return switch (partNumber.length() == PART_NUMBER_LENGTH ? partNumber.charAt(6) : '?') {
      case 'A', 'D' -> 6;
      case 'B', 'E' -> 8;
      default -> MOST_ALARMS;
    };
  }

  private @Nullable String alarm() throws InstrumentException {
    for (Alarm alarm : alarms) {
      int state = modbus.read(alarm.register());
      if (alarm.active().test(state)) {
        return alarm.name() + " (register " + alarm.register() + " reads " + state + ")";
      }
    }
    return null;
  }

  private record Alarm(String name, int register, IntPredicate active) {}

  /** A loop's registers. That of the highest set-point follows the lowest. */
  private record Loop(int temperature, int setpoint, int setpointInForce, int lowest, int mode) {
    static Loop single(int offset) {
      return new Loop(2820 + offset, 2782 + offset, 2810 + offset, 2774 + offset, 2730 + offset);
    }

    static Loop cascade(int offset) {
      return new Loop(4182 + offset, 4042 + offset, 4188 + offset, 4034 + offset, 4010 + offset);
    }
  }
}
