package org.cellrig.store.files.internal.repairing;

import java.util.List;
import org.cellrig.store.files.internal.readings.Column;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Quantity;
import org.cellrig.store.files.internal.readings.Readings;
import org.cellrig.store.files.internal.readings.Times;

/**
 * Makes one net, continuous count of charge from the cycler's counters, however they are signed and
 * whenever they reset, and keeps it only if it agrees with the current.
 */
public final class Counters {
  private static final double TOLERANCE = 0.05;

  /** A difference past this share is worth explaining by the rounding of the current. */
  private static final double ROUNDED = 0.01;

  private static final List<Quantity> NET = List.of(Quantity.CAPACITY);
  private static final List<Quantity> PAIR =
      List.of(Quantity.CHARGE_CAPACITY, Quantity.DISCHARGE_CAPACITY);

  private final Readings readings;
  private Levels levels;
  private final Column time;
  private final Column current;
  private int resets;
  private int firstReset;

  /** How a counter's number relates to the charge that has gone in. */
  private enum Kind {
    SIGNED,
    NEGATED,
    /** It rises whichever way the current flows. */
    SIZE,
    CHARGED,
    DISCHARGED
  }

  /**
   * A count beside the integral of the current.
   *
   * @param errorAh how far they differ over all steps, beyond what the count's rounding explains
   */
  private record Comparison(double countedAh, double integratedAh, double errorAh) {
    boolean agrees() {
      return errorAh <= TOLERANCE * integratedAh;
    }

    String words() {
      return "moves "
          + Notes.number(countedAh)
          + " Ah where the current gives "
          + Notes.number(integratedAh)
          + " Ah";
    }

    String doubt(String name) {
      boolean thousand = Math.abs(Math.abs(Math.log10(countedAh / integratedAh)) - 3) < 0.1;
      return "the counter "
          + name
          + " disagrees with the current and was not used: it "
          + words()
          + (thousand ? ". One of them has the wrong unit; --unit sets it" : "");
    }
  }

  private Counters(Readings readings, Levels levels) {
    this.readings = readings;
    this.levels = levels;
    time = readings.get(Quantity.TIME);
    current = readings.get(Quantity.CURRENT);
  }

  /**
   * Leaves the count, if there is a good one, as the only counter: {@link Quantity#CAPACITY}.
   * Returns the scale, which changes if the count corrects the current.
   */
  public static Levels repair(Readings readings, Levels levels, Notes notes) {

    if (readings.is(Readings.Trait.NATIVE)) {
      new Counters(readings, levels).keepNative(notes);
      return levels;
    }
    String doubt = "";
    for (List<Quantity> sources : List.of(NET, PAIR)) {
      if (sources.stream().allMatch(source -> isFilled(readings, source))) {
        Counters counters = new Counters(readings, levels);
        Column net = new Column();
        sources.forEach(source -> counters.add(source, net));
        readings.replace(Quantity.CAPACITY, net);
        String name = readings.name(sources.get(0));
        Comparison found = counters.compare(net);
        // Without any current, only a pair of counters tells which way the charge went.
        boolean silent = levels.mostA() == 0;
        if (found.errorAh() > ROUNDED * found.integratedAh()
            && (!silent || sources.equals(PAIR))
            && RoundedCurrent.refine(readings, silent, name, notes)) {
          counters.levels = Levels.of(readings);
          found = counters.compare(net);
        }
        if (found.agrees()) {
          counters.report(net, name, notes);
          return counters.levels;
        }
        doubt = found.doubt(name);
      }
    }
    readings.remove(Quantity.CAPACITY);
    if (!doubt.isEmpty()) {
      notes.warn(doubt);
    }
    return levels;
  }

  /** A cycler counts between its rows too, so its own count stands even against the current. */
  private void keepNative(Notes notes) {
    if (PAIR.stream().allMatch(readings::has)) {
      Column net = new Column();
      PAIR.forEach(source -> add(source, net));
      readings.replace(Quantity.CAPACITY, net);
    }
    if (!readings.has(Quantity.CAPACITY)) {
      return;
    }
    Comparison found = compare(readings.get(Quantity.CAPACITY));
    if (!found.agrees() && found.countedAh() == 0) {
      readings.remove(Quantity.CAPACITY);
    } else if (!found.agrees()) {
      notes.warn(
          "the cycler's counter "
              + found.words()
              + ", as when rows are too few to follow the current; the stored charge is the counter's");
    }
  }

