package org.cellrig.scheduler.internal.safety;

import static org.cellrig.scheduler.Words.quantity;

import org.cellrig.drivers.Reading;
import org.cellrig.drivers.Setpoint;
import org.cellrig.scheduler.internal.steps.Setpoints;
import org.jspecify.annotations.Nullable;

/** Checks that a driven channel does as it is told, and that its readings are alive. */
public final class ResponseWatch {
  private static final double TOLERANCE = 0.05;

  /** Current sensors are sized for the cell, so their noise scales with its 1C current. */
  private static final double NOISE_C_RATE = 0.01;

  private static final double STRAY_S = 5;
  private static final int STRAY_READINGS = 3;
  private static final double FROZEN_S = 10;

  /** The share of capacity over which a live counter, or the current of a hold, must move... */
  private static final double FROZEN_COUNTER_SHARE = 0.002;

  /** ...and a live voltage, even on the plateau of LFP read to a millivolt. */
  private static final double FROZEN_VOLTAGE_SHARE = 0.08;

  /** What is saved, to go on from after a restart. */
  public static final class State {
    double strayS;
    int strayReadings;
    double previousSetA;
    double voltageV = Double.NaN;
    double currentA;
    double counterAh = Double.NaN;
    double sameS;
    double sameAh;
    boolean frozen;
  }

  private final State state;
  private final double capacityAh;

  public ResponseWatch(State state, double capacityAh) {
    this.state = state;
    this.capacityAh = capacityAh;
  }

  /** The size of current that cannot be told from none. */
  public double noiseA() {
    return NOISE_C_RATE * capacityAh;
  }

  /** Whether the readings have stopped changing while charge moves. */
  public boolean frozen() {
    return state.frozen;
  }

  /** Whether this is the frozen reading once more, which tells nothing. */
  public boolean repeats(Reading reading) {
    return state.frozen
        && reading.voltageV() == state.voltageV
        && reading.currentA() == state.currentA
        && Double.compare(reading.counterAh(), state.counterAh) == 0;
  }

  /** For how long the voltage has read exactly the same. */
  public double sameS() {
    return state.sameS;
  }

  /**
   * Takes a reading made under this set-point.
   *
   * @return how the current strays from it, once it has for some seconds
   */
  public @Nullable String strays(double intervalS, Reading reading, Setpoint setpoint) {
    double setA = Setpoints.currentOf(setpoint);
    double boundV =
        setpoint instanceof Setpoint.Current current
            ? current.boundV()
            : setpoint instanceof Setpoint.Voltage hold ? hold.voltageV() : Double.NaN;
    boolean regulating =
        Math.signum(setA) * (boundV - reading.voltageV()) <= Setpoints.NEAR_BOUND_V;
    watchForFreezing(
        intervalS, reading, regulating ? Math.abs(reading.currentA()) : Math.abs(setA), regulating);
    // A profile may move on before the instrument has caught up with its last row.
    double lowA = Math.min(setA, state.previousSetA);
    double highA = Math.max(setA, state.previousSetA);
    state.previousSetA = setA;
    if (regulating) {
      lowA = setpoint instanceof Setpoint.Voltage ? -Math.abs(setA) : Math.min(lowA, 0);
      highA = setpoint instanceof Setpoint.Voltage ? Math.abs(setA) : Math.max(highA, 0);
    }
    double slackA = TOLERANCE * Math.abs(setA) + noiseA();
    if (state.frozen
        || (reading.currentA() >= lowA - slackA && reading.currentA() <= highA + slackA)) {
      forgive();
      return null;
    }
    state.strayS += intervalS;
    if (++state.strayReadings < STRAY_READINGS || state.strayS < STRAY_S) {
      return null;
    }
    double strayS = state.strayS;
    forgive();
    // Not even noise has moved the voltage: these may be old readings, and cannot be trusted.
    state.frozen = state.sameS >= strayS - intervalS;
    if (state.frozen && Math.abs(reading.currentA()) > noiseA()) {
      return null;
    }
    return "the current is "
        + quantity(reading.currentA(), "A")
        + " but should be "
        + quantity(setA, "A")
        + ": check the leads, the contacts and the instrument's range";
  }

  /** Gives the readings another chance, once a person has looked at the channel. */
  public void thaw() {
    state.frozen = false;
    state.sameS = 0;
    state.sameAh = 0;
  }

  /** Starts the count of stray readings afresh. */
  public void forgive() {
    state.strayS = 0;
    state.strayReadings = 0;
  }

  private void watchForFreezing(
      double intervalS, Reading reading, double flowingA, boolean regulating) {
    boolean counts = !Double.isNaN(reading.counterAh());
    boolean allStill =
        reading.currentA() == state.currentA && (!counts || reading.counterAh() == state.counterAh);
    state.currentA = reading.currentA();
    state.counterAh = reading.counterAh();
    if (reading.voltageV() != state.voltageV || ((regulating || state.frozen) && !allStill)) {
      state.voltageV = reading.voltageV();
      state.sameS = 0;
      state.sameAh = 0;
      state.frozen = false;
      return;
    }
    state.sameS += intervalS;
    state.sameAh += flowingA * intervalS / 3600;
    double share = allStill && (counts || regulating) ? FROZEN_COUNTER_SHARE : FROZEN_VOLTAGE_SHARE;
    state.frozen |= state.sameS >= FROZEN_S && state.sameAh >= share * capacityAh;
  }
}
