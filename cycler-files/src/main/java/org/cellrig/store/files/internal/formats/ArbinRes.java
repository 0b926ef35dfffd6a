package org.cellrig.store.files.internal.formats;

import com.healthmarketscience.jackcess.Cursor;
import com.healthmarketscience.jackcess.CursorBuilder;
import com.healthmarketscience.jackcess.Database;
import com.healthmarketscience.jackcess.DatabaseBuilder;
import com.healthmarketscience.jackcess.Row;
import com.healthmarketscience.jackcess.Table;
import com.healthmarketscience.jackcess.TableMetaData;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellrig.store.files.DataFileException;
import org.cellrig.store.files.internal.decoding.InputFile;
import org.cellrig.store.files.internal.readings.Column;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Quantity;
import org.cellrig.store.files.internal.readings.Readings;
import org.cellrig.store.files.internal.readings.Times;
import org.jspecify.annotations.Nullable;

/** Arbin's .res: an Access database, written by MITS Pro 4 to 7. */
public final class ArbinRes implements NativeFormat {
  private static final String EXPORT =
      "Export it as xlsx or CSV with Arbin's Data Watcher or its Excel add-in";
  private static final String ROWS = "Channel_Normal_Table";
  private static final String TEST = "Test_ID";
  private static final String NUMBER = "Data_Point";
  private static final int PAGE = 4096;
  private static final int TEMPERATURE_TYPE = 1;
  private static final int LISTED_TESTS = 50;

  /** Jackcess would print pages about a damaged file. A logger keeps its level only while held. */
  private static final Logger JACKCESS_LOG = Logger.getLogger("com.healthmarketscience.jackcess");

  private static final Map<Quantity, String> COLUMNS =
      Map.of(
          Quantity.TIME,
          "Test_Time",
          Quantity.STEP_TIME,
          "Step_Time",
          Quantity.DATE,
          "DateTime",
          Quantity.STEP,
          "Step_Index",
          Quantity.CYCLE,
          "Cycle_Index",
          Quantity.CURRENT,
          "Current",
          Quantity.VOLTAGE,
          "Voltage",
          Quantity.CHARGE_CAPACITY,
          "Charge_Capacity",
          Quantity.DISCHARGE_CAPACITY,
          "Discharge_Capacity");

  @Override
  public String name() {
    return "arbin-res";
  }

  @Override
  public boolean recognises(InputFile file) {
    return file.startsWith("\0\1\0\0Standard Jet DB");
  }

  @Override
  public void read(InputFile file, Records records) throws IOException {
    int version = Byte.toUnsignedInt(file.bytes(20, 1, "the version").get());
    if (version != 1) {
      throw file.notes()
          .error(
              "this binary Access database is "
                  + (version == 0 ? "of Jet 3" : "of version " + version)
                  + ", and only Jet 4 is known. "
                  + EXPORT);
    }
    JACKCESS_LOG.setLevel(Level.OFF);
    try (FileChannel channel = FileChannel.open(file.path());
        Database database = new DatabaseBuilder().setChannel(channel).setReadOnly(true).open()) {
      new Reader(file, database, records).read();
    } catch (DataFileException | Column.SpillException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      // Jackcess reports a broken file with exceptions of many kinds.
      throw file.notes().error("the database is damaged or cut short. Copy it again");
    }
  }

  private static double number(Row row, String column) {
    return row.get(column) instanceof Number value ? value.doubleValue() : Double.NaN;
  }

  private static final class Reader {
    private final InputFile file;
    private final Database database;
    private final Records records;
    private final Notes notes;
    private final Set<Long> tests = new TreeSet<>();
    private boolean cutShort;

    Reader(InputFile file, Database database, Records records) {
      this.file = file;
      this.database = database;
      this.records = records;
      notes = file.notes();
      cutShort = file.size() % PAGE != 0;
    }

