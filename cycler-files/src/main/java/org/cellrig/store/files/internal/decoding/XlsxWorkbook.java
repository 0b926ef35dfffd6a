package org.cellrig.store.files.internal.decoding;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.cellrig.store.files.DataFileException;
import org.cellrig.store.files.ReadOptions;
import org.cellrig.store.files.internal.readings.Limits;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Row;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;

/** The rows of an xlsx file, with dates and times spelled as a text export would. */
final class XlsxWorkbook implements Lines {

  private final ReadableWorkbook book;
  private final Iterator<Sheet> sheets;
  private final Notes notes;
  private final DoubleConsumer progress;
  private final long rowCount;
  private Iterator<org.dhatim.fastexcel.reader.Row> rows = Collections.emptyIterator();
  private long rowsRead;

  private XlsxWorkbook(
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
    List<String> chosen = Sheets.choose(all.stream().map(Sheet::getName).toList(), sheet, notes);
    sheets = all.stream().filter(each -> chosen.contains(each.getName())).iterator();
  }

  static XlsxWorkbook open(InputFile file, Archive archive, ReadOptions options)
      throws IOException {
    Notes notes = file.notes();
    long rowCount = survey(archive, notes);
    notes.countInRows();
    ReadableWorkbook book;
    try {
      book = new ReadableWorkbook(file.path().toFile(), new ReadingOptions(true, true));
    } catch (RuntimeException e) {
      throw Sheets.damaged(notes);
    }
    try {
      return new XlsxWorkbook(book, options.sheet(), rowCount, notes, file::progress);
    } catch (DataFileException e) {
      book.close();
      throw e;
    }
  }

  /** Holds the unpacked parts to the limits before any is parsed, and counts their rows. */
  private static long survey(Archive archive, Notes notes) throws IOException {
    long rows = 0;
    for (String part : archive.names()) {
      if (part.endsWith(".xml") || part.endsWith(".rels")) {
        try (Meter in = Meter.counting(archive.open(part))) {
          rows += countRows(in, notes);
          if (!part.contains("sheets/") && in.count() > Runtime.getRuntime().maxMemory() / 5) {
            throw notes.error(
                "its text passes the limit of a fifth of Java's memory. Save it as CSV");
          }
        }
      }
    }
    return rows;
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
      throw Sheets.damaged(notes);
    }
    return Optional.of(sheet.getName());
  }

  @Override
  public boolean next(Row row) {
    if (!Sheets.parsed(rows::hasNext, notes)) {
      return false;
    }
    org.dhatim.fastexcel.reader.Row cells = Sheets.parsed(rows::next, notes);
    List<String> texts = new ArrayList<>();
    for (int column = 0; column < Math.min(cells.getCellCount(), Limits.COLUMNS); column++) {
      texts.add(cells.getOptionalCell(column).map(this::text).orElse(""));
    }
    row.setCells(cells.getRowNum(), texts);
    progress.accept(++rowsRead / Math.max(1.0, (double) rowCount));
    return true;
  }

  private String text(Cell cell) {
    String raw = cell.getType() == CellType.STRING ? cell.getText() : cell.getRawValue();
    Integer format = cell.getDataFormatId();
    if (raw == null || cell.getType() == CellType.STRING || format == null) {
      return raw == null ? "" : raw;
    }
    return Sheets.isTime(format, cell.getDataFormatString())
        ? Sheets.time(raw, book.isDate1904())
        : raw;
  }

  @Override
  public void close() throws IOException {
    book.close();
  }
}
