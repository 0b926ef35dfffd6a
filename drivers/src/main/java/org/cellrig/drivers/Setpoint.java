package org.cellrig.drivers;

/** What a driven channel is to do. Each form is bounded, so it stays safe if the host dies. */
public sealed interface Setpoint {
  /** No current, with the voltage still measured. */
  record Rest() implements Setpoint {}

  /**
   * A current (positive charges) that tapers rather than take the cell past {@code boundV}. It
   * never reverses, even if the cell is already beyond that voltage.
   */
  record Current(double currentA, double boundV) implements Setpoint {}

  /** A voltage, held with at most {@code boundA}, whose sign is the direction expected. */
  record Voltage(double voltageV, double boundA) implements Setpoint {}
}
