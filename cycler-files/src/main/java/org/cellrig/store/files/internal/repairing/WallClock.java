package org.cellrig.store.files.internal.repairing;

import java.time.DayOfWeek;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.stream.DoubleStream;
import org.cellrig.store.files.internal.readings.Column;
import org.cellrig.store.files.internal.readings.Field.Origin;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Quantity;
import org.cellrig.store.files.internal.readings.Readings;
import org.cellrig.store.files.internal.readings.Times;

/** The dates beside the readings: which way round they are, and what they say of elapsed time. */
public final class WallClock {
  static final double HOUR_S = 3600;

  /** What a column's numbers are worth in seconds if its unit is another than it was taken for. */
  private static final double[] FACTORS = {
    1, 1e-6, 1e-3, 1 / HOUR_S, 1 / 60.0, 60, 1e3, HOUR_S, Times.DAY_S
  };

  private final Readings readings;
  private final Notes notes;
  private double tickS = Double.POSITIVE_INFINITY;

  private WallClock(Readings readings, Notes notes) {
    this.readings = readings;
    this.notes = notes;
  }

  public static WallClock of(Readings readings, Notes notes) {
    WallClock clock = new WallClock(readings, notes);
    for (int row = 1; row < readings.size() && readings.has(Quantity.DATE); row++) {
      double intervalS = clock.intervalS(row);
      clock.tickS = intervalS > 0 ? Math.min(clock.tickS, intervalS) : clock.tickS;
    }
    return clock;
  }

  /** Keeps the order of day and month in which every date exists and the test has no jumps. */
  public static void settleOrder(Readings readings, Notes notes) {
    if (!readings.has(Quantity.DAY_FIRST_DATE)) {
      return;
    }
    Column monthFirst = readings.get(Quantity.DATE);
    Column dayFirst = readings.get(Quantity.DAY_FIRST_DATE);
    long moreInvalid = 0;
    double longerS = 0;
    boolean overnight = false;
    for (int row = 0; row < readings.size(); row++) {
      moreInvalid +=
          Boolean.compare(Double.isNaN(monthFirst.get(row)), Double.isNaN(dayFirst.get(row)));
      double monthS = Math.abs(monthFirst.get(row) - monthFirst.get(Math.max(0, row - 1)));
      double dayS = Math.abs(dayFirst.get(row) - dayFirst.get(Math.max(0, row - 1)));
      if (Math.abs(monthS - dayS) > 1) {
        longerS += monthS - dayS;
        overnight |= Math.min(monthS, dayS) <= Times.DAY_S;
      }
    }
    boolean onlyClock = !readings.has(Quantity.TIME) && !readings.has(Quantity.STEP_TIME);
    if (moreInvalid == 0 && longerS != 0 && !overnight && onlyClock) {
      throw notes.error(
          "the dates in "
              + readings.name(Quantity.DATE)
              + " could be day first or month first."
              + " Say --dates dmy or --dates mdy");
    }
    if (moreInvalid == 0 && !overnight && monthFirst.get(0) != dayFirst.get(0)) {
      readings.note(Readings.Trait.START_IN_DOUBT);
    }
    if (moreInvalid > 0 || (moreInvalid == 0 && longerS > 0)) {
      readings.move(Quantity.DAY_FIRST_DATE, Quantity.DATE);
    }
    readings.remove(Quantity.DAY_FIRST_DATE);
  }

  /** The time since the row before by the wall clock, or NaN. */
  double intervalS(int row) {
    return readings.value(Quantity.DATE, row) - readings.value(Quantity.DATE, row - 1);
  }

  /** How far an interval by this clock may be off. Spreadsheets drop the seconds, or more. */
  double toleranceS() {
    return 120 + 2 * tickS;
  }

  /** Whether a row comes an hour late on a Sunday night of spring, in either hemisphere. */
  boolean springsForward(int row, double usualS) {
    double lateS = intervalS(row) - HOUR_S;
    if (!(lateS >= 0 && lateS <= 2 * usualS + 1 && usualS < HOUR_S / 4)) {
      return false;
    }
    long seconds = (long) readings.value(Quantity.DATE, row);
    LocalDateTime at = LocalDateTime.ofEpochSecond(seconds, 0, ZoneOffset.UTC);
    int month = at.getMonthValue() % 6;
    return at.getDayOfWeek() == DayOfWeek.SUNDAY
        && (month == 3 || month == 4)
        && at.getHour() >= 1
        && at.getHour() <= 4
        && seconds % 3600 <= 2 * usualS + 1;
  }

  /**
   * Compares an elapsed time with this clock, stretch by stretch, so that a pause does not count.
   */
  boolean checkUnit(Quantity elapsed) {
    int[] votes = new int[FACTORS.length + 1];
    Column time = readings.get(elapsed);
    double wallS = 0;
    double ownS = 0;
    double ratio = Double.NaN;
    for (int row = 1; row < readings.size() && Double.isFinite(tickS); row++) {
      double own = time.get(row) - time.get(row - 1);
      double wall = intervalS(row);
      if (own >= 0 && wall >= 0 && (elapsed == Quantity.TIME || readings.continues(row))) {
        wallS += wall;
        ownS += own;
      }
      // A clock that stands still says nothing of its unit.
      wallS = ownS == 0 && wallS >= Math.max(5, 8 * tickS) ? 0 : wallS;
      if (wallS >= Math.max(5, 8 * tickS)) {
        int factor = nearest(wallS / ownS, 0.2);
        ratio = factor == FACTORS.length ? wallS / ownS : ratio;
        votes[factor]++;
        wallS = 0;
        ownS = 0;
      }
    }
    int best = 0;
    for (int factor = 1; factor < votes.length; factor++) {
      best = votes[factor] > votes[best] ? factor : best;
    }
    if (best == FACTORS.length && votes[best] > 2) {
      notes.warn(
          readings.name(elapsed)
              + " disagrees with the wall clock, which runs "
              + Notes.number(ratio)
              + " times as fast; --unit "
              + elapsed.flag()
              + "=UNIT sets its unit");
    } else if (best > 0 && best < FACTORS.length) {
      rescale(readings, elapsed, FACTORS[best], "the wall clock", notes);
    }
    return votes[best] > 0;
  }

  /** The factor between two units of time that a ratio is near, or NaN. */
  static double factorNear(double ratio, double tolerance) {
    return DoubleStream.of(FACTORS).skip(nearest(ratio, tolerance)).findFirst().orElse(Double.NaN);
  }

  private static int nearest(double ratio, double tolerance) {
    int index = 0;
    while (index < FACTORS.length && !(Math.abs(ratio / FACTORS[index] - 1) < tolerance)) {
      index++;
    }
    return index;
  }

  /** Corrects a time's unit on the word of a witness, unless a person has stated it. */
  static void rescale(
      Readings readings, Quantity time, double factor, String witness, Notes notes) {
    String finding =
        "by "
            + witness
            + ", a second of "
            + readings.name(time)
            + " lasts "
            + Notes.number(factor)
            + " s";
    if (readings.unitOrigin(time) == Origin.PERSON) {
      notes.warn(finding + "; it was read as --unit says");
      return;
    }
    notes.warn(
        finding + ", so its unit was corrected; --unit " + time.flag() + "=UNIT overrules that");
    readings.map(time, value -> factor < 1 ? value / Math.rint(1 / factor) : value * factor);
    if (time == Quantity.TIME && readings.has(Quantity.STEP_TIME)) {
      readings.map(Quantity.STEP_TIME, value -> value * factor);
    }
  }
}
