package org.cellrig.protocols.parser;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.cellrig.protocols.Drive;
import org.cellrig.protocols.FileFormatException;
import org.cellrig.protocols.Place;
import org.cellrig.protocols.text.Dimension;
import org.cellrig.protocols.text.Spelling;
import org.cellrig.protocols.text.TextFile;
import org.cellrig.protocols.text.Unit;
import org.jspecify.annotations.Nullable;

/** Reads a table of time and current, C-rate or power. The header gives the units. */
final class ProfileFile {
  private static final int LONGEST_LINE = 10_000;
  private static final int LAST_HEADER_LINE = 50;
  private static final String HEADERS =
      "'Time [s],Current [A]', 'Time [s],C-rate' or 'Time [s],Power [W]'";
  private static final Pattern UNIT_AT_END =
      Pattern.compile("\\p{L}.*?[\\[(/_ ]\\s*(\\p{L}+)\\s*[\\])]?");
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d{1,20}([.,]\\d{0,30})?|[.,]\\d{1,30})([eE][+-]?\\d{1,3})?");
  private static final Pattern MAYBE_THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");

  /** What a sentence says about its profile. */
  record Request(String file, boolean dischargePositive, double scale) {}

  private record Column(int index, String name, Unit unit) {}

  private record Header(int line, char delimiter, int width, Column time, Column value) {}

  private final TextFile file;

  /** The decimal mark of the numbers so far: a second kind would be a thousands separator. */
  private char decimalMark;

  /** Set while every mark so far could as well separate thousands. */
  private @Nullable FileFormatException doubt;

  private ProfileFile(TextFile file) {
    this.file = file;
  }

  static Drive.Profile read(TextFile file, Request request, double capacityAh) {
    return new ProfileFile(file).profile(request, capacityAh);
  }

  private Drive.Profile profile(Request request, double capacityAh) {
    Header header = header();
    if (header.value.name.toLowerCase(Locale.ROOT).contains("discharge")
        && !request.dischargePositive) {
      throw error(
          header.line,
          "positive values charge, but this column speaks of discharge. Rename it, or write"
              + " 'with discharge positive' after the file's name in the step");
    }
    Dimension dimension = header.value.unit.dimension();
    double factor =
        (request.dischargePositive ? -request.scale : request.scale)
            * (dimension == Dimension.C_RATE ? capacityAh : 1);
    DoubleStream.Builder times = DoubleStream.builder();
    DoubleStream.Builder values = DoubleStream.builder();
    readRows(header, times, values);
    if (doubt != null) {
      throw doubt;
    }
    double[] readS = times.build().toArray();
    int rows = readS.length;
    if (rows < 2) {
      throw error(header.line, "a profile needs at least two rows under its header");
    }
    double[] timesS =
        Arrays.copyOf(Arrays.stream(readS).map(t -> t - readS[0]).toArray(), rows + 1);
    timesS[rows] = 2 * timesS[rows - 1] - timesS[rows - 2];
    // Adding zero turns -0.0 into 0.0.
    double[] scaled = values.build().map(value -> value * factor + 0.0).toArray();
    return new Drive.Profile(timesS, scaled, dimension == Dimension.POWER);
  }

  private void readRows(Header header, DoubleStream.Builder times, DoubleStream.Builder values) {
    int line = 0;
    double lastS = Double.NEGATIVE_INFINITY;
    for (String text : (Iterable<String>) file.text().lines()::iterator) {
      if (++line <= header.line || isComment(text)) {
        continue;
      }
      List<String> cells = cells(text, header.delimiter, line);
      if (cells.isEmpty()) {
        continue;
      }
      if (cells.size() > header.width) {
        throw error(
            line,
            "the row has more values than the header has names. With decimal commas, separate"
                + " the columns with semicolons");
      }
      double timeS = number(cells, header.time, header.delimiter, line);
      if (timeS <= lastS) {
        throw error(line, "time must rise from row to row. Each value holds until the next row");
      }
      lastS = timeS;
      times.add(timeS);
      values.add(number(cells, header.value, header.delimiter, line));
    }
  }

  /** A '#' with no space after it is one of Excel's errors, such as #DIV/0!, in a row of data. */
  private static boolean isComment(String line) {
    return line.stripLeading().startsWith("# ") || line.strip().equals("#");
  }

  private Header header() {
    List<String> lines = file.text().lines().limit(LAST_HEADER_LINE).toList();
    for (int i = 0; i < lines.size(); i++) {
      for (char delimiter : new char[] {'\t', ';', ',', '|'}) {
        List<String> names = cells(lines.get(i).replaceFirst("^\\s*#", ""), delimiter, i + 1);
        List<Column> times = columns(names, Dimension.TIME);
        List<Column> values = columns(names, Dimension.CURRENT, Dimension.C_RATE, Dimension.POWER);
        if (times.isEmpty() || values.isEmpty() || !rowFollows(lines, i, delimiter)) {
          continue;
        }
        if (times.size() > 1 || values.size() > 1) {
          List<String> rivals =
              (times.size() > 1 ? times : values).stream().map(Column::name).toList();
          throw error(i + 1, "keep only one of the columns " + String.join(" and ", rivals));
        }
        return new Header(i + 1, delimiter, names.size(), times.get(0), values.get(0));
      }
    }
    throw error(
        1, "found no header that gives the units, such as " + HEADERS + ", above rows of numbers");
  }

  /** Tells the header from a title or a comment that happens to look like one. */
  private boolean rowFollows(List<String> lines, int index, char delimiter) {
    for (int i = index + 1; i < lines.size(); i++) {
      List<String> cells = cells(lines.get(i), delimiter, i + 1);
      if (!cells.isEmpty() && !isComment(lines.get(i))) {
        return cells.stream().anyMatch(cell -> NUMBER.matcher(cell).matches());
      }
    }
    return false;
  }

  private static List<Column> columns(List<String> names, Dimension... wanted) {
    List<Column> columns = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      Optional<Unit> unit = unit(names.get(i));
      if (unit.isPresent() && List.of(wanted).contains(unit.get().dimension())) {
        columns.add(new Column(i, names.get(i), unit.get()));
      }
    }
    return columns;
  }

  private static Optional<Unit> unit(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    if (name.length() > 100) {
      return Optional.empty();
    } else if (lower.matches(".*\\bc[-_ ]?rate\\b.*")) {
      return Unit.named("C");
    }
    Matcher end = UNIT_AT_END.matcher(name);
    // In 'Temperature [C]' the C is no C-rate, and in 'Distance [m]' the m is no minute.
    return (end.matches() ? Unit.named(end.group(1)) : Optional.<Unit>empty())
        .filter(unit -> unit.dimension() != Dimension.C_RATE || lower.matches(".*(rate|current).*"))
        .filter(unit -> unit.dimension() != Dimension.TIME || lower.matches(".*time.*|t\\P{L}.*"));
  }

  /** The cells of one line, without the empty ones at its end. */
  private List<String> cells(String text, char delimiter, int line) {
    if (text.length() > LONGEST_LINE) {
      throw error(line, "the line is longer than the limit of " + LONGEST_LINE + " characters");
    }
    List<String> cells = new ArrayList<>();
    for (String cell : split(text, delimiter)) {
      cells.add(cell.strip());
    }
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells;
  }

  private static List<String> split(String text, char delimiter) {
    if (text.indexOf('"') < 0) {
      return List.of(text.split(delimiter == '|' ? "\\|" : String.valueOf(delimiter), -1));
    }
    CSVFormat format =
        CSVFormat.DEFAULT.builder().setDelimiter(delimiter).setIgnoreSurroundingSpaces(true).get();
    try (CSVParser parser = CSVParser.parse(text, format)) {
      return parser.stream().findFirst().map(CSVRecord::toList).orElse(List.of());
    } catch (IOException | UncheckedIOException unbalancedQuotes) {
      return List.of(text);
    }
  }

  private double number(List<String> cells, Column column, char delimiter, int line) {
    String cell = column.index < cells.size() ? cells.get(column.index) : "";

    if (!NUMBER.matcher(cell).matches()) {
      throw error(line, cell, column, "is not a number such as -1.5");
    }
    checkMark(cell, column, delimiter, line);
    double value = column.unit.convert(new BigDecimal(cell.replace(',', '.')));
    if (Math.abs(value) > 1e12) {
      throw error(line, cell, column, "is too large to be meant");
    }
    return value;
  }

  private void checkMark(String cell, Column column, char delimiter, int line) {
    char mark = cell.indexOf(',') >= 0 ? ',' : '.';
    if (cell.indexOf(mark) < 0) {
      return;
    }
    String cause = "may hold a thousands separator. Use none, and one kind of decimal mark";
    if (decimalMark != 0 && mark != decimalMark) {
      throw doubt != null ? doubt : error(line, cell, column, cause);
    }
    char usualMark = delimiter == ';' ? ',' : '.';
    if (mark == usualMark || !MAYBE_THOUSANDS.matcher(cell).matches()) {
      doubt = null;
    } else if (decimalMark == 0) {
      doubt = error(line, cell, column, cause);
    }
    decimalMark = mark;
  }

  private FileFormatException error(int line, String cell, Column column, String cause) {
    return error(
        line, Spelling.quote(cell) + " under " + Spelling.quote(column.name) + " " + cause);
  }

  private FileFormatException error(int line, String cause) {
    return new FileFormatException(new Place(file.name(), line), cause);
  }
}
