package org.cellrig.store.files.internal.halfcells;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Numbers;
import org.cellrig.store.files.internal.readings.Row;

/** The capacity and voltage of each row under one header. */
final class HalfCellTable {
  private static final int MOST_ROWS = 1_000_000;

  /** More rows than this share that cannot be read are no stray marks. */
  private static final double MOST_SKIPPED = 0.05;

  private final HalfCellColumns columns;
  private final Notes notes;
  private final List<String[]> rows = new ArrayList<>();
  private final List<Long> skipped = new ArrayList<>();

  HalfCellTable(HalfCellColumns columns, Notes notes) {
    this.columns = columns;
    this.notes = notes;
  }

  /** Takes the row, and says whether it held a point. */
  boolean add(Row row) {
    row.split(columns.delimiter());
    String[] fields = {
      row.text(columns.amount()).replaceFirst("\\s*%$", ""),
      row.text(columns.voltage()),
      columns.current() < 0 ? "0" : row.text(columns.current())
    };
    if (!Arrays.stream(fields).allMatch(field -> Double.isFinite(Numbers.either(field)))) {
      boolean partial =
          Stream.of(fields[0], fields[1]).anyMatch(it -> !Double.isNaN(Numbers.either(it)));
      if ((partial || !rows.isEmpty()) && row.width() > 0 && !row.text(0).startsWith("# ")) {
        skipped.add(row.number());
      }
      return false;
    }
    if (row.width() > columns.width() && columns.delimiter() == ',') {
      throw notes.errorAt(
          row.number(),
          "the row has more values than the header has names. With decimal commas, separate the"
              + " columns with semicolons");
    }
    if (rows.size() == MOST_ROWS) {
      throw notes.error("it has more than the limit of " + MOST_ROWS + " rows");
    }
    rows.add(fields);
    return true;
  }

  int size() {
    return rows.size();
  }

  boolean fraction() {
    return columns.fraction();
  }

  /** The points in the file's order. A counted capacity leaves out the rests. */
  List<HalfCellPoint> points() {
    if (skipped.size() > 2 + MOST_SKIPPED * rows.size()) {
      throw notes.errorAt(
          skipped.get(0), "this and " + (skipped.size() - 1) + " more rows lack a number");
    }
    skipped.forEach(line -> notes.warnAt(line, "a row that lacks a number was left out"));
    double[] amount = column(0);
    double[] voltage = column(1);
    double[] current = column(2);
    List<HalfCellPoint> points = new ArrayList<>();
    double counted = 0;
    for (int k = 0; k < amount.length; k++) {
      counted += k == 0 ? 0 : current[k] * (amount[k] - amount[k - 1]);
      if (columns.current() < 0 || current[k] != 0) {
        points.add(new HalfCellPoint(columns.current() < 0 ? amount[k] : counted, voltage[k]));
      }
    }
    return points;
  }

  boolean counted() {
    return columns.current() >= 0;
  }

  /** One decimal mark holds for a whole column, so that 1,250 among 987.5 is read rightly. */
  private double[] column(int index) {
    for (char mark : new char[] {'.', ','}) {
      if (rows.stream().anyMatch(row -> Numbers.proves(row[index], mark))) {
        double[] values = rows.stream().mapToDouble(it -> Numbers.parse(it[index], mark)).toArray();
        if (Arrays.stream(values).allMatch(Double::isFinite)) {
          return values;
        }
      }
    }
    return rows.stream().mapToDouble(row -> Numbers.either(row[index])).toArray();
  }
}
