package org.cellrig.app.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** Numbers, times and names as the report spells them. */
final class Text {
  static final String UNKNOWN = "–";

  private static final DateTimeFormatter UTC =
      DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss", Locale.ROOT).withZone(ZoneOffset.UTC);

  private Text() {}

  static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  static String fixed(double value, int decimals) {
    if (!Double.isFinite(value)) {
      return UNKNOWN;
    }
    return BigDecimal.valueOf(Math.round(value * Math.pow(10, decimals)), decimals).toPlainString();
  }

  static String percent(double fraction, int decimals) {
    return fixed(100 * fraction, decimals);
  }

  /** To so many significant digits, which suits a coin cell as well as a traction cell. */
  static String digits(double value, int digits) {
    if (!Double.isFinite(value) || value == 0) {
      return value == 0 ? "0" : UNKNOWN;
    }
    int decimals = digits - 1 - (int) Math.floor(Math.log10(Math.abs(value)));
    return fixed(value, Math.max(0, Math.min(decimals, MathContext.DECIMAL64.getPrecision())));
  }

  static String utc(Instant at) {
    return UTC.format(at);
  }

  static String count(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }
}
