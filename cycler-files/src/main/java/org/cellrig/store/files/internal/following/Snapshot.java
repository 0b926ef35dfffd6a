package org.cellrig.store.files.internal.following;

import java.time.Instant;
import java.util.Arrays;
import org.cellrig.drivers.Reading;
import org.cellrig.estimation.Sample;
import org.cellrig.store.files.CyclerFile;
import org.cellrig.store.files.Summary;
import org.cellrig.store.files.internal.formats.ArbinRes;
import org.cellrig.store.files.internal.readings.Column;
import org.cellrig.store.files.internal.readings.Quantity;
import org.cellrig.store.files.internal.repairing.TimeAxis;

/** A file's rows as they were at one moment, read as an import reads them, and kept on disk. */
final class Snapshot implements AutoCloseable {
  /** The checks look this many rows ahead to judge a gap or a leap of the current. */
  private static final int LOOKAHEAD = 3;

  /** So many rows let the wall clock or the counter show the unit of a time that has none. */
  private static final int ROWS_FOR_UNIT = 50;

  private static final int PAGES = 4;

  /** What is kept of each row. */
  enum Value {
    TIME,
    VOLTAGE,
    CURRENT,
    TEMPERATURE,
    COUNTER,
    GAP,
    STEP,
    CYCLE
  }

  private static final int VALUES = Value.values().length;

  private final Column values = new Column(PAGES);
  private final Outline outline;
  private int rows;

  Snapshot(CyclerFile file, String name, long modifiedMs) {
    Summary summary = file.summary();
    file.forEach(this::add);
    boolean ownCycles = summary.columns().containsKey(Quantity.CYCLE.flag());
    file.forEachStep(
        step -> {
          set(step.firstRow(), Value.STEP, step.cyclerStep() == null ? -1 : step.cyclerStep());
          set(step.firstRow(), Value.CYCLE, ownCycles ? step.cycle() : -1);
        });
    for (int row = 1; row < rows; row++) {
      if (Double.isNaN(get(row, Value.STEP))) {
        set(row, Value.STEP, get(row - 1, Value.STEP));
        set(row, Value.CYCLE, get(row - 1, Value.CYCLE));
      }
    }
    double[] openingV = new double[Math.min(rows, Outline.OPENING_ROWS)];
    Arrays.setAll(openingV, row -> get(row, Value.VOLTAGE));
    Instant start = summary.startedAt();
    outline =
        new Outline(
            name,
            modifiedMs,
            start == null ? Double.NaN : start.toEpochMilli() / 1e3,
            get(0, Value.TIME),
            openingV,
            rows,
            settledRows(summary),
            get(rows - 1, Value.TIME),
            reading(rows - 1, 0));
  }

  private void add(Sample sample) {
    set(rows, Value.TIME, sample.timeS());
    set(rows, Value.VOLTAGE, sample.voltageV());
    set(rows, Value.CURRENT, sample.currentA());
    set(rows, Value.TEMPERATURE, sample.temperatureC());
    set(rows, Value.COUNTER, sample.counterAh());
    set(rows, Value.GAP, sample.afterGap() ? 1 : 0);
    set(rows++, Value.STEP, Double.NaN);
  }

  /** Leaves out the newest rows where the next few may change how they are read. */
  private int settledRows(Summary summary) {
    if (rows < ROWS_FOR_UNIT
        && summary.warnings().stream().anyMatch(warning -> warning.contains(TimeAxis.NO_UNIT))) {
      return 0;
    }
    // The rows of an Access database lie in no order, so a copy that is half made has holes.
    boolean holed = summary.format().equals(new ArbinRes().name());
    boolean derived = !summary.columns().containsKey(Quantity.CURRENT.flag());
    double largestA = 0;
    for (int row = 0; row < rows; row++) {
      double sizeA = Math.abs(get(row, Value.CURRENT));
      boolean recent = row >= rows - LOOKAHEAD;
      if ((get(row, Value.GAP) > 0 && (recent || holed)) || (recent && sizeA > 3 * largestA)) {
        return row;
      }
      largestA = Math.max(largestA, sizeA);
    }
    int last = rows - 1;
    int before = Math.max(0, last - 1);
    boolean temperatureDue =
        Double.isNaN(get(last, Value.TEMPERATURE)) && !Double.isNaN(get(before, Value.TEMPERATURE));
    return temperatureDue || (derived && get(last, Value.STEP) != get(before, Value.STEP))
        ? last
        : rows;
  }

  private void set(int row, Value value, double number) {
    values.set(Math.multiplyExact(row, VALUES) + value.ordinal(), number);
  }

  double get(int row, Value value) {
    return values.get(row * VALUES + value.ordinal());
  }

  Outline outline() {
    return outline;
  }

  /** A row, with its count of charge moved by so much. */
  Reading reading(int row, double shiftAh) {
    return new Reading(
        get(row, Value.VOLTAGE),
        get(row, Value.CURRENT),
        get(row, Value.TEMPERATURE),
        get(row, Value.COUNTER) + shiftAh,
        true,
        null);
  }

  /** The first row that has this voltage at about this time, or -1. */
  int find(double timeS, double toleranceS, double voltageV) {
    int found = -1;
    for (int row = 0; row < rows && get(row, Value.TIME) <= timeS + toleranceS; row++) {
      boolean nearer =
          Math.abs(get(row, Value.TIME) - timeS)
              <= (found < 0 ? toleranceS : Math.nextDown(Math.abs(get(found, Value.TIME) - timeS)));
      found = nearer && get(row, Value.VOLTAGE) == voltageV ? row : found;
    }
    return found;
  }

  @Override
  public void close() {
    values.close();
  }
}
