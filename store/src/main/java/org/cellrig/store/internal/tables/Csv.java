package org.cellrig.store.internal.tables;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.MathContext;
import org.apache.commons.csv.CSVFormat;
import org.cellrig.store.files.CsvText;
import org.jspecify.annotations.Nullable;

/** Rows of CSV in which text stays text, and an unknown number is an empty field. */
public final class Csv {
  private static final MathContext DIGITS = new MathContext(9);

  private final Writer out;
  private final StringBuilder line = new StringBuilder();
  private boolean begun;

  public Csv(Writer out, String... headings) {
    this.out = out;
    row((Object[]) headings);
  }

  /** A table of names for Excel, which takes a file without a byte order mark for a code page. */
  public static Csv forSpreadsheet(Writer out, Iterable<String> names, String... headings)
      throws IOException {
    if (String.join("", names).chars().anyMatch(c -> c > '~')) {
      out.write('\ufeff');
    }
    return new Csv(out, headings);
  }

  /** A row of texts, whole numbers, nulls, and doubles, which get nine significant digits. */
  public void row(@Nullable Object... values) {
    for (Object value : values) {
      if (value instanceof Double number) {
        field().append(Double.isFinite(number) ? plain(number) : "");
      } else if (value instanceof String text) {
        text(text);
      } else {
        field().append(value == null ? "" : value);
      }
    }
    end();
  }

  private static String plain(double number) {
    return new BigDecimal(number, DIGITS).stripTrailingZeros().toPlainString();
  }

  public void text(String text) {
    field().append(text.isEmpty() ? "" : CSVFormat.DEFAULT.format(CsvText.protect(text)));
  }

  /** A number to so many decimals, less trailing zeros. It is on the path of every sample. */
  public void fixed(double value, int decimals) {
    field();
    if (!Double.isFinite(value)) {
      return;
    }
    long scale = 1;
    for (int digit = 0; digit < decimals; digit++) {
      scale *= 10;
    }
    long whole = Math.round(value * scale);
    line.append(whole < 0 ? "-" : "").append(Math.abs(whole / scale));
    long rest = Math.abs(whole % scale);
    line.append(rest == 0 ? "" : ".");
    while (rest > 0) {
      scale /= 10;
      line.append(rest / scale);
      rest %= scale;
    }
  }

  public void end() {
    try {
      out.append(line.append('\n'));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    line.setLength(0);
    begun = false;
  }

  private StringBuilder field() {
    line.append(begun ? "," : "");
    begun = true;
    return line;
  }
}
