package org.cellrig.protocols;

/** What a step applies to the cell. Positive current and power charge. */
public sealed interface Drive {
  /** No current. */
  record Rest() implements Drive {}

  /** Constant current. */
  record Current(double currentA) implements Drive {}

  /** Constant current up to the cut-off in its direction, then that voltage held (CC-CV). */
  record CurrentThenHold(double currentA) implements Drive {}

  /** Constant voltage. */
  record Voltage(double voltageV) implements Drive {}

  /** Constant power. */
  record Power(double powerW) implements Drive {}

  /** Discharge into a constant load. */
  record Resistance(double resistanceOhm) implements Drive {}

  /**
   * A table of currents or powers, repeated until the step ends. Value {@code k} holds from {@code
   * timesS[k]} to {@code timesS[k + 1]}, so there is one more time than values, and the first is 0.
   *
   * @param inWatts whether the values are watts rather than amperes
   */
  record Profile(double[] timesS, double[] values, boolean inWatts) implements Drive {}
}
