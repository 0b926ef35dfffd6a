package org.cellrig.store.files.internal.repairing;

import java.util.BitSet;
import org.cellrig.store.files.internal.readings.Column;
import org.cellrig.store.files.internal.readings.Quantity;
import org.cellrig.store.files.internal.readings.Readings;

/** Finds where steps begin: by the cycler's own columns or, without them, from the current. */
public final class StepMarks {
  /** A current that holds this long is a step; briefer changes are a pulse or a profile. */
  private static final double STEADY_S = 8;

  /** A cycler takes up to this long to reach a new current. */
  private static final double RAMP_S = 0.5;

  private static final double HELD_V = 0.002;

  private StepMarks() {}

  public static void fromColumns(Readings readings) {
    boolean numbered = isFilled(readings, Quantity.STEP);
    if (numbered && countsRows(readings)) {
      markChanges(readings, Quantity.STEP, true);
      readings.remove(Quantity.STEP);
    } else if (numbered) {
      markChanges(readings, Quantity.STEP, false);
    } else if (isFilled(readings, Quantity.STATE) && isWorded(readings)) {
      markChanges(readings, Quantity.STATE, false);
      numbered = true;
    }
    if (isFilled(readings, Quantity.STEP_TIME)) {
      markChanges(readings, Quantity.STEP_TIME, true);
      numbered = true;
    }
    if (numbered) {
      readings.note(Readings.Trait.OWN_STEPS);
    }
    if (numbered && readings.has(Quantity.CYCLE)) {
      markChanges(readings, Quantity.CYCLE, false);
    }
  }

  private static boolean isFilled(Readings readings, Quantity quantity) {
    for (int row = 0; row < readings.size() && readings.has(quantity); row++) {
      if (!Double.isNaN(readings.value(quantity, row))) {
        return true;
      }
    }
    return false;
  }

  /** A column such as "Status" may hold anything; it marks steps if it ever names a direction. */
  private static boolean isWorded(Readings readings) {
    for (int row = 0; row < readings.size(); row++) {
      if (readings.labels().directionOf(readings.value(Quantity.STATE, row)) != 0) {
        return true;
      }
    }
    return false;
  }

  /** Battery Data Format's old "Step Index" counts the rows of a step, yet many put steps in it. */
  private static boolean countsRows(Readings readings) {
    Column step = readings.get(Quantity.STEP);
    int rising = 0;
    for (int row = 1; row < readings.size(); row++) {
      rising += step.get(row) == step.get(row - 1) + 1 ? 1 : 0;
    }
    return readings.name(Quantity.STEP).matches("(?i).*index.*")
        && rising > 20
        && rising > 0.8 * readings.size();
  }

  private static void markChanges(Readings readings, Quantity quantity, boolean fallsOnly) {
    Column column = readings.get(quantity);
    double last = column.get(0);
    for (int row = 1; row < readings.size(); row++) {
      double value = column.get(row);
      if ((fallsOnly && value < 0.9 * last) || (!fallsOnly && (value < last || value > last))) {
        readings.stepStarts().set(row);
      }
      last = Double.isNaN(value) ? last : value;
    }
  }

  /**
   * Cuts where the current is switched, if it is steady before or after. So a charge and its
   * constant-voltage end are one step, and so is a drive profile between its stops.
   */
  public static void fromSignal(Readings readings, Levels levels) {
    Column time = readings.get(Quantity.TIME);
    BitSet starts = readings.stepStarts();
    int start = 0;
    boolean steadyBefore = false;
    for (int from = 0; from < readings.size(); ) {
      int to = from + 1;
      while (to < readings.size() && !isSwitch(readings, levels, to)) {
        to++;
      }
      boolean steady = time.get(to - 1) - time.get(Math.max(0, from - 1)) >= STEADY_S;
      boolean ramp =
          !steadyBefore
              && start > 0
              && from - start < 5
              && time.get(from - 1) - time.get(start - 1) < RAMP_S;
      if (from > 0 && (steady || steadyBefore) && !ramp) {
        starts.set(from);
        start = from;
      }
      steadyBefore = steady;
      from = to;
    }
    if (readings.has(Quantity.CYCLE)) {
      markChanges(readings, Quantity.CYCLE, false);
    }
  }

  private static boolean isSwitch(Readings readings, Levels levels, int row) {
    Column current = readings.get(Quantity.CURRENT);
    double beforeA = current.get(row - 1);
    double currentA = current.get(row);
    if (!levels.jumps(beforeA, currentA)) {
      return false;
    }
    double voltageV = readings.value(Quantity.VOLTAGE, row);
    double beforeV = readings.value(Quantity.VOLTAGE, row - 1);
    double changeV = voltageV - beforeV;
    boolean hunts =
        levels.isAtLimit(beforeA, beforeV)
            && levels.isAtLimit(currentA, voltageV)
            && currentA * beforeA > 0;
    boolean tapers =
        Math.abs(changeV) < HELD_V && currentA / beforeA > 0.3 && currentA / beforeA < 1;
    boolean noise = currentA * beforeA > 0 && Math.abs(currentA - beforeA) < 6 * levels.restA();
    return !tapers && !noise && !hunts;
  }
}
