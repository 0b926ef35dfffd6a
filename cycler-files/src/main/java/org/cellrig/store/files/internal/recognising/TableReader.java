package org.cellrig.store.files.internal.recognising;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cellrig.store.files.DataFileException;
import org.cellrig.store.files.ReadOptions;
import org.cellrig.store.files.internal.decoding.Lines;
import org.cellrig.store.files.internal.readings.Column;
import org.cellrig.store.files.internal.readings.Field;
import org.cellrig.store.files.internal.readings.FormulaGuard;
import org.cellrig.store.files.internal.readings.Limits;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Quantity;
import org.cellrig.store.files.internal.readings.Readings;
import org.cellrig.store.files.internal.readings.Row;
import org.jspecify.annotations.Nullable;

/** Streams a table's rows into {@link Readings}, and accounts for every row that it leaves out. */
public final class TableReader {
  /** Loggers mark an overflow with the largest float, 3.4e38, or with SCPI's 9.9e37. */
  private static final double OVERFLOW = 1e30;

  private static final Pattern NO_READING =
      Pattern.compile("(?i)|-+|n/?a|[-+]?(nan|inf(inity)?|∞)|null|none|#.*|ovf|overflow|ol");

  private static final Pattern TOTAL =
      Pattern.compile(
          "(?iu)(grand |sub)?(totale?s?|sum(me|mary)?|gesamt|average|avg|mean|mittelwert|median|m(in|ax)(imum)?|count|std|合计|合計|总计|平均|합계|итого)\\P{L}*");

  private final Header header;
  private final Notes notes;
  private final Readings readings;
  private final @Nullable Nesting nesting;
  private final @Nullable Channels channels;

  /** Whether rows of measurements begin with a word. */
  private final boolean labelled;

  private final Field[] fields;
  private final String[] lastTexts;
  private final Column[] columns;
  private final double[] values;
  private final List<Field> vital;
  private final int width;
  private final boolean mayBeWider;
  private final Column lineNumbers;
  private boolean joining;
  private long unreadable;
  private @Nullable DataFileException firstUnreadable;
  private int lastSize;
  private Row row;
  private Row lastRow;

  private TableReader(
      HeaderSearch.Found found, ReadOptions options, Readings readings, Notes notes) {
    this.header = found.header();
    this.notes = notes;
    this.readings = readings;
    nesting = Nesting.of(header, found.above()).orElse(null);
    List<Row> sample = found.below().stream().filter(this::isRecord).toList();
    if (sample.isEmpty()) {
      throw notes.errorAt(header.line(), "no rows of measurements follow this header");
    }
    Map<Quantity, Field> layout = Layout.of(header, sample, options, notes);
    channels =
        Channels.of(layout.remove(Quantity.CHANNEL), sample, options.channel(), notes).orElse(null);
    labelled = sample.get(0).startsWithLetter();
    readings.clockStartsAt(found.start().unixS(header.format(), options.dates()));
    Field current = layout.get(Quantity.CURRENT);
    if (header.format().equals(Format.BIOLOGIC) || (current != null && current.isPair())) {
      readings.note(Readings.Trait.SIGNED);
    }
    readings.format(header.format().name());
    layout.forEach(
        (quantity, field) -> readings.describe(quantity, field.heading(), field.origin()));
    Field clock =
        Stream.of(Quantity.TIME, Quantity.STEP_TIME, Quantity.DATE)
            .map(layout::get)
            .filter(Objects::nonNull)
            .findFirst()
            .orElseThrow();
    vital =
        Stream.of(clock, layout.get(Quantity.VOLTAGE), layout.get(Quantity.CURRENT))
            .filter(Objects::nonNull)
            .toList();
    fields =
        Stream.concat(vital.stream(), layout.values().stream()).distinct().toArray(Field[]::new);
    columns = Stream.of(fields).map(field -> readings.add(field.quantity())).toArray(Column[]::new);
    values = new double[fields.length];
    lastTexts = new String[fields.length];
    Arrays.fill(lastTexts, "\n");
    lineNumbers = readings.add(Quantity.LINE);
    width = header.headings().size();
    // Makers leave columns unnamed at the end. Elsewhere, a longer row has had its fields shifted.
    int voltage = vital.get(1).column();
    mayBeWider =
        header.format().isMakers()
            && header.delimiter() != ' '
            && (header.delimiter() != ','
                || sample.stream().anyMatch(r -> r.text(voltage).contains(".")));
    row = new Row(notes);
    lastRow = new Row(notes);
  }

