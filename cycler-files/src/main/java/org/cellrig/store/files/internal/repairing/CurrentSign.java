package org.cellrig.store.files.internal.repairing;

import org.cellrig.store.files.ReadOptions.Sign;
import org.cellrig.store.files.internal.readings.Column;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Quantity;
import org.cellrig.store.files.internal.readings.Readings;
import org.cellrig.store.files.internal.repairing.VoltageWitness.Verdict;
import org.jspecify.annotations.Nullable;

/** Makes positive current charge: as a person says, the cycler's own labels, or the voltage. */
public final class CurrentSign {
  private static final String OVERRULE = "; --positive charge overrules that";

  private final Readings readings;
  private final Levels levels;
  private final Column current;
  private final Notes notes;

  private CurrentSign(Readings readings, Levels levels, Notes notes) {
    this.readings = readings;
    this.levels = levels;
    this.notes = notes;
    current = readings.get(Quantity.CURRENT);
  }

  public static void repair(Readings readings, Levels levels, @Nullable Sign stated, Notes notes) {
    CurrentSign sign = new CurrentSign(readings, levels, notes);
    if (stated == Sign.DISCHARGE) {
      sign.flip();
    }
    boolean settled =
        stated == Sign.CHARGE
            || stated == Sign.DISCHARGE
            || readings.isOwnExport()
            || (readings.is(Readings.Trait.SIGNED) && stated == null)
            || sign.byLabels();
    Verdict verdict = new VoltageWitness(readings, levels).verdict();
    if (!settled && (verdict == Verdict.MISSING || stated == Sign.BOTH)) {
      sign.byVoltage();
      notes.warn("the current has no sign, so the voltage gave it one" + OVERRULE);
    } else if (!settled && verdict == Verdict.OPPOSITE) {
      sign.flip();
      notes.warn("positive current lowers the voltage, so its sign was reversed" + OVERRULE);
    } else if (verdict == Verdict.OPPOSITE || (!settled && verdict == Verdict.DOUBTFUL)) {
      notes.warn(
          "the voltage often moves against the current, whose sign may be wrong; --positive sets it");
    }
  }

  private void flip() {
    readings.map(Quantity.CURRENT, currentA -> 0 - currentA);
  }

  /** Returns whether the file says, row by row, which way the current flowed. */
  private boolean byLabels() {
    if (!readings.has(Quantity.STATE) && !readings.has(Quantity.DISCHARGE_CAPACITY)) {
      return false;
    }
    long[][] rows = new long[3][3];
    for (int row = 0; row < readings.size(); row++) {
      rows[1 + label(row)][1 + levels.direction(current.get(row))]++;
    }
    long charging = rows[2][0] + rows[2][2];
    long discharging = rows[0][0] + rows[0][2];
    boolean chargeWrong = rows[2][0] > 4 * rows[2][2];
    boolean dischargeWrong = rows[0][2] > 4 * rows[0][0];
    boolean signed = rows[1][0] > 0 && rows[1][2] > 0;
    String witness = readings.has(Quantity.STATE) ? readings.name(Quantity.STATE) : "the counters";
    if ((chargeWrong && (dischargeWrong || (discharging == 0 && signed)))
        || (dischargeWrong && charging == 0 && signed)) {
      flip();
      notes.warn(
          "positive current discharges by " + witness + ", so its sign was reversed" + OVERRULE);
    } else if (chargeWrong || dischargeWrong) {
      signByLabels();
      notes.warn("the current has no sign, so " + witness + " gave it one");
    }
    return charging + discharging > 0;
  }

  /** Rows without a label go the way of the last labelled row of their step, or of the first. */
  private void signByLabels() {
    for (int from = 0; from < readings.size(); from = readings.stepEnd(from)) {
      int to = readings.stepEnd(from);
      int direction = 0;
      for (int row = from; row < to && direction == 0; row++) {
        direction = label(row);
      }
      for (int row = from; row < to && direction != 0; row++) {
        direction = label(row) == 0 ? direction : label(row);
        current.set(row, 0 + direction * Math.abs(current.get(row)));
      }
    }
  }

  /** The direction by the row's state or, without one, by which counter rose. */
  private int label(int row) {
    int direction = readings.labels().directionOf(readings.value(Quantity.STATE, row));
    if (direction != 0 || row == 0 || !readings.continues(row)) {
      return direction;
    }
    boolean charged = rises(Quantity.CHARGE_CAPACITY, row);
    boolean discharged = rises(Quantity.DISCHARGE_CAPACITY, row);
    return charged == discharged || !readings.has(Quantity.CHARGE_CAPACITY) ? 0 : charged ? 1 : -1;
  }

  private boolean rises(Quantity counter, int row) {
    return Math.abs(readings.value(counter, row)) > Math.abs(readings.value(counter, row - 1));
  }

  /** A stretch in which the voltage shows nothing, such as a hold, goes the way of the last. */
  private void byVoltage() {
    int[] last = {1};
    new VoltageWitness(readings, levels)
        .stretches(
            (from, to, direction) -> {
              last[0] = direction == 0 ? last[0] : direction;
              for (int row = from; row < to; row++) {
                current.set(row, last[0] * Math.abs(current.get(row)));
              }
            });
  }
}
