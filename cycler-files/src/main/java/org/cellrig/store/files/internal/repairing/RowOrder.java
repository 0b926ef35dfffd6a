package org.cellrig.store.files.internal.repairing;

import java.util.List;
import org.cellrig.store.files.internal.readings.Column;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Quantity;
import org.cellrig.store.files.internal.readings.Readings;
import org.cellrig.store.files.internal.readings.Sorting;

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

  /** How many rows may share a time, for the search for a repeat. */
  private static final int MOST_ALIKE = 1000;

  /** How far the wall clock and the elapsed time may drift apart, and still be one test's. */
  private static final double DRIFT_S = 5;

  private final Readings readings;
  private final Column time;
  private final Notes notes;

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
        int repeated = falls ? repeats(kept, runStart, count, row) : 0;
        for (int each = 0; each < repeated; each++) {
          notes.warnAt(
              readings.line(row++),
              "time jumps back and rows come a second time; those were left out");
        }
        if (repeated == 0) {
          runStart = falls ? count : runStart;
          kept.set(count++, row++);
        }
      }
      if (count < readings.size()) {
        readings.select(count, row -> (int) kept.get(row));
      }
    }
  }

  /**
   * How many rows from here on repeat some of the kept ones from {@code from}, whose times rise.
   */
  private int repeats(Column kept, int from, int to, int row) {
    int low = from;
    for (int high = to; low < high; ) {
      int middle = (low + high) >>> 1;
      if (time.get((int) kept.get(middle)) < time.get(row)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    for (int alike = 0;
        alike < MOST_ALIKE
            && low + 1 < to
            && !same((int) kept.get(low), row)
            && time.get((int) kept.get(low)) == time.get(row);
        alike++) {
      low++;
    }
    int count = 0;
    boolean varies = false;
    while (low + count < to
        && row + count < readings.size()
        && same((int) kept.get(low + count), row + count)) {
      varies |=
          readings.value(Quantity.VOLTAGE, row + count) != readings.value(Quantity.VOLTAGE, row);
      count++;
    }
    int after = row + count;
    boolean last = after == readings.size() || (count > 0 && time.get(after) < time.get(after - 1));
    // A clock that restarts on a steady signal repeats its rows too, but no moving one is repeated
    // to the digit.
    boolean telling = low > from || varies || !last || readings.has(Quantity.DATE);
    return count >= LEAST_REPEAT && telling && (low + count == to || last) ? count : 0;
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
