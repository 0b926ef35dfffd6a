package org.cellrig.store.files.internal.repairing;

import org.cellrig.store.files.internal.readings.Column;
import org.cellrig.store.files.internal.readings.Field.Origin;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Quantity;
import org.cellrig.store.files.internal.readings.Readings;
import org.cellrig.store.files.internal.readings.Times;

/** Makes one time that never runs backwards from the test's clock, the steps' or the wall's. */
public final class TimeAxis {
  /** Said of a time whose unit nothing in the file bears out. */
  public static final String NO_UNIT = " has no unit and was read as seconds";

  /** A clock that is adjusted, or rows that are written out of turn, go back this far at most. */
  private static final double JITTER_S = 2;

  private final Readings readings;
  private final WallClock wall;
  private final Quantity source;
  private final Notes notes;
  private boolean everFalls;
  private double usualS;

  /** How long the wall clock has run since elapsed time last moved. */
  private double stillS;

  private TimeAxis(Readings readings, WallClock wall, Quantity source, Notes notes) {
    this.readings = readings;
    this.wall = wall;
    this.source = source;
    this.notes = notes;
  }

  public static void repair(Readings readings, Notes notes) {
    if (readings.is(Readings.Trait.NATIVE)) {
      new TimeAxis(readings, WallClock.of(readings, notes), Quantity.TIME, notes).build();
      return;
    }
    joinDayAndHour(readings);
    WallClock wall = WallClock.of(readings, notes);
    Quantity source =
        readings.has(Quantity.TIME)
            ? Quantity.TIME
            : readings.has(Quantity.STEP_TIME) ? Quantity.STEP_TIME : Quantity.DATE;
    if (source != Quantity.DATE
        && !wall.checkUnit(source)
        && readings.unitOrigin(source) == Origin.NOBODY
        && !Counters.checkTimeUnit(readings, source, notes)) {
      notes.warn(
          readings.name(source) + NO_UNIT + "; --unit " + source.flag() + "=UNIT changes that");
    }
    new TimeAxis(readings, wall, source, notes).build();
    double years =
        (readings.value(Quantity.TIME, readings.size() - 1) - readings.value(Quantity.TIME, 0))
            / Times.DAY_S
            / 365;
    if (years > 3 && !readings.has(Quantity.DATE)) {
      notes.warn(
          "the test lasts " + Notes.number(years) + " years; --unit time=UNIT sets the unit");
    }
  }

  /** A column of days beside a column of times of day is one wall clock. */
  private static void joinDayAndHour(Readings readings) {
    if (!readings.has(Quantity.DATE)) {
      return;
    }
    boolean withinDay = readings.has(Quantity.TIME);
    boolean wraps = false;
    for (int row = 0; row < readings.size(); row++) {
      double day = readings.value(Quantity.DATE, row);
      if (day % Times.DAY_S > 0) {
        return;
      }
      double hourS = readings.value(Quantity.TIME, row);
      withinDay &= hourS < Times.DAY_S && !Double.isNaN(day);
      wraps |= row > 0 && hourS < readings.value(Quantity.TIME, row - 1);
    }
    double daysS =
        readings.value(Quantity.DATE, readings.size() - 1) - readings.value(Quantity.DATE, 0);
    if (withinDay && (wraps || daysS > Times.DAY_S)) {
      Column date = readings.get(Quantity.DATE);
      for (int row = 0; row < readings.size(); row++) {
        date.set(row, date.get(row) + readings.value(Quantity.TIME, row));
      }
      readings.remove(Quantity.TIME);
    } else if (readings.has(Quantity.TIME) || readings.has(Quantity.STEP_TIME)) {
      readings.remove(Quantity.DATE);
    }
  }

  private void build() {
    Column clock = readings.get(source);
    Column time = readings.add(Quantity.TIME);
    boolean dated = readings.has(Quantity.DATE) && source == Quantity.TIME;
    for (int row = 1; source == Quantity.STEP_TIME && row < readings.size(); row++) {
      everFalls |= clock.get(row) < clock.get(row - 1);
    }
    boolean blanksAtSteps = source == Quantity.TIME && blanksAtSteps(clock);
    double previous = clock.get(0);
    double offset = source == Quantity.DATE || previous > 6e8 ? -previous : 0;
    double last = previous + offset;
    time.set(0, last);
    for (int row = 1; row < readings.size(); row++) {
      double raw = clock.get(row);
      double next = row + 1 < readings.size() ? clock.get(row + 1) : Double.NaN;
      if (blanksAtSteps && raw == 0 && previous > 0) {
        notes.warnAt(
            readings.line(row),
            "time is 0 as a step begins, and then goes on; it was held at the time before");
        time.set(row, last);
        continue;
      }
      if (Double.isNaN(raw) || isStray(row, previous, raw, next)) {
        notes.warnAt(
            readings.line(row), "time jumps back or out of line; it was held until it caught up");
        time.set(row, last);
        continue;
      }
      double intervalS = raw - previous;
      double trueS = interval(row, previous, raw);
      if (trueS != intervalS) {
        offset = last + trueS - raw;
      } else if (dated) {
        compareWithWall(row, intervalS);
      }
      if (intervalS == 0 && readings.continues(row)) {
        stillS += wall.intervalS(row);
        notes.warnAt(
            readings.line(row),
            stillS > JITTER_S
                ? "elapsed time stands still from row to row while the wall clock runs on; the rows were kept"
                : "time repeats; the rows were kept");
      } else {
        stillS = 0;
      }
      usualS = trueS > 0 ? trueS : usualS;
      previous = raw;
      last = Math.max(last, raw + offset);
      if (!(Math.abs(last) < 4e9)) {
        throw notes.errorAt(
            readings.line(row),
            "a time of "
                + Notes.number(last)
                + " s cannot be. Give its unit with --unit time=UNIT");
      }
      time.set(row, last);
    }
  }

