package org.cellrig.store.files.internal.repairing;

import java.util.BitSet;
import org.cellrig.store.files.internal.readings.Column;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Quantity;
import org.cellrig.store.files.internal.readings.Readings;

/** Puts rows in the order of time, where a file is upside down or holds a stretch twice. */
public final class RowOrder {
  private static final int LEAST_REPEAT = 3;

  private RowOrder() {}

  public static void repair(Readings readings, Notes notes) {
    Quantity clock = readings.has(Quantity.TIME) ? Quantity.TIME : Quantity.DATE;
    if (!readings.has(clock)) {
      return;
    }
    Column time = readings.get(clock);
    BitSet repeated = new BitSet();
    int forwards = 0;
    int backwards = 0;
    int runStart = 0;
    for (int row = 1; row < readings.size(); row++) {
      double interval = time.get(row) - time.get(row - 1);
      forwards += interval > 0 ? 1 : 0;
      if (interval < 0) {
        backwards++;
        int count = clock == Quantity.TIME ? repeats(readings, runStart, row) : 0;
        if (count > 0) {
          notes.warnAt(
              readings.line(row),
              "time jumps back and rows come a second time; those were left out");
          repeated.set(row, row + count);
          row += count - 1;
        }
        runStart = row;
      }
    }
    if (backwards > 1 && backwards > 10 * forwards) {
      readings.reverse();
      notes.warn("the newest row comes first, so the rows were turned round");
    } else {
      readings.drop(repeated);
    }
  }

  /** How many rows from here on repeat the end of the rising run before them. */
  private static int repeats(Readings readings, int runStart, int row) {
    Column time = readings.get(Quantity.TIME);
    int low = runStart;
    for (int high = row; low < high; ) {
      int middle = (low + high) >>> 1;
      if (time.get(middle) < time.get(row)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    int count = 0;
    while (low + count < row
        && row + count < readings.size()
        && same(readings, low + count, row + count)) {
      count++;
    }
    // A run that comes again from its very start is a clock that restarts on a repeated test.
    return low > runStart && low + count == row && count >= LEAST_REPEAT ? count : 0;
  }

  private static boolean same(Readings readings, int first, int second) {
    return readings.value(Quantity.TIME, first) == readings.value(Quantity.TIME, second)
        && readings.value(Quantity.VOLTAGE, first) == readings.value(Quantity.VOLTAGE, second)
        && readings.value(Quantity.CURRENT, first) == readings.value(Quantity.CURRENT, second);
  }
}
