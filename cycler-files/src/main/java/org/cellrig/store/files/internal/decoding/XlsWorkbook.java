package org.cellrig.store.files.internal.decoding;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.poi.EncryptedDocumentException;
import org.apache.poi.hssf.record.BOFRecord;
import org.apache.poi.hssf.record.BoundSheetRecord;
import org.apache.poi.hssf.record.CellValueRecordInterface;
import org.apache.poi.hssf.record.DateWindow1904Record;
import org.apache.poi.hssf.record.EOFRecord;
import org.apache.poi.hssf.record.ExtendedFormatRecord;
import org.apache.poi.hssf.record.FormatRecord;
import org.apache.poi.hssf.record.FormulaRecord;
import org.apache.poi.hssf.record.LabelRecord;
import org.apache.poi.hssf.record.LabelSSTRecord;
import org.apache.poi.hssf.record.NumberRecord;
import org.apache.poi.hssf.record.Record;
import org.apache.poi.hssf.record.RecordFactoryInputStream;
import org.apache.poi.hssf.record.SSTRecord;
import org.apache.poi.hssf.record.StringRecord;
import org.apache.poi.poifs.filesystem.DirectoryNode;
import org.apache.poi.poifs.filesystem.POIFSFileSystem;
import org.apache.poi.ss.usermodel.CellType;
import org.cellrig.store.files.DataFileException;
import org.cellrig.store.files.ReadOptions;
import org.cellrig.store.files.internal.readings.Limits;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Row;
import org.jspecify.annotations.Nullable;

/** The rows of an Excel 97 to 2003 workbook, streamed record by record. */
final class XlsWorkbook implements Lines {
  static final String MAGIC = "\u00d0\u00cf\u0011\u00e0";

  private static final String STREAM = "Workbook";

  private final POIFSFileSystem container;
  private final RecordFactoryInputStream records;
  private final Notes notes;
  private final BitSet timeStyles = new BitSet();
  private Iterator<String> sheets = Collections.emptyIterator();
  private List<String> chosen = List.of();
  private SSTRecord texts = new SSTRecord();
  private boolean from1904;

  /** A chart within a sheet has a beginning and an end of its own. */
  private int depth;

  /** The first cell of the row that comes next. */
  private @Nullable Cell ahead;

  private record Cell(int row, int column, String text) {}

  private XlsWorkbook(POIFSFileSystem container, InputStream stream, Notes notes) {
    this.container = container;
    this.notes = notes;
    records = new RecordFactoryInputStream(stream, false);
  }

  static XlsWorkbook open(InputFile file, ReadOptions options) throws IOException {
    Notes notes = file.notes();
    notes.countInRows();
    POIFSFileSystem container;
    try {
      container = new POIFSFileSystem(file.path().toFile(), true);
    } catch (IOException | RuntimeException e) {
      throw Sheets.damaged(notes);
    }
    try {
      DirectoryNode root = container.getRoot();
      if (!root.hasEntryCaseInsensitive(STREAM)) {
        throw notes.error(BinaryFiles.byName("xls"));
      }
      InputStream stream =
          Meter.reporting(
              root.createDocumentInputStream(root.getEntryCaseInsensitive(STREAM)),
              file.size(),
              file::progress);
      XlsWorkbook book = new XlsWorkbook(container, stream, notes);
      book.readGlobals(options.sheet());
      return book;
    } catch (IOException | RuntimeException e) {
      container.close();
      if (e instanceof DataFileException refusal) {
        throw refusal;
      }
      throw e instanceof EncryptedDocumentException
          ? notes.error(BinaryFiles.byName("xls"))
          : Sheets.damaged(notes);
    }
  }