    void read() throws IOException {
      Table table =
          table(ROWS)
              .orElseThrow(
                  () ->
                      notes.error(
                          "this binary Access database has no "
                              + ROWS
                              + ", so it is not Arbin's. Export its table as CSV"));
      COLUMNS.forEach(records::describe);
      List<String> names =
          Stream.concat(Stream.of(TEST, NUMBER), COLUMNS.values().stream()).toList();
      Optional<String> wanted = records.channel();
      scan(
          table,
          names,
          row -> {
            long test = (long) number(row, TEST);
            if (tests.size() < LISTED_TESTS) {
              tests.add(test);
            }
            if (wanted.isEmpty() || wanted.get().equals(Long.toString(test))) {
              add(row);
            }
          });
      String listed = tests.stream().map(String::valueOf).collect(Collectors.joining(", "));
      if (wanted.isEmpty()
          ? tests.size() > 1
          : tests.size() < LISTED_TESTS
              && tests.stream().noneMatch(test -> wanted.get().equals(test.toString()))) {
        throw notes.error(
            "it holds the tests with " + TEST + " " + listed + ". Pick one with --channel ID");
      }
      if (cutShort) {
        warnOfCut();
      }
      markSteps(records.sorted());
      records.addTemperatures(sink -> temperatures(wanted, sink));
      if (cutShort) {
        warnOfCut();
      }
    }

    private void warnOfCut() {
      notes.warn("the file is cut short or damaged; the rows that could be reached were read");
    }

    /** A table that is in this file. One that is linked would be fetched from anywhere. */
    private Optional<Table> table(String name) throws IOException {
      TableMetaData found = database.getTableMetaData(name);
      return found == null || found.getType() != TableMetaData.Type.LOCAL
          ? Optional.empty()
          : Optional.of(found.open(database));
    }

    private void scan(Table table, List<String> columns, Consumer<Row> action) throws IOException {
      for (String column : columns) {
        if (table.getColumns().stream()
            .noneMatch(each -> each.getName().equals(column) && !each.isVariableLength())) {
          throw notes.error(
              table.getName()
                  + " has no numbers named "
                  + column
                  + ", so its layout is not known. "
                  + EXPORT);
        }
      }
      Cursor cursor = CursorBuilder.createCursor(table);
      long count = 0;
      for (Row row = next(cursor, columns); row != null; row = next(cursor, columns)) {
        action.accept(row);
        file.progress(++count / Math.max(1.0, table.getRowCount()));
        if (count > file.size()) {
          throw new IOException("more rows than bytes");
        }
      }
      cutShort |= count < table.getRowCount();
    }

    private @Nullable Row next(Cursor cursor, List<String> columns) {
      try {
        return cursor.getNextRow(columns);
      } catch (IOException | RuntimeException e) {
        cutShort = true;
        return null;
      }
    }

    private void add(Row row) {
      COLUMNS.forEach(
          (quantity, column) -> {
            double value = number(row, column);
            records.set(quantity, quantity != Quantity.DATE ? value : Math.rint(Times.date(value)));
          });
      records.add((long) number(row, NUMBER));
    }

    /** Rows are not stored in order, so a cut can take them from anywhere. */
    private void markSteps(Readings rows) {
      for (int row = 1; row < rows.size(); row++) {
        for (Quantity quantity : List.of(Quantity.STEP, Quantity.CYCLE)) {
          if (Math.abs(rows.value(quantity, row) - rows.value(quantity, row - 1)) > 0) {
            rows.stepStarts().set(row);
          }
        }
        if (cutShort && rows.line(row) != rows.line(row - 1) + 1) {
          rows.markGap(row, notes);
        }
      }
    }

    private void temperatures(Optional<String> wanted, Sensors.Sink sink) throws IOException {
      Optional<Table> table = table("Auxiliary_Table");
      if (table.isPresent()) {
        scan(
            table.get(),
            List.of(TEST, NUMBER, "Auxiliary_Index", "Data_Type", "X"),
            row -> {
              String test = Long.toString((long) number(row, TEST));
              if (number(row, "Data_Type") == TEMPERATURE_TYPE
                  && test.equals(wanted.orElseGet(() -> tests.iterator().next().toString()))) {
                sink.accept(
                    (int) number(row, "Auxiliary_Index"),
                    (long) number(row, NUMBER),
                    number(row, "X"));
              }
            });
      }
    }
  }
}
