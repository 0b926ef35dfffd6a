package org.cellrig.store.files.internal.repairing;

import org.cellrig.store.files.ReadOptions;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Quantity;
import org.cellrig.store.files.internal.readings.Readings;
import org.jspecify.annotations.Nullable;

/** Runs the checks and repairs, each after those that it relies on. */
public final class Repairs {
  private Repairs() {}

  /** Repairs the readings in place, and returns their scale. */
  public static Levels apply(Readings readings, ReadOptions.@Nullable Sign positive, Notes notes) {
    // A native file's layout settles what an export leaves to be worked out.
    boolean export = !readings.is(Readings.Trait.NATIVE);
    boolean currentless = !readings.has(Quantity.CURRENT);
    WallClock.settleOrder(readings, notes);
    Ranges.repair(readings, notes);
    if (export) {
      RowOrder.repair(readings, notes);
      Outliers.dropReversedVoltages(readings, notes);
    }
    if (!readings.hasOwnSteps()) {
      StepMarks.fromColumns(readings);
    }
    TimeAxis.repair(readings, notes);
    if (currentless && readings.has(Quantity.CAPACITY)) {
      Counters.differentiate(readings, notes);
    } else if (currentless) {
      notes.warn("there is no current column, so the cell was taken to be at rest");
    }
    if (export && !currentless && !readings.isOwnExport()) {
      Outliers.levelWildCurrents(readings, notes);
    }
    Levels levels = Levels.of(readings);
    if (export) {
      Gaps.mark(readings, notes);
    }
    CurrentSign.repair(readings, levels, positive, notes);
    if (!readings.hasOwnSteps()) {
      StepMarks.fromSignal(readings, levels);
    }
    if (!readings.isOwnExport()) {
      levels = Counters.repair(readings, levels, notes);
    }
    Cycles.repair(readings, notes);
    return levels;
  }
}
