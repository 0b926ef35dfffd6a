package org.cellrig.store.files.internal.repairing;

import java.util.List;
import org.cellrig.store.files.internal.readings.Column;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Quantity;
import org.cellrig.store.files.internal.readings.Readings;
import org.cellrig.store.files.internal.readings.Sorting;
import org.jspecify.annotations.Nullable;

/**
 * Puts rows in the order of time, where a file is upside down, shuffled or holds a stretch twice.
 */
public final class RowOrder {
  private static final int LEAST_REPEAT = 3;

  /** A row that comes twice is alike in all of these. */
  private static final List<Quantity> IDENTITY =
      List.of(
          Quantity.TIME,
          Quantity.VOLTAGE,
          Quantity.CURRENT,
          Quantity.DATE,
          Quantity.STEP,
          Quantity.CYCLE);

  /** A row here and there may be in only one of two exports, or cut short in the first. */
  private static final int STRAY_ROWS = 3;

  /** How far the wall clock and the elapsed time may drift apart, and still be one test's. */
  private static final double DRIFT_S = 5;

  private final Readings readings;
  private final Column time;
  private final Notes notes;

  /**
   * Rows that repeat kept ones.
   *
   * @param replaces whether they differ here and there, and go as far as the kept ones
   */
  private record Overlap(int keptFrom, int rows, boolean replaces) {}

  private RowOrder(Readings readings, Quantity clock, Notes notes) {
    this.readings = readings;
    this.time = readings.get(clock);
    this.notes = notes;
  }

  public static void repair(Readings readings, Notes notes) {
    Quantity clock = readings.has(Quantity.TIME) ? Quantity.TIME : Quantity.DATE;
    if (!readings.has(clock)) {
      return;
    }
    Column time = readings.get(clock);
    int forwards = 0;
    int backwards = 0;
    for (int row = 1; row < readings.size(); row++) {
      double interval = time.get(row) - time.get(row - 1);
      forwards += interval > 0 ? 1 : 0;
      backwards += interval < 0 ? 1 : 0;
    }
    if (backwards > 1 && backwards > 10L * forwards) {
      readings.reverse();
      notes.warn("the newest row comes first, so the rows were turned round");
    } else if (backwards > 0) {
      new RowOrder(readings, clock, notes).dropRepeats();
      RowOrder rest = new RowOrder(readings, clock, notes);
      if (!rest.sortBy(Quantity.RECORD) && clock == Quantity.TIME && rest.isOneTest()) {
        rest.sortBy(Quantity.TIME);
      }
    }
  }

  /** Drops what a later export, pasted under an earlier one, has in common with it. */
  private void dropRepeats() {
    try (Column kept = new Column()) {
      int count = 0;
      int runStart = 0;
      for (int row = 0; row < readings.size(); ) {
        boolean falls = count > 0 && time.get(row) < time.get((int) kept.get(count - 1));
        Overlap overlap = falls ? overlap(kept, runStart, count, row) : null;
        if (overlap == null) {
          runStart = falls ? count : runStart;
          kept.set(count++, row++);
          continue;
        }
        for (int each = 0; each < overlap.rows(); each++) {
          notes.warnAt(
              readings.line(row + each),
              "time jumps back and rows come a second time; one copy was left out");
        }
        // Where the later export goes as far, it is the one that is sure to be whole.
        count = overlap.replaces() ? overlap.keptFrom() : count;
        for (int end = row + overlap.rows(); row < end; row++) {
          if (overlap.replaces()) {
            kept.set(count++, row);
          }
        }
      }
      if (count < readings.size()) {
        readings.select(count, row -> (int) kept.get(row));
      }
    }
  }

  /** How the rows from here on repeat the kept ones from {@code from}, if they do. */
  private @Nullable Overlap overlap(Column kept, int from, int to, int row) {
    int low = from;
    for (int high = to; low < high; ) {
      int middle = (low + high) >>> 1;
      if (time.get((int) kept.get(middle)) < time.get(row)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    int at = low;
    int next = row;
    int alike = 0;
    int strays = 0;
    boolean varies = false;
    boolean ends = false;
    while (at < to && !ends && strays <= STRAY_ROWS + alike / 10) {
      int old = (int) kept.get(at);
      boolean same = same(old, next);
      alike += same ? 1 : 0;
      strays += same ? 0 : 1;
      varies |=
          same && readings.value(Quantity.VOLTAGE, next) != readings.value(Quantity.VOLTAGE, row);
      double aheadS = time.get(old) - time.get(next);
      at += aheadS > 0 ? 0 : 1;
      // Of several rows at one time, the repeat may begin with any.
      next += same || aheadS > 0 || (aheadS == 0 && alike > 0) ? 1 : 0;
      ends = next == readings.size() || (next > row && time.get(next) < time.get(next - 1));
    }
    // A clock that restarts on a steady signal repeats rows too, but a moving one never does.
    boolean telling = low > from || varies || !ends || readings.has(Quantity.DATE);
    boolean repeats = alike >= LEAST_REPEAT * (1 + strays) && telling && (at == to || ends);
    return repeats ? new Overlap(low, next - row, at == to && strays > 0) : null;
  }

  private boolean same(int first, int second) {
    return IDENTITY.stream()
        .allMatch(
            quantity ->
                Double.compare(readings.value(quantity, first), readings.value(quantity, second))
                    == 0);
  }

  /**
   * Whether every row has the same start by its wall clock, so that elapsed time never restarts.
   */
  private boolean isOneTest() {
    double startS = readings.value(Quantity.DATE, 0) - time.get(0);
    boolean shuffled = false;
    for (int row = 1; row < readings.size(); row++) {
      if (!(Math.abs(readings.value(Quantity.DATE, row) - time.get(row) - startS) < DRIFT_S)) {
        return false;
      }
      shuffled |= time.get(row) < time.get(row - 1) - 2 * DRIFT_S;
    }
    return shuffled;
  }

  /** Sorts by a column if that makes time rise throughout, and returns whether it did. */
  private boolean sortBy(Quantity key) {
    if (!readings.has(key)) {
      return false;
    }
    Column keys = readings.get(key);
    try (Column order = Sorting.order(keys, readings.size(), notes)) {
      for (int place = 1; place < readings.size(); place++) {
        int row = (int) order.get(place);
        int before = (int) order.get(place - 1);
        if (!(keys.get(row) > keys.get(before)
                || (key == Quantity.TIME && keys.get(row) == keys.get(before)))
            || time.get(row) < time.get(before)) {
          return false;
        }
      }
      for (int row = 1; row < readings.size(); row++) {
        if (keys.get(row) < keys.get(row - 1)) {
          notes.warnAt(
              readings.line(row),
              "rows are out of order, and were sorted by " + readings.name(key));
        }
      }
      readings.select(readings.size(), row -> (int) order.get(row));
      return true;
    }
  }
}
