package org.cellrig.store.files.internal.repairing;

import java.util.function.Consumer;
import org.cellrig.store.files.CyclerFile;
import org.cellrig.store.files.internal.readings.Column;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Quantity;
import org.cellrig.store.files.internal.readings.Readings;

/** Describes each step from its rows. */
public final class Steps {
  private static final double HELD_V = 0.01;
  private static final double STEADY = 0.05;

  private Steps() {}

  public static void forEach(Readings readings, Levels levels, Consumer<CyclerFile.Step> action) {
    Column time = readings.get(Quantity.TIME);
    int number = 0;
    for (int from = 0; from < readings.size(); from = readings.stepEnd(from)) {
      int to = readings.stepEnd(from);
      boolean counted = readings.has(Quantity.STEP_ID) || readings.isOwnExport();
      double own = readings.value(counted ? Quantity.STEP_ID : Quantity.STEP, from);
      String instruction = text(readings, Quantity.INSTRUCTION, from);
      String endReason = text(readings, Quantity.END_REASON, to - 1);
      action.accept(
          new CyclerFile.Step(
              ++number,
              (int) readings.value(Quantity.CYCLE, from),
              Math.abs(own) < Integer.MAX_VALUE ? Integer.valueOf((int) own) : null,
              from,
              time.get(from == 0 || readings.gaps().get(from) ? from : from - 1),
              time.get(to - 1),
              chargeAh(readings, from, to),
              instruction.isEmpty() ? describe(readings, levels, from, to) : instruction,
              endReason.isEmpty() ? endReason(readings, to) : endReason));
    }
  }

  private static String text(Readings readings, Quantity quantity, int row) {
    return readings.labels().text(readings.value(quantity, row));
  }

  /** A cycler's export does not say which of a step's conditions ended it. */
  private static String endReason(Readings readings, int to) {
    return to == readings.size() ? "end of file" : readings.gaps().get(to) ? "gap" : "not recorded";
  }

  /**
   * The net charge since the row before the step, by the counter if there is one; never of a gap.
   */
  public static double chargeAh(Readings readings, int from, int to) {
    Column time = readings.get(Quantity.TIME);
    Column current = readings.get(Quantity.CURRENT);
    Column counter = readings.has(Quantity.CAPACITY) ? readings.get(Quantity.CAPACITY) : null;
    double chargeAh = 0;
    for (int row = Math.max(1, from); row < to; row++) {
      if (readings.gaps().get(row)) {
        continue;
      }
      double countedAh = counter == null ? Double.NaN : counter.get(row) - counter.get(row - 1);
      if (!Double.isNaN(countedAh)) {
        chargeAh += countedAh;
      } else {
        double meanA = (current.get(row) + current.get(row == from ? row : row - 1)) / 2;
        chargeAh += meanA * (time.get(row) - time.get(row - 1)) / 3600;
      }
    }
    return chargeAh;
  }

  /** What the step did, in the words of a protocol. */
  private static String describe(Readings readings, Levels levels, int from, int to) {
    Column current = readings.get(Quantity.CURRENT);
    Column voltage = readings.get(Quantity.VOLTAGE);
    // The first rows may still be on their way to the set-point.
    int settled = from + Math.min(10, (to - from) / 4);
    double levelA = current.get(settled);
    double endV = voltage.get(to - 1);
    double sumA = 0;
    int steady = 0;
    int held = 0;
    int resting = 0;
    for (int row = settled; row < to; row++) {
      double currentA = current.get(row);
      if (Math.abs(currentA - levelA) <= STEADY * Math.abs(levelA) + levels.restA()) {
        steady++;
        sumA += currentA;
      } else if (Math.abs(voltage.get(row) - endV) < HELD_V && currentA * levelA >= 0) {
        held++;
      }
      resting += levels.direction(currentA) == 0 ? 1 : 0;
    }
    int rows = to - settled;
    if (resting >= 0.95 * rows) {
      return "Rest";
    }
    if (steady + held < 0.95 * rows) {
      return "Varying current";
    }
    String load =
        (levelA > 0 ? "Charge at " : "Discharge at ") + round(Math.abs(sumA / steady)) + " A";
    String hold = "old at " + round(endV) + " V";
    if (held <= 2 && steady > held) {
      return load;
    }
    return Math.abs(voltage.get(settled) - endV) < HELD_V ? "H" + hold : load + ", then h" + hold;
  }

  private static String round(double value) {
    double unit = Math.pow(10, Math.floor(Math.log10(Math.abs(value) + Double.MIN_NORMAL)) - 2);
    return Notes.number(Math.rint(value / unit) * unit);
  }
}