  /** Takes the current from the net count, for a file that has only that. */
  public static void differentiate(Readings readings, Notes notes) {
    Column current = readings.get(Quantity.CURRENT);
    for (int row = 1; row < readings.size(); row++) {
      double hours = change(readings, Quantity.TIME, row) / 3600;
      double currentA = change(readings, Quantity.CAPACITY, row) / hours;
      current.set(row, Double.isFinite(currentA) ? currentA : current.get(row - 1));
    }
    // The interval before a step's first row can lie wholly in the step before.
    readings.stepStarts().stream()
        .filter(row -> row + 1 < readings.size() && readings.continues(row + 1))
        .forEach(
            row -> {
              boolean late =
                  current.get(row) * current.get(row + 1) <= 0
                      || Math.abs(current.get(row)) < 0.5 * Math.abs(current.get(row + 1));
              current.set(row, current.get(late ? row + 1 : row));
            });
    current.set(0, readings.size() > 1 && readings.continues(1) ? current.get(1) : 0);
    notes.warn(
        "there is no current column, so it was worked out from "
            + readings.name(Quantity.CAPACITY));
  }

  /** Sets the unit of a time that has none by the charge counted. Returns whether it could. */
  static boolean checkTimeUnit(Readings readings, Quantity clock, Notes notes) {
    List<Quantity> sources = readings.has(Quantity.CAPACITY) ? NET : PAIR;
    double countedAh = 0;
    double integratedAh = 0;
    for (int row = 1; row < readings.size() && readings.has(sources.get(0)); row++) {
      double movedAh = 0;
      for (Quantity source : sources) {
        double afterAh = Math.abs(readings.value(source, row));
        boolean reset = afterAh < Math.abs(readings.value(source, row - 1)) / 2;
        movedAh += reset ? Double.NaN : Math.abs(change(readings, source, row));
      }
      double hours = change(readings, clock, row) / 3600;
      if (movedAh >= 0 && hours >= 0 && readings.continues(row)) {
        countedAh += movedAh;
        integratedAh += Math.abs(readings.value(Quantity.CURRENT, row)) * hours;
      }
    }
    double factor = WallClock.factorNear(countedAh / integratedAh, 0.2);
    // A thousand could as well be the current's unit, or the counter's.
    if (factor == 60 || factor == 3600 || factor == Times.DAY_S) {
      WallClock.rescale(readings, clock, factor, readings.name(sources.get(0)), notes);
      return true;
    }
    return factor == 1;
  }

  private static double change(Readings readings, Quantity quantity, int row) {
    return readings.value(quantity, row) - readings.value(quantity, row - 1);
  }

  private static boolean isFilled(Readings readings, Quantity source) {
    int filled = 0;
    for (int row = 0; row < readings.size() && readings.has(source); row++) {
      filled += Math.abs(readings.value(source, row)) < 1e9 ? 1 : 0;
    }
    return filled > readings.size() / 2;
  }

  /** The charge of the interval that ends at a row, by the current. */
  private double integralAh(int row) {
    double meanA =
        readings.continues(row) ? (current.get(row - 1) + current.get(row)) / 2 : current.get(row);
    return readings.gaps().get(row) ? 0 : meanA * (time.get(row) - time.get(row - 1)) / 3600;
  }

  private double mostAh(int row) {
    double mostA = Math.max(Math.abs(current.get(row - 1)), Math.abs(current.get(row)));
    return readings.gaps().get(row) ? 0 : mostA * (time.get(row) - time.get(row - 1)) / 3600;
  }

  private Kind kind(Quantity source) {
    if (source != Quantity.CAPACITY) {
      return source == Quantity.CHARGE_CAPACITY ? Kind.CHARGED : Kind.DISCHARGED;
    }
    Column counter = readings.get(source);
    double signed = 0;
    double size = 0;
    for (int row = 1; row < readings.size(); row++) {
      double now = counter.get(row);
      double before = counter.get(row - 1);
      if (readings.continues(row) && Math.abs(now) >= Math.abs(before) / 2) {
        int direction = levels.direction(current.get(row));
        signed += (now - before) * direction;
        size += (Math.abs(now) - Math.abs(before)) * Math.abs(direction);
      }
    }
    return size > 1.01 * Math.abs(signed) ? Kind.SIZE : signed < 0 ? Kind.NEGATED : Kind.SIGNED;
  }

