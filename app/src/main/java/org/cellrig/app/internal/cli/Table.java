package org.cellrig.app.internal.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** A table that lines up in a terminal and is valid Markdown, to paste into a paper. */
public final class Table {
  private static final Pattern NUMBER = Pattern.compile("-|[-+]?\\d[\\d.e+-]*( \\(.*\\))?");

  private final List<List<String>> rows = new ArrayList<>();

  public Table(String... headings) {
    row(headings);
  }

  /** A number with fixed decimals, or a dash where it is unknown. */
  public static String number(double value, int decimals) {
    if (!Double.isFinite(value)) {
      return "-";
    }
    // What rounds to zero has no sign.
    return String.format(Locale.ROOT, "%." + decimals + "f", value)
        .replaceFirst("^-(?=[0.]+$)", "");
  }

  /** A fraction as a percentage, without the sign. */
  public static String percent(double fraction, int decimals) {
    return number(100 * fraction, decimals);
  }

  public void row(String... cells) {
    rows.add(List.of(cells).stream().map(cell -> cell.replace("|", "\\|")).toList());
  }

  public void print(PrintWriter out) {
    List<StringBuilder> lines = rows.stream().map(row -> new StringBuilder("|")).toList();
    StringBuilder rule = new StringBuilder("|");
    for (int column = 0; column < rows.get(0).size(); column++) {
      int index = column;
      List<String> cells = rows.stream().map(row -> row.get(index)).toList();
      int width = Math.max(1, cells.stream().mapToInt(String::length).max().orElse(0));
      boolean numeric = cells.stream().skip(1).allMatch(NUMBER.asMatchPredicate());
      for (int row = 0; row < cells.size(); row++) {
        String padding = " ".repeat(width - cells.get(row).length());
        String cell = numeric ? padding + cells.get(row) : cells.get(row) + padding;
        lines.get(row).append(' ').append(cell).append(" |");
      }
      rule.append("-".repeat(width + 1)).append(numeric ? ":|" : "-|");
    }
    out.println(lines.get(0));
    out.println(rule);
    lines.stream().skip(1).forEach(out::println);
  }
}
