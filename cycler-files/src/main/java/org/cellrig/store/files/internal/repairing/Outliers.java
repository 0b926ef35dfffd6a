package org.cellrig.store.files.internal.repairing;

import java.util.BitSet;
import org.cellrig.store.files.internal.readings.Column;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Quantity;
import org.cellrig.store.files.internal.readings.Readings;

/**
 * Finds the few rows whose voltage or current the cell cannot have had, going by those around them.
 */
final class Outliers {
  /** A voltage at least this far from the last is no cell's own doing. */
  private static final double LEAP_V = 1;

  /** A real current of several times the usual moves any cell's voltage by more than this. */
  private static final double RESPONSE_V = 0.002;

  /** Unless the voltage ever moves this much, a small current may be a sensor's offset. */
  private static final double SWING_V = 0.05;

  /** No sensor's offset is this large. */
  private static final double SURELY_REAL_A = 0.1;

  private static final double TIMES_USUAL = 3;

  /** The most rows that a wild reading lasts. */
  private static final int BRIEF = 2;

  /** The rows on either side that show the voltage's noise. */
  private static final int CALM_ROWS = 20;

  private final Readings readings;
  private final Column time;
  private final Column voltage;
  private final Column current;

  private Outliers(Readings readings) {
    this.readings = readings;
    time = readings.get(Quantity.TIME);
    voltage = readings.get(Quantity.VOLTAGE);
    current = readings.get(Quantity.CURRENT);
  }

  /** Leaves out rows whose voltage has its sign turned, as those of an impedance sweep can. */
  static void dropReversedVoltages(Readings readings, Notes notes) {
    Column voltage = readings.get(Quantity.VOLTAGE);
    Column current = readings.get(Quantity.CURRENT);
    int negative = 0;
    int positive = 0;
    for (int row = 0; row < readings.size(); row++) {
      positive += voltage.get(row) > LEAP_V ? 1 : 0;
      negative += voltage.get(row) < -LEAP_V ? 1 : 0;
    }
    BitSet reversed = new BitSet();
    int good = -1;
    for (int row = 0; row < readings.size() && negative > 0; row++) {
      double nowV = voltage.get(row);
      if (nowV > LEAP_V) {
        good = row;
      } else if (nowV < -LEAP_V && positive > 0 && readings.value(Quantity.FREQUENCY, row) > 0) {
        reversed.set(row);
      } else if (nowV < -LEAP_V && good >= 0 && (good == row - 1 || reversed.get(row - 1))) {
        // A symmetric cell's voltage turns round too, but with its current.
        boolean mirrored =
            Math.abs(nowV + voltage.get(good)) < 0.3 * voltage.get(good)
                && current.get(row) * current.get(good) >= 0
                && 2L * negative < positive;
        reversed.set(row, mirrored);
      }
    }
    reversed.stream()
        .forEach(
            row ->
                notes.warnAt(
                    readings.line(row),
                    "a row whose voltage leaps to the opposite sign, as in an impedance sweep, was left out",
                    Notes.number(voltage.get(row)) + " V"));
    readings.drop(reversed);
  }

  /** Replaces a brief, large current to which the voltage does not respond. */
  static void levelWildCurrents(Readings readings, Notes notes) {
    new Outliers(readings).level(notes);
  }

  private void level(Notes notes) {
    double usualA = Double.NaN;
    for (int row = 1; row + 1 < readings.size(); row++) {
      double beforeA = current.get(row - 1);
      double leapA = Math.abs(current.get(row) - beforeA);
      int end = leapA > TIMES_USUAL * Math.abs(beforeA) ? endOfLeap(row, leapA) : row;
      if (end == row) {
        continue;
      }
      usualA = Double.isNaN(usualA) ? largestLastingA() : usualA;
      // Within the file's own range, only a leap that would show in its step's charge counts.
      boolean counts =
          leapA > 0.5 * usualA
              && Math.abs(beforeA) > 0.01 * usualA
              && leapA * (time.get(end) - time.get(row))
                  > 0.01 * Math.abs(beforeA) * stepLengthS(row);
      boolean wild = usualA > 0 && (leapA > TIMES_USUAL * usualA || counts) && !responds(row, end);
      for (int each = row; wild && each < end; each++) {
        notes.warnAt(
            readings.line(each),
            "a wild current to which the voltage does not respond was replaced by that of the rows around it",
            Notes.number(current.get(each)) + " A");
        current.set(each, (beforeA + current.get(end)) / 2);
      }
    }
  }

  /** The row at which the current is soon back where it was, within one step; or else this row. */
  private int endOfLeap(int row, double leapA) {
    for (int end = row + 1; end <= row + BRIEF && end < readings.size(); end++) {
      if (!readings.continues(end - 1) || !readings.continues(end)) {
        return row;
      }
      if (Math.abs(current.get(end) - current.get(row - 1)) < 0.05 * leapA) {
        return end;
      }
    }
    return row;
  }

  /** Whether the voltage leaves its course around these rows. It may be a row early or late. */
  private boolean responds(int from, int to) {
    int first = Math.max(0, from - 2);
    int last = Math.min(readings.size() - 1, to + 1);
    double leastV =
        RESPONSE_V
            + 1.5
                * Math.min(
                    roughnessV(first - CALM_ROWS, first), roughnessV(last, last + CALM_ROWS));
    double slopeV = (voltage.get(last) - voltage.get(first)) / (last - first);
    for (int row = first + 1; row < last; row++) {
      if (Math.abs(voltage.get(row) - voltage.get(first) - slopeV * (row - first))
          > leastV + 0.5 * Math.abs(slopeV)) {
        return true;
      }
    }
    return false;
  }

  /** The furthest that a voltage in these rows lies from the mean of its neighbours. */
  private double roughnessV(int from, int to) {
    double furthestV = 0;
    for (int row = Math.max(0, from) + 1; row < Math.min(to, readings.size() - 1); row++) {
      furthestV =
          Math.max(
              furthestV,
              Math.abs(voltage.get(row) - (voltage.get(row - 1) + voltage.get(row + 1)) / 2));
    }
    return furthestV;
  }

  /** The largest current that lasts longer than a wild one, or 0 if it may be an offset. */
  private double largestLastingA() {
    double largestA = 0;
    double firstV = voltage.get(0);
    boolean swings = false;
    for (int row = BRIEF; row < readings.size(); row++) {
      double leastA = Double.POSITIVE_INFINITY;
      for (int each = row - BRIEF; each <= row; each++) {
        leastA = Math.min(leastA, Math.abs(current.get(each)));
      }
      largestA = Math.max(largestA, leastA);
      swings |= Math.abs(voltage.get(row) - firstV) > SWING_V;
    }
    return swings || largestA > SURELY_REAL_A ? largestA : 0;
  }

  private double stepLengthS(int row) {
    return time.get(readings.stepEnd(row) - 1)
        - time.get(Math.max(0, readings.stepStarts().previousSetBit(row)));
  }
}
