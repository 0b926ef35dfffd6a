package org.cellrig.app.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.cellrig.store.files.CsvText;

/** A CSV file held in a link, so that saving it takes no script. */
final class CsvLink {
  static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?");

  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  // Without a byte order mark, Excel would read names and units in the local code page.
  private static final String START = "data:text/csv;charset=utf-8,%EF%BB%BF";

  private final StringBuilder url = new StringBuilder(START);

  CsvLink(List<String> headings) {
    row(headings);
  }

  void row(List<String> fields) {
    url.append(encode(fields)).append("%0A");
  }

  /** A row of fields that {@link #encode} has prepared, and then numbers. */
  void row(String encoded, double... numbers) {
    url.append(encoded);
    for (double number : numbers) {
      url.append(',').append(Double.isFinite(number) ? Text.digits(number, 6) : "");
    }
    url.append("%0A");
  }

  String html(String name) {
    String file = name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-").replaceAll("-$", "");
    return "<a class=\"save\" download=\"" + file + ".csv\" href=\"" + url + "\">Save CSV</a>";
  }

  static String encode(List<String> fields) {
    String line = fields.stream().map(CsvLink::field).collect(Collectors.joining(","));
    StringBuilder encoded = new StringBuilder();
    for (byte unit : line.getBytes(UTF_8)) {
      if (unit > 0 && (Character.isLetterOrDigit(unit) || ",.-_/:()".indexOf(unit) >= 0)) {
        encoded.append((char) unit);
      } else {
        encoded.append('%').append(HEX.toHexDigits(unit));
      }
    }
    return encoded.toString();
  }

  private static String field(String text) {
    if (text.equals(Text.UNKNOWN)) {
      return "";
    }
    String safe = NUMBER.matcher(text).matches() ? text : CsvText.protect(text);
    boolean quoted = safe.chars().anyMatch(c -> ",;\"\t\r\n".indexOf(c) >= 0);
    return quoted ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
  }
}
