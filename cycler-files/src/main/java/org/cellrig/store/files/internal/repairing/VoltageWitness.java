package org.cellrig.store.files.internal.repairing;

import org.cellrig.store.files.internal.readings.Column;
import org.cellrig.store.files.internal.readings.Quantity;
import org.cellrig.store.files.internal.readings.Readings;

/**
 * What the voltage says of the current's sign. It steps the way that the current does, and under a
 * steady current it rises on charge and falls on discharge.
 */
final class VoltageWitness {
  private static final double STEP_V = 0.003;
  private static final double TURN_V = 0.02;
  private static final double DRIFT_V = 0.05;
  private static final double RECOVERY_V = 0.25;
  private static final double SETTLING_S = 60;

  private final Readings readings;
  private final Levels levels;
  private final Column time;
  private final Column measured;
  private final Column current;
  private int stepsFor;
  private int stepsAgainst;
  private double positive;
  private double negative;
  private double agreeing;
  private double opposing;

  /** What to make of the sign. */
  enum Verdict {
    RIGHT,
    OPPOSITE,
    MISSING,
    DOUBTFUL
  }

  /** Hears of rows {@code from} to {@code to - 1}, and which way the voltage says they flowed. */
  interface Listener {
    void stretch(int from, int to, int direction);
  }

  VoltageWitness(Readings readings, Levels levels) {
    this.readings = readings;
    this.levels = levels;
    time = readings.get(Quantity.TIME);
    measured = readings.get(Quantity.VOLTAGE);
    current = readings.get(Quantity.CURRENT);
  }

  /** A voltage of exactly 0 was not measured, and is no evidence. */
  private double voltageV(int row) {
    double voltageV = measured.get(row);
    return voltageV == 0 ? Double.NaN : voltageV;
  }

  Verdict verdict() {
    countSteps();
    stretches(this::weigh);
    double total = positive + negative;
    double decided = agreeing + opposing;
    boolean stepsAgree = stepsFor >= 20 && stepsFor > 9 * stepsAgainst;
    boolean stepsOppose = stepsAgainst >= 20 && stepsAgainst > 9 * stepsFor;
    if (stepsAgree && opposing <= 0.2 * total) {
      return Verdict.RIGHT;
    }
    if (stepsOppose && agreeing <= 0.2 * total) {
      return Verdict.OPPOSITE;
    }
    if (opposing <= 0.01 * total) {
      return stepsAgainst >= 10 && 2 * stepsAgainst > stepsFor ? Verdict.DOUBTFUL : Verdict.RIGHT;
    }
    if (Math.min(positive, negative) > 0.001 * total) {
      boolean opposite = opposing > 0.75 * decided && stepsAgainst >= stepsFor;
      return opposite
          ? Verdict.OPPOSITE
          : opposing > 0.25 * total ? Verdict.DOUBTFUL : Verdict.RIGHT;
    }
    if (agreeing > 0.002 * total) {
      return Verdict.MISSING;
    }
    return opposing > 0.25 * total && stepsAgainst >= stepsFor
        ? Verdict.OPPOSITE
        : Verdict.DOUBTFUL;
  }

  private void countSteps() {
    for (int row = 1; row < readings.size(); row++) {
      double changeA = current.get(row) - current.get(row - 1);
      if (Math.abs(changeA) > 0.1 * levels.mostA() && !readings.gaps().get(row)) {
        // The voltage may be a row behind the current.
        boolean holds =
            row + 1 < readings.size() && !levels.jumps(current.get(row), current.get(row + 1));
        double changeV = voltageV(holds ? row + 1 : row) - voltageV(row - 1);
        if (Math.abs(changeV) > STEP_V) {
          stepsFor += changeV * changeA > 0 ? 1 : 0;
          stepsAgainst += changeV * changeA < 0 ? 1 : 0;
        }
      }
    }
  }

  private void weigh(int from, int to, int direction) {
    double charge = 0;
    for (int row = from + 1; row < to; row++) {
      charge += current.get(row) * (time.get(row) - time.get(row - 1));
    }
    positive += Math.max(0, charge);
    negative += Math.max(0, -charge);
    agreeing += Math.max(0, charge * direction);
    opposing += Math.max(0, -charge * direction);
  }

  /** Goes through the stretches of steady current. The direction is 0 where nothing shows it. */
  void stretches(Listener listener) {
    int rested = -1;
    for (int from = 0; from < readings.size(); ) {
      int to = from + 1;
      if (levels.direction(current.get(from)) == 0) {
        rested = from;
      } else {
        while (to < readings.size() && goesOn(to)) {
          to++;
        }
        listener.stretch(from, to, direction(rested, from, to));
      }
      from = to;
    }
  }

  private boolean goesOn(int row) {
    double beforeA = current.get(row - 1);
    double currentA = current.get(row);
    if (!readings.continues(row) || levels.direction(currentA) != levels.direction(beforeA)) {
      return false;
    }
    double changeV = voltageV(row) - voltageV(row - 1);
    if (Math.abs(changeV) < STEP_V) {
      return true;
    }
    if (levels.jumps(beforeA, currentA)) {
      return false;
    }
    // A current without a sign can turn round and keep its size; the voltage then leaps back.
    return Math.abs(changeV) < TURN_V
        || row < 2
        || row + 1 == readings.size()
        || changeV * (voltageV(row - 1) - voltageV(row - 2)) > 0
        || Math.abs(changeV) < 1.5 * Math.abs(voltageV(row + 1) - voltageV(row));
  }

  private int direction(int rested, int from, int to) {
    double endV = voltageV(to - 1);
    double lengthS = time.get(to - 1) - time.get(from);
    double driftV = endV - voltageV(from + (to - from) / 5);
    // After a larger current, the voltage may recover against a smaller one that flows on.
    boolean eased = from > 0 && Math.abs(current.get(from - 1)) > 1.2 * Math.abs(current.get(from));
    double leastV = eased ? RECOVERY_V : DRIFT_V;
    if (lengthS >= SETTLING_S && Math.abs(driftV) > leastV && rested != from - 1) {
      return (int) Math.signum(driftV);
    }
    boolean recent =
        rested >= 0 && (rested == from - 1 || time.get(from) - time.get(rested) < SETTLING_S);
    if (recent && Math.abs(endV - voltageV(rested)) > STEP_V) {
      return (int) Math.signum(endV - voltageV(rested));
    }
    if ((lengthS >= SETTLING_S || from == 0) && Math.abs(driftV) > leastV) {
      return (int) Math.signum(driftV);
    }
    return rested < 0 ? relaxation(to) : 0;
  }

  /** In a rest, the voltage goes back from where the current had pushed it. */
  private int relaxation(int from) {
    int row = from;
    while (row < readings.size()
        && levels.direction(current.get(row)) == 0
        && time.get(row) - time.get(from) < SETTLING_S) {
      row++;
    }
    double fallV = voltageV(from - 1) - voltageV(row - 1);
    return Math.abs(fallV) > TURN_V ? (int) Math.signum(fallV) : 0;
  }
}
