package org.cellrig.protocols.text;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** A unit as people spell it, with the factor that leads to its dimension's own unit. */
public record Unit(Dimension dimension, BigDecimal factor) {
  private static final Map<String, Unit> PLAIN = new HashMap<>();
  private static final Map<String, Unit> TAKE_A_PREFIX = new HashMap<>();
  private static final Map<Character, Integer> PREFIX_POWERS =
      Map.of('k', 3, 'm', -3, 'u', -6, '\u00b5', -6, '\u03bc', -6, 'n', -9);

  static {
    define(TAKE_A_PREFIX, Dimension.TIME, "1", "s sec");
    define(TAKE_A_PREFIX, Dimension.CURRENT, "1", "a amp amps ampere amperes");
    define(TAKE_A_PREFIX, Dimension.VOLTAGE, "1", "v volt volts");
    define(TAKE_A_PREFIX, Dimension.POWER, "1", "w watt watts");
    define(TAKE_A_PREFIX, Dimension.RESISTANCE, "1", "ohm ohms \u03c9");
    define(TAKE_A_PREFIX, Dimension.CHARGE, "1", "ah a.h");
    PLAIN.putAll(TAKE_A_PREFIX);
    define(PLAIN, Dimension.TIME, "0.001", "millisecond milliseconds");
    define(PLAIN, Dimension.TIME, "1", "secs second seconds");
    define(PLAIN, Dimension.TIME, "60", "m min mins minute minutes");
    define(PLAIN, Dimension.TIME, "3600", "h hr hrs hour hours");
    define(PLAIN, Dimension.TIME, "86400", "d day days");
    define(PLAIN, Dimension.TIME, "604800", "week weeks");
    define(PLAIN, Dimension.C_RATE, "1", "c");
    define(PLAIN, Dimension.FRACTION, "0.01", "% percent");
    define(PLAIN, Dimension.TEMPERATURE, "1", "degc oc \u00b0c \u00bac \u2103 celsius");
  }

  /** Letter case is free, except in a prefix: MA would be megaamperes, so it is no unit here. */
  public static Optional<Unit> named(String name) {
    if (name.isEmpty() || name.equals("M")) {
      return Optional.empty();
    }
    String lower = name.toLowerCase(Locale.ROOT);
    Integer power = PREFIX_POWERS.get(name.charAt(0));
    Unit base = TAKE_A_PREFIX.get(lower.substring(1));
    if (power != null && base != null) {
      return Optional.of(new Unit(base.dimension, base.factor.scaleByPowerOfTen(power)));
    }
    return Optional.ofNullable(PLAIN.get(lower));
  }

  /** Scales in decimal, so that 4200 mV is the very same number as 4.2 V. */
  public double convert(BigDecimal number) {
    return number.multiply(factor).doubleValue();
  }

  private static void define(
      Map<String, Unit> table, Dimension dimension, String factor, String names) {
    for (String name : names.split(" ", -1)) {
      table.put(name, new Unit(dimension, new BigDecimal(factor)));
    }
  }
}
