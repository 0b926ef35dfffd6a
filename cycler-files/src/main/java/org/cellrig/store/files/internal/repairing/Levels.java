package org.cellrig.store.files.internal.repairing;

import org.cellrig.store.files.internal.readings.Column;
import org.cellrig.store.files.internal.readings.Quantity;
import org.cellrig.store.files.internal.readings.Readings;

/**
 * The scale of a file's current and voltage.
 *
 * @param restA below this the cell is at rest: the noise, within 0.1 to 2 % of the largest current
 */
public record Levels(double mostA, double restA, double leastV, double mostV) {
  /** How far from its limit a poorly regulated hold lets the voltage go. */
  private static final double HOLD_V = 0.05;

  public static Levels of(Readings readings) {
    Column current = readings.get(Quantity.CURRENT);
    Column voltage = readings.get(Quantity.VOLTAGE);
    double mostA = 0;
    double leastV = voltage.get(0);
    double mostV = leastV;
    for (int row = 0; row < readings.size(); row++) {
      leastV = Math.min(leastV, voltage.get(row));
      mostV = Math.max(mostV, voltage.get(row));
      mostA = Math.max(mostA, Math.abs(current.get(row)));
    }
    double ceilingA = 0.02 * mostA;
    double sumA = 0;
    int count = 1;
    for (int row = 1; row < readings.size(); row++) {
      double changeA = Math.abs(current.get(row) - current.get(row - 1));
      if (changeA < ceilingA) {
        sumA += changeA;
        count++;
      }
    }
    return new Levels(
        mostA, Math.max(0.001 * mostA, Math.min(ceilingA, 4 * sumA / count)), leastV, mostV);
  }

  /** Whether a current pushes against the highest or the lowest voltage, as it does in a hold. */
  boolean isAtLimit(double currentA, double voltageV) {
    double nearV = Math.min(HOLD_V, 0.1 * (mostV - leastV));
    return currentA > restA
        ? voltageV > mostV - nearV
        : currentA < -restA && voltageV < leastV + nearV;
  }

  /** 1 for a charge, -1 for a discharge and 0 for a rest. */
  public int direction(double currentA) {
    return currentA > restA ? 1 : currentA < -restA ? -1 : 0;
  }

  /** Whether the current has been switched, as opposed to drifting or being noisy. */
  boolean jumps(double beforeA, double currentA) {
    double largerA = Math.max(Math.abs(beforeA), Math.abs(currentA));
    return Math.abs(currentA - beforeA) > Math.max(3 * restA, 0.15 * largerA);
  }
}
