package org.cellrig.store.files.internal.readings;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** What a column can hold. */
public enum Quantity {
  TIME,
  VOLTAGE,
  CURRENT,
  STEP_TIME,
  DATE,
  AMBIENT,
  TEMPERATURE,
  STEP,
  /** The number in the schedule, where another column counts the steps. */
  STEP_ID,
  CYCLE,
  STATE,
  CAPACITY,
  CHARGE_CAPACITY,
  DISCHARGE_CAPACITY,
  GAP,
  INSTRUCTION,
  END_REASON,
  /** The row's number as the cycler counts it, which gives the order of the rows. */
  RECORD,
  /** The two columns of a file that gives the current's size by direction. */
  CHARGE_CURRENT,
  DISCHARGE_CURRENT,
  /** Of an impedance measurement. */
  FREQUENCY,
  /** Which cell a row is of, in a table that may hold several. */
  CHANNEL,
  /** A value that changes where a step begins, although the step's number may not. */
  STEP_MARK,
  /** The dates read day first, while it is open which way round they are. */
  DAY_FIRST_DATE,
  /** The line or record of the file that a reading came from. */
  LINE;

  /** Said after --column of a quantity that is not to be read. */
  public static final String NONE = "none";

  /** Those that a header, or a person, can name. */
  public static List<Quantity> named() {
    return Arrays.stream(values()).filter(q -> q.compareTo(STEP_MARK) < 0).toList();
  }

  public static Optional<Quantity> byFlag(String flag) {
    String wanted = flag.strip().replace('_', '-');
    return named().stream().filter(q -> q.flag().equalsIgnoreCase(wanted)).findFirst();
  }

  /** Its name after --column and --unit. */
  public String flag() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public boolean isTime() {
    return this == TIME || this == STEP_TIME;
  }

  public boolean isTemperature() {
    return this == TEMPERATURE || this == AMBIENT;
  }

  public boolean isCharge() {
    return this == CAPACITY || this == CHARGE_CAPACITY || this == DISCHARGE_CAPACITY;
  }

  public boolean isCurrent() {
    return this == CURRENT || this == CHARGE_CURRENT || this == DISCHARGE_CURRENT;
  }

  public boolean isText() {
    return this == STATE || this == INSTRUCTION || this == END_REASON;
  }

  public boolean hasUnit() {
    return isTime()
        || isTemperature()
        || isCharge()
        || isCurrent()
        || this == VOLTAGE
        || this == FREQUENCY;
  }

  /** A flag's values by quantity. */
  public static Map<Quantity, String> byFlags(
      Map<String, String> values, String flag, Notes notes) {
    Map<Quantity, String> result = new EnumMap<>(Quantity.class);
    List<String> known = named().stream().map(Quantity::flag).toList();
    String hint = " is not a quantity. Use one of " + String.join(", ", known);
    values.forEach(
        (name, value) ->
            result.put(
                byFlag(name).orElseThrow(() -> notes.error(flag + " " + Notes.quote(name) + hint)),
                value));
    return result;
  }

  /** Whether a working sensor could read this. */
  public static boolean isPossibleTemperature(double celsius) {
    return celsius > -100 && celsius < 400;
  }
}
