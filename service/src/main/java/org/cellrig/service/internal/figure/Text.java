package org.cellrig.service.internal.figure;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Numbers, times and names as the report spells them. */
public final class Text {
  public static final String UNKNOWN = "–";

  private static final DateTimeFormatter UTC =
      DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss", Locale.ROOT).withZone(ZoneOffset.UTC);

  private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?");
  private static final Pattern NOT_IN_XML = Pattern.compile("[\\p{Cc}&&[^\\t\\n\\r]]");
  private static final int LONGEST_FILE_NAME = 60;

  private Text() {}

  public static boolean isNumber(String text) {
    return NUMBER.matcher(text).matches();
  }

  /** A title as a file name that every system takes. */
  public static String fileName(String title) {
    String name = title.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-");
    return name.substring(0, Math.min(name.length(), LONGEST_FILE_NAME)).replaceAll("^-|-$", "");
  }

  /** Such as "a, b and c". */
  public static String list(Collection<String> items) {
    List<String> all = List.copyOf(items);
    int last = all.size() - 1;
    return last < 1
        ? String.join("", all)
        : String.join(", ", all.subList(0, last)) + " and " + all.get(last);
  }

  /** The first few, and how many more there are. */
  public static String some(Collection<String> items, int most) {
    return items.size() <= most + 1
        ? list(items)
        : String.join(", ", List.copyOf(items).subList(0, most))
            + " and "
            + (items.size() - most)
            + " more";
  }

  /** Such as "3 to 5", or "3" where both ends are spelt alike. */
  public static String span(String from, String to) {
    return from.equals(to) ? from : from + " to " + to;
  }

  public static String escape(String text) {
    return NOT_IN_XML
        .matcher(text)
        .replaceAll(" ")
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  public static String fixed(double value, int decimals) {
    if (!Double.isFinite(value)) {
      return UNKNOWN;
    }
    return BigDecimal.valueOf(Math.round(value * Math.pow(10, decimals)), decimals).toPlainString();
  }

  public static String percent(double fraction, int decimals) {
    return fixed(100 * fraction, decimals);
  }

  /** To so many significant digits, which suits a coin cell as well as a traction cell. */
  public static String digits(double value, int digits) {
    if (!Double.isFinite(value) || value == 0) {
      return value == 0 ? "0" : UNKNOWN;
    }
    int decimals = digits - 1 - (int) Math.floor(Math.log10(Math.abs(value)));
    return fixed(value, Math.max(0, Math.min(decimals, MathContext.DECIMAL64.getPrecision())));
  }

  public static String utc(Instant at) {
    return UTC.format(at);
  }

  public static String count(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }
}
