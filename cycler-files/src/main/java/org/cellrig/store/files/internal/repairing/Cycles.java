package org.cellrig.store.files.internal.repairing;

import java.util.DoubleSummaryStatistics;
import org.cellrig.store.files.internal.readings.Column;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Quantity;
import org.cellrig.store.files.internal.readings.Readings;

/** Gives every row a cycle: the cycler's own number, or one counted from the current. */
public final class Cycles {
  /** A charge or discharge smaller than this share of the largest is a pulse, not a half cycle. */
  private static final double HALF_CYCLE = 0.1;

  private Cycles() {}

  public static void repair(Readings readings, Notes notes) {
    if (!readings.has(Quantity.CYCLE) || !keepOwn(readings, notes)) {
      count(readings);
    }
  }

  /** Fills blanks from the row above. Returns false if the column holds no cycle numbers. */
  private static boolean keepOwn(Readings readings, Notes notes) {
    Column cycle = readings.get(Quantity.CYCLE);
    double last = Double.NaN;
    for (int row = 0; row < readings.size(); row++) {
      double value = cycle.get(row);
      if (Double.isNaN(value)) {
        cycle.set(row, last);
      } else if (value != Math.rint(value) || value < 0 || value > Integer.MAX_VALUE) {
        notes.warnAt(
            readings.line(row),
            readings.name(Quantity.CYCLE)
                + " is not a count, so cycles were counted from the current",
            Notes.number(value));
        return false;
      } else {
        for (int earlier = 0; Double.isNaN(last) && earlier < row; earlier++) {
          cycle.set(earlier, value);
        }
        if (value < last) {
          notes.warnAt(readings.line(row), "the cycle number goes back; it was kept");
        }
        last = value;
      }
    }
    return !Double.isNaN(last);
  }

  private static double leastSwingAh(Readings readings) {
    double largestAh = 0;
    double runAh = 0;
    DoubleSummaryStatistics reached = new DoubleSummaryStatistics();
    double sumAh = 0;
    reached.accept(sumAh);
    for (int from = 0; from < readings.size(); from = readings.stepEnd(from)) {
      double stepAh = Steps.chargeAh(readings, from, readings.stepEnd(from));
      runAh =
          stepAh * runAh < 0 && Math.abs(stepAh) > 0.01 * Math.abs(runAh) ? stepAh : runAh + stepAh;
      largestAh = Math.max(largestAh, Math.abs(runAh));
      sumAh += stepAh;
      reached.accept(sumAh);
    }
    // Braking breaks a drive's discharge into short runs; drift widens a long test's range.
    return HALF_CYCLE * Math.min(reached.getMax() - reached.getMin(), 5 * largestAh);
  }

  /** A new cycle begins with the first charge after a discharge. */
  private static void count(Readings readings) {
    double swingAh = leastSwingAh(readings);
    Column cycle = readings.add(Quantity.CYCLE);
    int number = 1;
    int numbered = 0;
    boolean discharged = false;
    double netAh = 0;
    double turnAh = 0;
    int turn = 0;
    for (int from = 0; from < readings.size(); from = readings.stepEnd(from)) {
      int to = readings.stepEnd(from);
      netAh += Steps.chargeAh(readings, from, to);
      if (discharged ? netAh <= turnAh + 0.01 * swingAh : netAh >= turnAh) {
        turnAh = discharged ? Math.min(turnAh, netAh) : netAh;
        turn = to;
      } else if (Math.abs(netAh - turnAh) > swingAh) {
        for (; discharged && numbered < turn; numbered++) {
          cycle.set(numbered, number);
        }
        number += discharged ? 1 : 0;
        discharged = !discharged;
        turnAh = netAh;
        turn = to;
      }
    }
    for (; numbered < readings.size(); numbered++) {
      cycle.set(numbered, number);
    }
  }
}
