package org.cellrig.app.study;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.cellrig.protocols.FileFormatException;
import org.cellrig.protocols.Place;

/** A small table of numbers under one header, as a script or a spreadsheet saves it. */
final class NumberTable {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
  private static final long LARGEST_BYTES = 50_000_000;

  private final Path file;
  private final List<String> lines;
  private final int headerLine;
  private final String separator;
  private final List<String> names;

  /** The header is the first line with one of these columns, named in lower-case letters alone. */
  NumberTable(Path file, List<String> keyColumn, String example) throws IOException {
    this.file = file;
    if (Files.isDirectory(file) || Files.size(file) > LARGEST_BYTES) {
      throw problem(0, "expected a small CSV file with a header such as " + example);
    }
    lines = decode(Files.readAllBytes(file)).lines().toList();
    int line = 0;
    while (line < lines.size()
        && namesIn(lines.get(line)).stream().noneMatch(keyColumn::contains)) {
      line++;
    }
    if (line == lines.size()) {
      throw problem(0, "no header such as " + example);
    }
    headerLine = line + 1;
    separator = separatorOf(lines.get(line));
    names = namesIn(lines.get(line));
  }

  /** Some columns of one line of the file. */
  record Row(int line, double[] values) {}

  /** The index of the column with one of these names, or -1. */
  int column(List<String> anyOf) {
    return anyOf.stream().mapToInt(names::indexOf).max().orElse(-1);
  }

  List<String> names() {
    return names;
  }

  List<Row> rows(List<Integer> columns) {
    List<Row> rows = new ArrayList<>();
    for (int line = headerLine + 1; line <= lines.size(); line++) {
      List<String> cells = split(lines.get(line - 1), separator);
      // A spreadsheet's #N/A is not a comment.
      if (cells.stream().allMatch(String::isEmpty) || cells.get(0).startsWith("# ")) {
        continue;
      }
      if (cells.stream().skip(names.size()).anyMatch(cell -> !cell.isEmpty())) {
        throw problem(line, "more values than the header has names");
      }
      double[] values = new double[columns.size()];
      for (int k = 0; k < values.length; k++) {
        values[k] = number(cells, columns.get(k), line);
      }
      rows.add(new Row(line, values));
    }
    if (rows.size() < 2) {
      throw problem(headerLine, "fewer than two rows follow the header");
    }
    return rows;
  }

  FileFormatException problem(int line, String problem) {
    return new FileFormatException(new Place(file.toString(), line), problem);
  }

  private double number(List<String> cells, int column, int line) {
    String cell = column < cells.size() ? cells.get(column) : "";
    String plain = separator.equals(",") ? cell : cell.replace(',', '.');
    double value = NUMBER.matcher(plain).matches() ? Double.parseDouble(plain) : Double.NaN;
    if (!Double.isFinite(value)) {
      throw problem(line, "column " + (column + 1) + " holds '" + cell + "', not a number");
    }
    return value;
  }

  private static List<String> namesIn(String line) {
    return split(line, separatorOf(line)).stream()
        .map(name -> name.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\d]", ""))
        .toList();
  }

  private static String separatorOf(String header) {
    return header.contains("\t") ? "\t" : header.contains(";") ? ";" : ",";
  }

  private static List<String> split(String line, String separator) {
    return List.of(line.split(separator, -1)).stream()
        .map(cell -> cell.replace('"', ' ').strip())
        .toList();
  }

  private static String decode(byte[] bytes) {
    boolean wide = bytes.length > 1 && (bytes[0] & 0xfe) == 0xfe && (bytes[1] & 0xfe) == 0xfe;
    return new String(bytes, wide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
  }
}