  /** Whether the clock shows 0 in the first rows of steps, but never truly starts again. */
  private boolean blanksAtSteps(Column clock) {
    boolean found = false;
    double before = clock.get(0);
    boolean blank = false;
    for (int row = 1; row < readings.size(); row++) {
      double now = clock.get(row);
      if (now == 0 && before > 0) {
        if (!blank && !readings.stepStarts().get(row)) {
          return false;
        }
        blank = true;
        continue;
      }
      // After a brief step, a true restart also passes the old time; but it goes on at the same
      // pace.
      boolean paced =
          row + 1 < readings.size() && Math.abs(clock.get(row + 1) - 2 * now) < 0.01 * now;
      if (blank && (now < before || paced)) {
        return false;
      }
      found |= blank && now > before;
      blank = false;
      before = now;
    }
    return found;
  }

  /** Whether one row's time is out of line with those on both sides, or only a little early. */
  private boolean isStray(int row, double previous, double raw, double next) {
    if (source == Quantity.STEP_TIME) {
      return false;
    }
    if (raw >= previous) {
      return next < raw && next > previous;
    }
    boolean restarts = readings.stepStarts().get(row) && raw <= Math.max(usualS, JITTER_S);
    return !restarts && (previous - raw <= JITTER_S || next >= previous);
  }

  private double interval(int row, double previous, double raw) {
    double intervalS = raw - previous;
    if (source == Quantity.STEP_TIME) {
      double wallS = wall.intervalS(row);
      boolean runsOn = !everFalls || Math.abs(wallS - intervalS) < Math.abs(wallS - raw);
      boolean restarts = intervalS < 0 || (readings.stepStarts().get(row) && !runsOn);
      double ownS = restarts ? Math.max(0, raw) : intervalS;
      boolean shifted = Math.abs(wallS - ownS - WallClock.HOUR_S) < 2;
      return wallS > ownS + wall.toleranceS() && !shifted ? wallS : ownS;
    }
    if (intervalS < 0) {
      return afterJumpBack(row, previous, raw);
    }
    if (source == Quantity.DATE && wall.springsForward(row, usualS)) {
      notes.warnAt(
          readings.line(row),
          "the clock goes forward for daylight saving; that hour was taken out");
      return intervalS - WallClock.HOUR_S;
    }
    return intervalS;
  }

  private double afterJumpBack(int row, double previous, double raw) {
    long line = readings.line(row);
    boolean newStep = readings.stepStarts().get(row);
    double wallS = wall.intervalS(row);
    if (!(newStep && raw <= 2 * usualS && source == Quantity.TIME) || wallS < 0) {
      for (double periodS : new double[] {WallClock.HOUR_S, Times.DAY_S}) {
        double intervalS = raw - previous + periodS;
        if (intervalS >= 0 && intervalS <= 2 * usualS + 1) {
          notes.warnAt(
              line,
              periodS == Times.DAY_S
                  ? "the time of day passes midnight; a day was added"
                  : "time goes back an hour, as at the end of daylight saving; an hour was added");
          return intervalS;
        }
      }
    }
    if (newStep && source == Quantity.TIME && raw <= Math.max(2 * usualS, previous / 2)) {
      notes.warnAt(line, "time restarts with a step; the steps were put end to end");
      return wallS > raw + wall.toleranceS() ? wallS : Math.max(0, raw);
    }
    notes.warnAt(line, "time restarts or jumps back; it was made to go on, after a gap");
    readings.gaps().set(row);
    return wallS >= 0 ? wallS : usualS;
  }

  private void compareWithWall(int row, double intervalS) {
    double aheadS = wall.intervalS(row) - intervalS;
    if (!(Math.abs(aheadS) > wall.toleranceS())) {
      return;
    }
    long line = readings.line(row);
    if (Math.abs(Math.abs(aheadS) - WallClock.HOUR_S) < 61) {
      notes.warnAt(
          line, "the wall clock shifts by an hour, as with daylight saving; elapsed time was used");
    } else if (aheadS > 0 && Math.abs(aheadS - Times.DAY_S / 2) > 61) {
      notes.warnAt(
          line,
          "elapsed time stands still while the wall clock runs on, as in a pause",
          Notes.number(aheadS) + " s");
    } else {
      notes.warnAt(
          line, "the wall clock jumps; elapsed time was used", Notes.number(aheadS) + " s");
    }
  }
}
