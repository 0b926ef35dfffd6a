package org.cellrig.scheduler;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers as the log and the status show them. */
public final class Words {
  private Words() {}

  /** A span of time in its most readable unit, or a dash where it is unknown. */
  public static String duration(double seconds) {
    if (!Double.isFinite(seconds)) {
      return "-";
    }
    if (seconds < 120) {
      return String.format(Locale.ROOT, seconds < 10 ? "%.1f s" : "%.0f s", seconds);
    }
    if (seconds < 2 * 3600) {
      return String.format(Locale.ROOT, "%.0f min", seconds / 60);
    }
    return seconds < 2 * 86_400
        ? String.format(Locale.ROOT, "%.1f h", seconds / 3600)
        : String.format(Locale.ROOT, "%.1f days", seconds / 86_400);
  }

  /** A value to four significant digits, with its unit, or a dash where it is unknown. */
  public static String quantity(double value, String unit) {
    if (!Double.isFinite(value)) {
      return "-";
    }
    return new BigDecimal(value, new MathContext(4)).stripTrailingZeros().toPlainString()
        + " "
        + unit;
  }
}
