package org.cellrig.service.internal.figure;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.stream.Collectors;
import org.cellrig.store.files.CsvText;

/** The rows behind a figure or a table, as a spreadsheet reads them. */
public final class Csv {
  private static final MathContext DIGITS = new MathContext(6);

  // Without a byte order mark, Excel would read names and units in the local code page.
  private final StringBuilder text = new StringBuilder("\uFEFF");

  public Csv(List<String> headings) {
    row(headings);
  }

  public void row(List<String> fields) {
    text.append(join(fields)).append('\n');
  }

  /** A row of fields that {@link #join} has prepared, and then numbers. */
  void row(String joined, double... numbers) {
    text.append(joined);
    for (double number : numbers) {
      text.append(',');
      if (Double.isFinite(number)) {
        text.append(BigDecimal.valueOf(number).round(DIGITS).stripTrailingZeros().toPlainString());
      }
    }
    text.append('\n');
  }

  public String text() {
    return text.toString();
  }

  static String join(List<String> fields) {
    return fields.stream().map(Csv::field).collect(Collectors.joining(","));
  }

  private static String field(String text) {
    if (text.equals(Text.UNKNOWN)) {
      return "";
    }
    String safe = Text.isNumber(text) ? text : CsvText.protect(text);
    boolean quoted = safe.chars().anyMatch(c -> ",;\"\t\r\n".indexOf(c) >= 0);
    return quoted ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
  }
}
