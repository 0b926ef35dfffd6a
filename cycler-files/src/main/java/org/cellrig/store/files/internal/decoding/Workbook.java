package org.cellrig.store.files.internal.decoding;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.cellrig.store.files.DataFileException;
import org.cellrig.store.files.ReadOptions;
import org.cellrig.store.files.internal.readings.Limits;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Numbers;
import org.cellrig.store.files.internal.readings.Row;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;

/** The rows of an xlsx file, with dates and times spelled as a text export would. */
final class Workbook implements Lines {
  /** Sheets with one row a step or a cycle, under much the same headings as the records. */
  private static final Pattern SUMMARY = Pattern.compile("(?i)statis.*|cycle|step");

  private static final Pattern TIME_FORMAT = Pattern.compile("(?i).*(h]?:m|m]?:s|yy).*");

  /** Day 10,000 was in 1927: a time cell below it is a duration, and above it a date. */
  private static final double FIRST_DATE = 10_000;

  private final ReadableWorkbook book;
  private final Iterator<Sheet> sheets;
  private final Notes notes;
  private final DoubleConsumer progress;
  private final long rowCount;
  private Iterator<org.dhatim.fastexcel.reader.Row> rows = Collections.emptyIterator();
  private long rowsRead;

  private Workbook(
      ReadableWorkbook book,
      @Nullable String sheet,
      long rowCount,
      Notes notes,
      DoubleConsumer progress) {
    this.book = book;
    this.rowCount = rowCount;
    this.notes = notes;
    this.progress = progress;
    List<Sheet> all = book.getSheets().toList();
    List<Sheet> chosen =
        all.stream()
            .filter(
                s ->
                    sheet == null
                        ? all.size() == 1 || !SUMMARY.matcher(s.getName()).matches()
                        : s.getName().equalsIgnoreCase(sheet))
            .toList();
    if (chosen.isEmpty()) {
      List<String> names = all.stream().map(s -> Notes.quote(s.getName())).toList();
      throw notes.error("name one of its sheets with --sheet: " + String.join(", ", names));
    }
    sheets = chosen.iterator();
  }

  static Workbook open(Path file, ReadOptions options, Notes notes, DoubleConsumer progress)
      throws IOException {
    long rowCount = survey(file, notes);
    notes.countInRows();
    ReadableWorkbook book;
    try {
      book = new ReadableWorkbook(file.toFile(), new ReadingOptions(true, true));
    } catch (RuntimeException e) {
      throw damaged(notes);
    }
    try {
      return new Workbook(book, options.sheet(), rowCount, notes, progress);
    } catch (DataFileException e) {
      book.close();
      throw e;
    }
  }

  /** Holds the unpacked parts to the limits before any is parsed, and counts their rows. */
  private static long survey(Path file, Notes notes) throws IOException {
    try (ZipFile zip = new ZipFile(file.toFile())) {
      if (zip.stream().noneMatch(part -> part.getName().matches("(?i)xl/workbook.*\\.xml"))) {
        boolean neware = zip.stream().anyMatch(part -> part.getName().endsWith(".ndc"));
        String name = file.toString().toLowerCase(Locale.ROOT);
        boolean telling = name.matches(".*\\.(ndax|ods|xlsb|numbers)");
        throw notes.error(BinaryFiles.byName(neware ? "ndax" : telling ? name : "zip"));
      }
      long rows = 0;
      long unpacked = 0;
      for (ZipEntry part : Collections.list(zip.entries())) {
        if (part.getName().endsWith(".xml") || part.getName().endsWith(".rels")) {
          CRC32 check = new CRC32();
          InputStream checked = new CheckedInputStream(zip.getInputStream(part), check);
          try (Meter in = Meter.unpacking(checked, part::getCompressedSize, notes)) {
            rows += countRows(in, notes);
            if (check.getValue() != part.getCrc()) {
              throw damaged(notes);
            }
            unpacked += in.count();
            Meter.checkUnpacked(unpacked, Files.size(file), notes);
            boolean streamed = part.getName().contains("sheets/");
            if (!streamed && in.count() > Runtime.getRuntime().maxMemory() / 5) {
              throw notes.error(
                  "its text passes the limit of a fifth of Java's memory. Save it as CSV");
            }
          }
        }
      }
      return rows;
    } catch (IllegalArgumentException e) {
      throw damaged(notes);
    }
  }

  private static long countRows(InputStream in, Notes notes) throws IOException {
    byte[] bytes = new byte[TextLines.BUFFER];
    long rows = 0;
    int sinceTag = 0;
    int lastFour = 0;
    for (int count = in.read(bytes); count >= 0; count = in.read(bytes)) {
      for (int at = 0; at < count; at++) {
        sinceTag = bytes[at] == '<' ? 0 : sinceTag + 1;
        lastFour = (lastFour << 8) | (bytes[at] & 0xff);
        rows += lastFour == (('<' << 24) | ('r' << 16) | ('o' << 8) | 'w') ? 1 : 0;
      }
      if (sinceTag > Limits.LINE_CHARS) {
        throw notes.error(
            "a cell is longer than the limit of " + Limits.LINE_CHARS + " characters");
      }
    }
    return rows;
  }

  @Override
  public Optional<String> nextSheet() throws IOException {
    if (!sheets.hasNext()) {
      return Optional.empty();
    }
    Sheet sheet = sheets.next();
    try {
      rows = sheet.openStream().iterator();
    } catch (RuntimeException e) {
      throw damaged(notes);
    }
    return Optional.of(sheet.getName());
  }

  @Override
  public boolean next(Row row) {
    if (!parsed(rows::hasNext)) {
      return false;
    }
    org.dhatim.fastexcel.reader.Row cells = parsed(rows::next);
    List<String> texts = new ArrayList<>();
    for (int column = 0; column < Math.min(cells.getCellCount(), Limits.COLUMNS); column++) {
      texts.add(cells.getOptionalCell(column).map(this::text).orElse(""));
    }
    row.setCells(cells.getRowNum(), texts);
    progress.accept(++rowsRead / Math.max(1.0, (double) rowCount));
    return true;
  }

  /** The library reports broken XML with unchecked exceptions of many kinds. */
  private <T> T parsed(Supplier<T> step) {
    try {
      return step.get();
    } catch (RuntimeException e) {
      throw damaged(notes);
    }
  }

  private String text(Cell cell) {
    String raw = cell.getType() == CellType.STRING ? cell.getText() : cell.getRawValue();
    if (raw == null || cell.getType() == CellType.STRING || !isTime(cell)) {
      return raw == null ? "" : raw;
    }
    double days = Numbers.either(raw);
    if (!(days >= 0 && days < 1e6)) {
      return raw;
    }
    long millis = Math.round(days * 86_400_000);
    if (days < FIRST_DATE) {
      return "0:0:" + BigDecimal.valueOf(millis, 3);
    }
    LocalDate origin = book.isDate1904() ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30);
    return origin.atStartOfDay().plus(millis, ChronoUnit.MILLIS).toString();
  }

  /** Formats 14 to 22 and 45 to 47 are the built-in dates and times (ECMA-376, 18.8.30). */
  private static boolean isTime(Cell cell) {
    Integer id = cell.getDataFormatId();
    if (id == null || id < 14) {
      return false;
    }
    String format = cell.getDataFormatString();
    return id <= 22
        || (id >= 45 && id <= 47)
        || (format != null && TIME_FORMAT.matcher(format).matches());
  }

  private static DataFileException damaged(Notes notes) {
    return notes.error("the workbook is damaged. Export it again, or save it anew from Excel");
  }

  @Override
  public void close() throws IOException {
    book.close();
  }
}
