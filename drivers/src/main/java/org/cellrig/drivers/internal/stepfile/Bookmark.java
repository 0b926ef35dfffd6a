package org.cellrig.drivers.internal.stepfile;

import org.cellrig.drivers.InstrumentException;

/**
 * The last stored record that was taken, with the sums that let the next one carry on from it.
 *
 * @param stepTimeS the record's own time, which BTS 8.0 counts within the step
 * @param stepAh the record's own count of charge: a size, within the step
 * @param clockS the record's time on the clock of the Neware PC, in whole seconds
 * @param direction the sign of the last current that flowed in this step
 */
public record Bookmark(
    long test,
    long seq,
    int step,
    int cycle,
    double stepTimeS,
    double stepAh,
    double clockS,
    double direction,
    double testTimeS,
    double netAh) {
  /** The place before the first record of a test. */
  public static Bookmark before(long test, double netAh) {
    return new Bookmark(test, 0, -1, -1, 0, 0, Double.NaN, 0, 0, netAh);
  }

  public static Bookmark parse(String text) throws InstrumentException {
    String[] words = text.split(" ", -1);
    try {
      return new Bookmark(
          Long.parseLong(words[0]),
          Long.parseLong(words[1]),
          Integer.parseInt(words[2]),
          Integer.parseInt(words[3]),
          Double.parseDouble(words[4]),
          Double.parseDouble(words[5]),
          Double.parseDouble(words[6]),
          Double.parseDouble(words[7]),
          Double.parseDouble(words[8]),
          Double.parseDouble(words[9]));
    } catch (NumberFormatException | IndexOutOfBoundsException e) {
      throw new InstrumentException(
          InstrumentException.Kind.REFUSED,
          "this cell was last followed on another kind of cycler",
          e);
    }
  }

  public String text() {
    return "%s %s %s %s %s %s %s %s %s %s"
        .formatted(test, seq, step, cycle, stepTimeS, stepAh, clockS, direction, testTimeS, netAh);
  }

  /** Whether the next record belongs to another step, or to another pass of this one. */
  public boolean endsStep(StoredRecord next) {
    return next.step() != step || next.cycle() != cycle || next.timeS() < stepTimeS;
  }

  /** The place after the next record. */
  public Bookmark after(StoredRecord next) {
    double elapsedS = next.timeS() - stepTimeS;
    boolean newStep = endsStep(next);
    if (newStep) {
      // Whether the time restarts with each step is not documented: take what fits the clock.
      double byClockS = next.clockS() - clockS;
      boolean ranOn =
          elapsedS >= 0 && Math.abs(elapsedS - byClockS) + 1 < Math.abs(next.timeS() - byClockS);
      elapsedS = ranOn ? elapsedS : next.timeS();
    }
    double sign = next.currentA() != 0 ? Math.signum(next.currentA()) : newStep ? 0 : direction;
    double movedAh = newStep || next.stepAh() < stepAh ? next.stepAh() : next.stepAh() - stepAh;
    return new Bookmark(
        test,
        next.seq(),
        next.step(),
        next.cycle(),
        next.timeS(),
        next.stepAh(),
        next.clockS(),
        sign,
        testTimeS + elapsedS,
        netAh + sign * movedAh);
  }
}