  /** Reads the first table of a file, and the sheets that continue it. */
  public static void read(Lines lines, ReadOptions options, Readings readings, Notes notes)
      throws IOException {
    HeaderSearch search =
        new HeaderSearch(Quantity.byFlags(options.columns(), "--column", notes), notes);
    TableReader reader = null;
    for (Optional<String> sheet = lines.nextSheet(); sheet.isPresent(); sheet = lines.nextSheet()) {
      HeaderSearch.Found found = search.search(lines).orElse(null);
      String name = lines.partWord() + " " + Notes.quote(sheet.get());
      if (found != null && reader == null) {
        reader = new TableReader(found, options, readings, notes);
        reader.readSheet(found, lines);
      } else if (found != null && reader != null) {
        reader.joining = true;
        if (!found.header().texts().equals(reader.header.texts())
            || found.header().delimiter() != reader.header.delimiter()
            || !reader.readSheet(found, lines)) {
          notes.warn(name + " holds another test and was not read; --sheet reads it");
        } else if (lines.isArchive()) {
          notes.warn(
              name
                  + " continues the table before it, and was joined to it; --sheet reads one alone");
        }
      } else if (reader != null && reader.isFull()) {
        notes.warn(name + " has no header and was not read; it may continue the test");
      } else if (lines.isArchive()) {
        notes.warn(name + " holds no table of time, current and voltage, and was not read");
      } else if (sheet.get().matches("(?i).*(temp|温度).*")) {
        notes.warn(
            name + " may hold temperatures, which were not read; put them beside the records");
      }
    }
    if (reader == null) {
      throw search.failure();
    }
    reader.finish();
  }

  /** Whether the last sheet ended near the last row that old or new Excel allows. */
  private boolean isFull() {
    long last = lastRow.number();
    return (last >= 65_000 && last <= 65_536) || last >= 1_000_000;
  }

  private boolean readSheet(HeaderSearch.Found found, Lines lines) throws IOException {
    for (Row early : found.below()) {
      row = early;
      if (!take()) {
        return false;
      }
    }
    while (lines.next(row)) {
      row.split(header.delimiter());
      if (!take()) {
        return false;
      }
    }
    return true;
  }

  private boolean isRecord(Row candidate) {
    return candidate.width() > 0 && (nesting == null || nesting.isRecord(candidate));
  }

  /** Takes the present row. Returns false if it begins a sheet that does not continue the last. */
  private boolean take() {
    int filled = row.width();
    if (filled == 0) {
      return true;
    }
    if (nesting != null && !nesting.isRecord(row)) {
      nesting.enter(row);
      return true;
    }
    readValues();
    if (isTotal()) {
      notes.warnAt(row.number(), "a row of totals was left out", Notes.quote(row.line()));
    } else if (!row.ended() && isCut()) {
      notes.warnAt(row.number(), "the last line is cut short and was left out");
    } else if (filled != width && !hasShape(filled)) {
      unreadable(
          "the row has " + filled + " fields and the header " + width,
          ". If commas mark both fields and decimals, export the file again with tabs");
    } else if (isMeasurement() && (channels == null || channels.takes(row, values[0]))) {
      if (joining && goesBack()) {
        return false;
      }
      store();
    }
    return true;
  }

  private void readValues() {
    for (int index = 0; index < fields.length; index++) {
      Field field = fields[index];
      if (!field.quantity().isText()) {
        values[index] = field.read(row);
      } else if (!row.holds(field.column(), lastTexts[index])) {
        lastTexts[index] = row.text(field.column());
        values[index] = readings.labels().number(FormulaGuard.restore(lastTexts[index]));
      }
    }
  }

  /**
   * Whether this is a spreadsheet's row of sums or means, labelled in front or in place of the
   * time.
   */
  private boolean isTotal() {
    return (!labelled && row.startsWithLetter() && TOTAL.matcher(row.text(0)).matches())
        || (Double.isNaN(values[0]) && TOTAL.matcher(row.text(fields[0].column())).matches());
  }

  private boolean hasShape(int filled) {
    row.checkWidth();
    boolean numbers = !Double.isNaN(values[0]) || !Double.isNaN(values[1]);
    if (filled > width && numbers && mayBeWider) {
      notes.warnAt(row.number(), "fields beyond the header's last column were not read");
      return true;
    }
    return !numbers || (filled < width && header.delimiter() != ' ');
  }