  private void add(Quantity source, Column net) {
    Kind kind = kind(source);
    Column counter = readings.get(source);
    boolean rising = kind != Kind.SIGNED && kind != Kind.NEGATED;
    int sign = kind == Kind.NEGATED || kind == Kind.DISCHARGED ? -1 : 1;
    double before = Double.NaN;
    double countAh = 0;
    for (int row = 0; row < readings.size(); row++) {
      double now = rising ? Math.abs(counter.get(row)) : counter.get(row);
      if (kind == Kind.SIZE && current.get(row) != 0) {
        sign = current.get(row) > 0 ? 1 : -1;
      }
      if (!(Math.abs(now) < 1e9)) {
        now = before;
      } else if (Double.isNaN(before)) {
        countAh = kind == Kind.SIGNED ? now : 0;
        for (int earlier = 0; earlier < row; earlier++) {
          net.set(earlier, net.get(earlier) + countAh);
        }
      } else if (hasReset(row, kind, sign * before, sign * now)) {
        firstReset = resets++ == 0 ? row : Math.min(firstReset, row);
        countAh += sign * now;
      } else {
        // Until it first resets, a signed counter is kept to the digit.
        countAh = kind == Kind.SIGNED && resets == 0 ? now : countAh + sign * (now - before);
      }
      net.set(row, net.get(row) + countAh);
      before = now;
    }
  }

  /** Whether a reading is better explained as a count from zero than as one that goes on. */
  private boolean hasReset(int row, Kind kind, double before, double now) {
    boolean falls = Math.abs(now) < Math.abs(before) / 2;
    if (before == 0 || (!falls && readings.continues(row))) {
      return false;
    }
    if (kind != Kind.SIGNED && kind != Kind.NEGATED && Math.abs(now) < 0.99 * Math.abs(before)) {
      return true;
    }
    double expectedAh = integralAh(row);
    if (kind == Kind.CHARGED || kind == Kind.DISCHARGED) {
      expectedAh = kind == Kind.CHARGED ? Math.max(0, expectedAh) : Math.min(0, expectedAh);
    }
    // A signed counter also passes through zero, a digit at a time.
    double slackAh = readings.continues(row) ? mostAh(row) + levels.mostA() / 360 : mostAh(row) / 2;
    return Math.abs(now - before - expectedAh) > Math.abs(now - expectedAh) + slackAh;
  }

  /** Compares the count with the current, step by step. */
  private Comparison compare(Column net) {
    double errorAh = 0;
    double stepErrorAh = 0;
    double integratedAh = 0;
    double countedAh = 0;
    double digitAh = Double.POSITIVE_INFINITY;
    int steps = 1;
    for (int row = 1; row < readings.size(); row++) {
      if (readings.continues(row) && !leaps(net, row)) {
        double movedAh = net.get(row) - net.get(row - 1);
        double expectedAh = integralAh(row);
        stepErrorAh += movedAh - expectedAh;
        integratedAh += Math.abs(expectedAh);
        countedAh += Math.abs(movedAh);
        digitAh = Math.abs(movedAh) > 1e-12 ? Math.min(digitAh, Math.abs(movedAh)) : digitAh;
      } else {
        errorAh += Math.abs(stepErrorAh);
        steps += stepErrorAh == 0 ? 0 : 1;
        stepErrorAh = 0;
      }
    }
    errorAh += Math.abs(stepErrorAh);
    double roundingAh = Math.min(steps * digitAh, 0.25 * countedAh);
    return new Comparison(countedAh, integratedAh, errorAh - roundingAh);
  }

  /**
   * Whether the cycler counted a stretch that the file leaves out, such as a step between rests.
   */
  private boolean leaps(Column net, int row) {
    double intervalS = time.get(row) - time.get(row - 1);
    if (intervalS < 60) {
      return false;
    }
    boolean resting =
        levels.direction(current.get(row)) == 0 && levels.direction(current.get(row - 1)) == 0;
    return resting
        && Math.abs(net.get(row) - net.get(row - 1))
            > 5 * levels.restA() * intervalS / 3600 + mostAh(row)
        && Math.abs(net.get(row) - net.get(row - 1)) > levels.mostA() * 10 / 3600;
  }

  private void report(Column net, String name, Notes notes) {
    if (resets > 0) {
      notes.warn(
          "the counter "
              + name
              + " resets, and was joined into one net count (first at "
              + notes.place(readings.line(firstReset))
              + ")");
    }
    for (int row = 1; row < readings.size(); row++) {
      if (leaps(net, row)) {
        readings.markGap(row, notes);
      }
    }
  }
}