  /** Reads what comes before the sheets: their names, the shared texts, and the cells' styles. */
  private void readGlobals(@Nullable String wanted) {
    List<BoundSheetRecord> bound = new ArrayList<>();
    Map<Integer, String> formats = new HashMap<>();
    List<Integer> styles = new ArrayList<>();
    do {
      Record record = nextRecord();
      if (record instanceof BoundSheetRecord sheet) {
        bound.add(sheet);
      } else if (record instanceof SSTRecord shared) {
        texts = shared;
      } else if (record instanceof FormatRecord format) {
        formats.put(format.getIndexCode(), format.getFormatString());
      } else if (record instanceof ExtendedFormatRecord style) {
        styles.add((int) style.getFormatIndex());
      } else if (record instanceof DateWindow1904Record window) {
        from1904 = window.getWindowing() == 1;
      }
    } while (depth > 0);
    for (int style = 0; style < styles.size(); style++) {
      timeStyles.set(style, Sheets.isTime(styles.get(style), formats.get(styles.get(style))));
    }
    List<String> names =
        Stream.of(BoundSheetRecord.orderByBofPosition(bound))
            .map(BoundSheetRecord::getSheetname)
            .toList();
    chosen = Sheets.choose(names, wanted, notes);
    sheets = names.iterator();
  }

  private Record nextRecord() {
    Record record = Sheets.parsed(() -> Objects.requireNonNull(records.nextRecord()), notes);
    depth += record instanceof BOFRecord ? 1 : record instanceof EOFRecord ? -1 : 0;
    return record;
  }

  @Override
  public Optional<String> nextSheet() {
    while (sheets.hasNext()) {
      while (depth > 0) {
        nextRecord();
      }
      String name = sheets.next();
      while (depth <= 0) {
        nextRecord();
      }
      if (chosen.contains(name)) {
        ahead = nextCell();
        return Optional.of(name);
      }
    }
    return Optional.empty();
  }

  @Override
  public boolean next(Row row) {
    if (ahead == null) {
      return false;
    }
    int number = ahead.row();
    List<String> cells = new ArrayList<>();
    for (; ahead != null && ahead.row() == number; ahead = nextCell()) {
      if (ahead.column() < Limits.COLUMNS) {
        cells.addAll(Collections.nCopies(Math.max(0, ahead.column() + 1 - cells.size()), ""));
        cells.set(ahead.column(), ahead.text());
      }
    }
    if (ahead != null && ahead.row() < number) {
      throw notes.errorAt(
          number + 1L, "the cells are not stored row by row. Save the workbook anew from Excel");
    }
    row.setCells(number + 1L, cells);
    return true;
  }

  private @Nullable Cell nextCell() {
    while (depth > 0) {
      if (nextRecord() instanceof CellValueRecordInterface cell && depth == 1) {
        return new Cell(
            cell.getRow(),
            Short.toUnsignedInt(cell.getColumn()),
            Sheets.parsed(() -> text(cell), notes));
      }
    }
    return null;
  }

  private String text(CellValueRecordInterface cell) {
    if (cell instanceof NumberRecord number) {
      return number(number.getValue(), cell);
    }
    if (cell instanceof LabelSSTRecord label) {
      return texts.getString(label.getSSTIndex()).getString();
    }
    if (cell instanceof LabelRecord label) {
      return label.getValue();
    }
    if (cell instanceof FormulaRecord formula) {
      if (formula.hasCachedResultString()) {
        return formulaText();
      }
      return formula.getCachedResultTypeEnum() == CellType.NUMERIC
          ? number(formula.getValue(), cell)
          : "";
    }
    return "";
  }

  /** A formula's text is in the next record, or the one after if the formula is a shared one. */
  private String formulaText() {
    Record next = nextRecord();
    return (next instanceof StringRecord text ? text : (StringRecord) nextRecord()).getString();
  }

  private String number(double value, CellValueRecordInterface cell) {
    String raw =
        value == Math.rint(value) && Math.abs(value) < 1e15
            ? Long.toString((long) value)
            : Double.toString(value);
    return timeStyles.get(Short.toUnsignedInt(cell.getXFIndex()))
        ? Sheets.time(raw, from1904)
        : raw;
  }

  @Override
  public void close() throws IOException {
    container.close();
  }
}
