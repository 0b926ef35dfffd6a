package org.cellrig.store.files.internal.readings;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;

/**
 * One line of text or row of a sheet, and its trimmed fields. It is reused from line to line, so
 * that a plain line costs no allocation.
 */
public final class Row {
  /** In the order tried. A space stands for any run of blanks. */
  public static final String DELIMITERS = "\t;,| ";

  private static final Pattern WORD = Pattern.compile("[^\\s\"]+");
  private static final Pattern DATE_THEN_TIME =
      Pattern.compile("\\d+[-./]\\w+[-./]\\d+ \\d+:\\S*|.*:\\d\\S* [AaPp][Mm]|\\d+d \\d+:\\S*");

  private final Notes notes;
  private char[] chars = new char[256];
  private int lineLength;
  private int used;
  private int[] bounds = new int[64];
  private int size;
  private List<String> cells = List.of();
  private long number;
  private boolean ended;

  public Row(Notes notes) {
    this.notes = notes;
  }

  /** Takes a line of text; {@code ended} says whether a line break followed it. */
  public void setLine(long number, char[] source, int from, int to, boolean ended) {
    this.number = number;
    this.ended = ended;
    cells = List.of();
    lineLength = to - from;
    if (chars.length < lineLength) {
      chars = new char[2 * lineLength];
    }
    System.arraycopy(source, from, chars, 0, lineLength);
  }

  /** Takes a sheet's row. A row with all its text in the first cell is split like a line. */
  public void setCells(long number, List<String> values) {
    boolean oneCell = values.stream().skip(1).allMatch(String::isEmpty);
    char[] line = (oneCell && !values.isEmpty() ? values.get(0) : "").toCharArray();
    setLine(number, line, 0, line.length, true);
    cells = oneCell ? List.of() : values;
  }

  public void split(char delimiter) {
    size = 0;
    used = lineLength;
    if (!cells.isEmpty()) {
      cells.forEach(this::append);
    } else if (delimiter == ' ') {
      words().forEach(this::append);
    } else if (!splitPlain(delimiter)) {
      size = 0;
      List<String> fields = splitQuoted(line(), delimiter);
      // A spreadsheet that took the line for one cell wraps all of it in quotes.
      boolean wrapped = !fields.isEmpty() && fields.stream().skip(1).allMatch(String::isEmpty);
      (wrapped ? splitQuoted(fields.get(0), delimiter) : fields).forEach(this::append);
    }
  }

  public Row copy() {
    Row copy = new Row(notes);
    copy.setTo(this);
    return copy;
  }

  /** Takes another row's line or cells, not yet split. */
  public void setTo(Row other) {
    setLine(other.number, other.chars, 0, other.lineLength, other.ended);
    cells = other.cells;
  }

  /** Whether a field is this text. Unlike {@link #text}, it allocates nothing. */
  public boolean holds(int field, String text) {
    int from = from(field);
    if (to(field) - from != text.length()) {
      return false;
    }
    for (int at = 0; at < text.length(); at++) {
      if (chars[from + at] != text.charAt(at)) {
        return false;
      }
    }
    return true;
  }

  public boolean startsWithLetter() {
    return !isEmpty(0) && Character.isLetter(chars[from(0)]);
  }

  public String line() {
    return cells.isEmpty() ? new String(chars, 0, lineLength) : String.join("\t", cells);
  }

  public long number() {
    return number;
  }

  public boolean ended() {
    return ended;
  }

  /** The count of fields, empty ones too. */
  public int size() {
    return size;
  }

  /** The count of fields up to the last that holds something. */
  public int width() {
    int width = size;
    while (width > 0 && isEmpty(width - 1)) {
      width--;
    }
    return width;
  }

  /** The count of empty fields before the first that holds something. */
  public int indent() {
    int indent = 0;
    while (indent < size && isEmpty(indent)) {
      indent++;
    }
    return indent;
  }

  public boolean isEmpty(int field) {
    return from(field) == to(field);
  }

  public char[] chars() {
    return chars;
  }

  int from(int field) {
    return field < size ? bounds[2 * field] : 0;
  }

  int to(int field) {
    return field < size ? bounds[2 * field + 1] : 0;
  }

  public String text(int field) {
    return new String(chars, from(field), to(field) - from(field));
  }

  public List<String> texts() {
    List<String> texts = new ArrayList<>();
    for (int field = 0, width = width(); field < width; field++) {
      texts.add(text(field));
    }
    return texts;
  }

  /**
   * Splits a line whose quotes, if any, only enclose whole fields, several times as fast as a full
   * CSV parser does.
   */
  private boolean splitPlain(char delimiter) {
    char[] line = chars;
    int from = 0;
    for (int at = 0, end = lineLength; at < end; at++) {
      char c = line[at];
      if (c == delimiter) {
        mark(from, at);
        from = at + 1;
      } else if (c == '"') {
        int close = at + 1;
        while (close < end && line[close] != '"') {
          close++;
        }
        if (at > from || close == end || (close + 1 < end && line[close + 1] != delimiter)) {
          return false;
        }
        mark(at + 1, close);
        at = close + 1;
        from = at + 1;
      }
    }
    if (from <= lineLength) {
      mark(from, lineLength);
    }
    // A first field that is all there is may be a whole line in quotes.
    return lineLength == 0 || line[0] != '"' || width() > 1;
  }

  private static List<String> splitQuoted(String line, char delimiter) {
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(delimiter)
            .setIgnoreSurroundingSpaces(delimiter != '\t')
            .setLenientEof(true)
            .setTrailingData(true)
            .get();
    try (CSVParser parser = CSVParser.parse(line, format)) {
      return parser.iterator().hasNext() ? parser.iterator().next().toList() : List.of();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Blank-separated fields. A unit stays with its name, and a time with its date. */
  private List<String> words() {
    List<String> words = new ArrayList<>();
    Matcher matcher = WORD.matcher(line());
    while (matcher.find() && words.size() < Limits.COLUMNS) {
      String word = matcher.group();
      int last = words.size() - 1;
      String joined = last < 0 || words.get(last).length() > 80 ? "" : words.get(last) + " " + word;
      boolean unit = "([/".indexOf(word.charAt(0)) >= 0 || joined.endsWith("/ " + word);
      if (!joined.isEmpty() && (unit || DATE_THEN_TIME.matcher(joined).matches())) {
        words.set(last, joined);
      } else if (last >= 0 || !word.equals("#")) {
        words.add(word);
      }
    }
    return words;
  }

  private void append(String field) {
    if (used + field.length() > chars.length) {
      chars = Arrays.copyOf(chars, 2 * (used + field.length()));
    }
    field.getChars(0, field.length(), chars, used);
    mark(used, used + field.length());
    used += field.length();
  }

  private void mark(int start, int end) {
    int from = start;
    int to = end;
    while (from < to && isBlank(chars[from])) {
      from++;
    }
    while (from < to && isBlank(chars[to - 1])) {
      to--;
    }
    if (size == Limits.COLUMNS) {
      return;
    }
    if (2 * size == bounds.length) {
      bounds = Arrays.copyOf(bounds, 4 * size);
    }
    bounds[2 * size] = from;
    bounds[2 * size++ + 1] = to;
  }

  /** Refuses a row of a table that has reached the limit, where splitting stops. */
  public void checkWidth() {
    if (size == Limits.COLUMNS && !isEmpty(size - 1)) {
      throw notes.errorAt(number, "the limit of " + Limits.COLUMNS + " columns is reached");
    }
  }

  private static boolean isBlank(char c) {
    return c <= ' ' || c == '\u00a0' || c == '\ufeff' || c == '\u200b';
  }
}
