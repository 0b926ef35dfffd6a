package org.cellrig.store.files.internal.repairing;

import java.util.stream.IntStream;
import org.cellrig.store.files.internal.readings.Column;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Quantity;
import org.cellrig.store.files.internal.readings.Readings;

/** Takes a small current from the net count, where the file prints it with too few digits. */
final class RoundedCurrent {
  /** A current such as 1.0 or 0.5 is a round set-point, not a rounded one. */
  private static final int LEAST_DECIMALS = 2;

  private static final int MOST_DECIMALS = 12;

  /** Rounding matters in a current of fewer than so many of its last digit. */
  private static final double FEW_DIGITS = 50;

  /** The last digit, at most, of a current that is printed as 0 throughout. */
  private static final double SILENT_DIGIT_A = 0.001;

  private final Readings readings;
  private final Column time;
  private final Column current;
  private final Column net;
  private final double digitA;
  private final double digitAh;

  private RoundedCurrent(Readings readings, boolean silent) {
    this.readings = readings;
    time = readings.get(Quantity.TIME);
    current = readings.get(Quantity.CURRENT);
    net = readings.get(Quantity.CAPACITY);
    digitA = silent ? SILENT_DIGIT_A : lastDigit(current);
    digitAh = lastDigit(net);
  }

  /**
   * Corrects the stretches of one printed current by the count, provided that the count's mean
   * current rounds to the printed one in all of them. Returns whether it did.
   *
   * @param silent whether the current is 0 throughout
   */
  static boolean refine(Readings readings, boolean silent, String counter, Notes notes) {
    RoundedCurrent rounded = new RoundedCurrent(readings, silent);
    return rounded.explainsCount() && rounded.correct(counter, notes);
  }

  /** The largest power of ten of which every value is a multiple. */
  private double lastDigit(Column column) {
    int decimals = 0;
    double scale = 1;
    for (int row = 0; row < readings.size(); row++) {
      while (decimals < MOST_DECIMALS
          && Math.abs(column.get(row) * scale - Math.rint(column.get(row) * scale)) > 1e-6) {
        decimals++;
        scale *= 10;
      }
    }
    return 1 / scale;
  }

  private boolean explainsCount() {

    double countedAh = 0;
    double unexplainedAh = 0;
    for (int from = 0, to; from < readings.size(); from = to) {
      to = stretchEnd(from);

      countedAh += Math.abs(net.get(to - 1) - net.get(from));
      unexplainedAh +=
          Math.max(0, Math.abs(excessAh(from, to)) - digitAh - 0.5 * digitA * hours(from, to));
    }
    return digitA < 1.5 * Math.pow(10, -LEAST_DECIMALS) && unexplainedAh < 0.01 * countedAh;
  }

  private boolean correct(String counter, Notes notes) {
    boolean changed = false;
    for (int from = 0, to; from < readings.size(); from = to) {
      to = stretchEnd(from);
      double printedA = current.get(from);
      double shiftA = excessAh(from, to) / hours(from, to);
      if (Math.abs(printedA) < FEW_DIGITS * digitA
          && Math.abs(excessAh(from, to)) > 2 * digitAh
          && Math.abs(shiftA) < digitA
          && isGradual(from, to)) {
        String detail = Notes.number(printedA + shiftA) + " A for " + Notes.number(printedA) + " A";
        for (int row = from; row < to; row++) {
          notes.warnAt(
              readings.line(row),
              "the current is printed with too few digits, and was worked out from " + counter,
              detail);
          current.set(row, printedA + shiftA);
        }
        changed = true;
      }
    }
    return changed;
  }

  /** A count that moves all at once is of a stretch that the file leaves out. */
  private boolean isGradual(int from, int to) {
    double halfAh = Math.abs(net.get(to - 1) - net.get(from)) / 2;
    return IntStream.range(from + 1, to)
        .allMatch(row -> Math.abs(net.get(row) - net.get(row - 1)) <= halfAh);
  }

  private int stretchEnd(int from) {
    int to = from + 1;
    while (to < readings.size() && readings.continues(to) && current.get(to) == current.get(from)) {
      to++;
    }
    return to;
  }

  private double hours(int from, int to) {
    return (time.get(to - 1) - time.get(from)) / 3600;
  }

  /** What the count has beyond the printed current's charge. */
  private double excessAh(int from, int to) {
    return net.get(to - 1) - net.get(from) - current.get(from) * hours(from, to);
  }
}
