package org.cellrig.protocols;

/** A condition that ends a step or a loop. */
public sealed interface End {
  /** This much time has passed. */
  record Time(double durationS) implements End {}

  /** The voltage has risen to this. */
  record VoltageAbove(double voltageV) implements End {}

  /** The voltage has fallen to this. */
  record VoltageBelow(double voltageV) implements End {}

  /** The size of the current has fallen to this. */
  record CurrentBelow(double currentA) implements End {}

  /** This much net charge has moved, in either direction. */
  record ChargeMoved(double chargeAh) implements End {}

  /** This fraction of the capacity last measured has moved, in either direction. */
  record SocMoved(double fraction) implements End {}

  /** SOC, counted from the last time that the cell was full or empty, has risen to this. */
  record SocAbove(double soc) implements End {}

  /** SOC, counted from the last time that the cell was full or empty, has fallen to this. */
  record SocBelow(double soc) implements End {}

  /** The upper cut-off is reached; in a step that holds it, the current has also tapered. */
  record Full() implements End {}

  /** The lower cut-off is reached; in a step that holds it, the current has also tapered. */
  record Empty() implements End {}

  /**
   * A person has resumed the cell. It ends a rest whose sentence says what that person is to do.
   */
  record Resumed() implements End {}
}