  /** Whether a last line without a line break lacks fields, or the end of its last number. */
  private boolean isCut() {
    if (row.size() < Math.min(lastSize, width)) {
      return true;
    }
    int last = row.size() - 1;
    String text = row.text(last);
    String before = lastRow.text(last);
    for (int index = 0; index < fields.length; index++) {
      if (fields[index].column() == last && !fields[index].quantity().isText()) {
        boolean shorter = before.length() > text.length() + 1 && !text.matches("0?");
        return text.matches(".*[-+.,:eE]") || (shorter && before.startsWith(text));
      }
    }
    return false;
  }

  private boolean isMeasurement() {
    for (int index = 0; index < vital.size(); index++) {
      if (!(Math.abs(values[index]) < OVERFLOW) && !isDayFirst(index)) {
        leaveOut(vital.get(index), values[index]);
        return false;
      }
    }
    return true;
  }

  private boolean isDayFirst(int index) {
    int last = fields.length - 1;
    return fields[index].quantity() == Quantity.DATE
        && fields[last].quantity() == Quantity.DAY_FIRST_DATE
        && !Double.isNaN(values[last]);
  }

  private void leaveOut(Field field, double value) {
    String text = row.text(field.column());
    String detail = Notes.quote(text) + " in " + Notes.quote(field.heading());
    boolean worded =
        Double.isNaN(values[0])
            && row.text(fields[0].column()).matches("\\D*\\p{L}\\D*")
            && !NO_READING.matcher(text).matches();
    if (worded || (Double.isNaN(values[0]) && Double.isNaN(values[1]))) {
      leaveOutText();
    } else if (!Double.isNaN(value)) {
      notes.warnAt(row.number(), "a row with an overflow marker was left out", detail);
    } else if (NO_READING.matcher(text).matches()) {
      notes.warnAt(row.number(), "a row without its time, current or voltage was left out", detail);
    } else if (field.quantity() == Quantity.DATE) {
      unreadable(detail + " is not a date", ". --dates sets the order of day, month and year");
    } else {
      unreadable(detail + " is not a number", ". --decimal sets the decimal mark");
    }
  }

  private void leaveOutText() {
    List<String> texts = row.texts();
    if (texts.equals(header.texts())) {
      notes.warnAt(row.number(), "the header is repeated; the rows after it were read too");
      return;
    }
    Optional<Format> format = Optional.of(header.format());
    if (texts.size() > 2
        && Header.of(0, header.delimiter(), format, texts, List.of(), Map.of())
            .missing()
            .isEmpty()) {
      throw notes.errorAt(
          row.number(), "a second table with other columns begins. Give each a file of its own");
    }
    notes.warnAt(row.number(), "a line of text was left out", Notes.quote(row.line()));
  }

  private void unreadable(String cause, String advice) {
    notes.warnAt(row.number(), "a row that cannot be read was left out", cause);
    if (firstUnreadable == null) {
      firstUnreadable = notes.errorAt(row.number(), cause + advice);
    }
    if (++unreadable > 1000 + readings.size()) {
      throw firstUnreadable;
    }
  }

  private boolean goesBack() {
    for (int index = 0; index < fields.length && readings.size() > 0; index++) {
      Quantity quantity = fields[index].quantity();
      if (quantity == Quantity.TIME || quantity == Quantity.DATE) {
        double slackS = quantity == Quantity.DATE ? 3600 : 0;
        return values[index] + slackS < columns[index].get(readings.size() - 1);
      }
    }
    return false;
  }

  private void store() {
    int at = readings.size();
    if (at == Limits.ROWS) {
      throw notes.errorAt(row.number(), "the limit of " + Limits.ROWS + " rows is reached");
    }
    for (int index = 0; index < fields.length; index++) {
      columns[index].set(at, Math.abs(values[index]) < OVERFLOW ? values[index] : Double.NaN);
    }
    if (nesting != null) {
      readings.add(Quantity.STEP).set(at, nesting.step());
      readings.add(Quantity.CYCLE).set(at, nesting.cycle());
      readings.add(Quantity.STATE).set(at, readings.labels().number(nesting.state()));
    }
    lineNumbers.set(at, (double) row.number());
    readings.grow();
    joining = false;
    lastSize = row.size();
    Row spare = lastRow;
    lastRow = row;
    row = spare;
  }

  /** A stray bad row is a warning. More than one in a hundred means that the form is misread. */
  private void finish() {
    if (firstUnreadable != null && 100 * unreadable > readings.size()) {
      throw firstUnreadable;
    }
    if (channels != null) {
      channels.requireFound(readings.size());
    }
    if (readings.size() == 0) {
      throw notes.errorAt(
          header.line(),
          "no row has a time, a current and a voltage: " + String.join("; ", notes.warnings()));
    }
  }
}
