package org.cellrig.store.files.internal.readings;

import java.util.Comparator;
import java.util.Locale;
import java.util.regex.Pattern;

/** The order in which people number files: part2 comes before part10. */
public final class NaturalOrder {
  public static final Comparator<String> NAMES =
      Comparator.comparing(NaturalOrder::padded).thenComparing(Comparator.naturalOrder());

  private static final Pattern NUMBER = Pattern.compile("\\d{1,20}");

  private NaturalOrder() {}

  private static String padded(String name) {
    return NUMBER
        .matcher(name.toLowerCase(Locale.ROOT))
        .replaceAll(number -> "0".repeat(20 - number.group().length()) + number.group());
  }
}
