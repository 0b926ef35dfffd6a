package org.cellrig.store.files.internal.formats;

import static org.cellrig.store.files.internal.formats.Binary.Type.F64;
import static org.cellrig.store.files.internal.formats.Binary.Type.U16;
import static org.cellrig.store.files.internal.formats.Binary.Type.U32;
import static org.cellrig.store.files.internal.formats.Binary.Type.U8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cellrig.store.files.internal.decoding.InputFile;
import org.cellrig.store.files.internal.readings.Limits;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Times;
import org.jspecify.annotations.Nullable;

/**
 * BioLogic's .mpr: a row of modules, of which one holds the rows. BioLogic publishes no
 * description; the authors of galvani and yadg first worked the layout out.
 */
public final class BiologicMpr implements NativeFormat {
  static final String EXPORT = "In EC-Lab or BT-Lab, use Export as Text to make an .mpt file";

  private static final int FIRST_MODULE = 52;
  private static final int OLD_HEADER = 57;
  private static final int NEW_HEADER = 65;
  private static final int MOST_MODULES = 1000;
  private static final int LONGEST_ROW = 1 << 16;

  /** Where the log module has the start: in present files, and then in older ones. */
  private static final int[] START_OFFSETS = {585, 465, 469, 473};

  /** A module's body, whose stated length may run past the end of the file. */
  private record Body(long offset, long length, long version) {}

  @Override
  public String name() {
    return "biologic-mpr";
  }

  @Override
  public boolean recognises(InputFile file) {
    return file.startsWith("BIO-LOGIC MODULAR FILE\u001a");
  }

  @Override
  public void read(InputFile file, Records records) throws IOException {
    Notes notes = file.notes();
    Map<String, Body> modules = modules(file);
    Body data = modules.get("VMP data");
    if (data == null) {
      throw notes.error("the file is cut short or damaged before its rows begin. Copy it again");
    }
    int firstRow =
        switch ((int) data.version()) {
          case 0 -> 100;
          case 2 -> 405;
          case 3 -> 406;
          case 10, 11 -> 1007;
          default ->
              throw notes.error(
                  "this binary BioLogic file is of data version "
                      + data.version()
                      + ", which is not known; 0, 2, 3, 10 and 11 are. "
                      + EXPORT);
        };
    ByteBuffer head = file.bytes(data.offset(), firstRow, "the list of columns");
    long rows = (long) U32.at(0).in(head);
    long bytes = data.length() - firstRow;
    if (rows == 0) {
      throw notes.noRows(name());
    }
    if (bytes < rows || bytes % rows != 0 || bytes / rows > LONGEST_ROW) {
      throw notes.error(
          "the file is damaged: " + rows + " rows cannot fill " + bytes + " bytes. Copy it again");
    }
    int rowSize = (int) (bytes / rows);
    MprColumns columns = new MprColumns(ids(head, data.version(), notes), rowSize, notes);
    BitSet loops = loopStarts(file, modules.get("VMP loop"), file.size() / rowSize);
    new MprRows(columns, records, notes)
        .read(new RecordStream(file, data.offset() + firstRow, bytes, rowSize), loops);
    records.sorted().clockStartsAt(startS(file, modules.get("VMP LOG")));
  }

  private static Map<String, Body> modules(InputFile file) throws IOException {
    Map<String, Body> modules = new HashMap<>();
    long at = FIRST_MODULE;
    for (int count = 0; at <= file.size() - OLD_HEADER && count < MOST_MODULES; count++) {
      ByteBuffer header = file.bytes(at, OLD_HEADER, "a module");
      String title = StandardCharsets.ISO_8859_1.decode(header.slice(0, 16)).toString();
      if (!title.startsWith("MODULE")) {
        break;
      }
      boolean recent = header.getInt(41) == -1;
      Body body =
          new Body(
              at + (recent ? NEW_HEADER : OLD_HEADER),
              (long) U32.at(recent ? 45 : 41).in(header),
              (long) U32.at(recent ? 53 : 45).in(header));
      modules.putIfAbsent(title.substring(6).strip(), body);
      at = body.offset() + body.length();
    }
    if (at != file.size()) {
      file.notes().warn("the file is cut short, or still being written; its whole rows were read");
    }
    return modules;
  }

  private static List<Integer> ids(ByteBuffer head, long version, Notes notes) {
    Binary count = version < 10 ? U8.at(4) : U16.at(4);
    Binary.Type id = version == 0 ? U8 : U16;
    int first = count.offset() + count.type().bytes();
    int columns = (int) count.in(head);
    if (first + columns * id.bytes() > head.limit()) {
      throw notes.error(
          "the file is damaged: it lists " + columns + " columns, more than there is room for");
    }
    return IntStream.range(0, columns)
        .mapToObj(column -> (int) id.at(first + column * id.bytes()).in(head))
        .toList();
  }

  /** The rows, from 0, at which the experiment comes round to this technique again. */
  private static BitSet loopStarts(InputFile file, @Nullable Body loops, long mostRows)
      throws IOException {
    BitSet starts = new BitSet();
    if (loops != null) {
      RecordStream numbers = new RecordStream(file, loops.offset(), loops.length(), 4);
      Binary number = U32.at(0);
      for (double left = numbers.next() ? number.in(numbers.record()) : 0;
          left > 0 && numbers.next();
          left--) {
        double row = number.in(numbers.record());
        if (row < (double) Math.min(mostRows, Limits.ROWS)) {
          starts.set((int) row);
        }
      }
    }
    return starts;
  }

  private static double startS(InputFile file, @Nullable Body log) throws IOException {
    for (int offset : START_OFFSETS) {
      if (log != null && offset + 8 <= Math.min(log.length(), file.size() - log.offset())) {
        double days = F64.at(0).in(file.bytes(log.offset() + offset, 8, "the start"));
        if (days > 36_000 && days < 60_000) {
          return Times.ofSpreadsheetDays(days);
        }
      }
    }
    return Double.NaN;
  }
}
