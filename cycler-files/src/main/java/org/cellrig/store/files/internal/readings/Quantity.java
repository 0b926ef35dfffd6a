package org.cellrig.store.files.internal.readings;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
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
  /** The dates read day first, while it is open which way round they are. */
  DAY_FIRST_DATE,
  /** The line of the file that a reading came from. */
  LINE;

  /** Those that a header, or a person, can name. */
  public static List<Quantity> named() {
    return Arrays.stream(values()).filter(q -> q != DAY_FIRST_DATE && q != LINE).toList();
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

  boolean isCharge() {
    return this == CAPACITY || this == CHARGE_CAPACITY || this == DISCHARGE_CAPACITY;
  }

  public boolean isText() {
    return this == STATE || this == INSTRUCTION || this == END_REASON;
  }

  public boolean hasUnit() {
    return isTime() || isTemperature() || isCharge() || this == VOLTAGE || this == CURRENT;
  }
}
