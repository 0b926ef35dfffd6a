package org.cellrig.drivers.simulated;

/** A quantity that approaches its target exponentially. */
final class Lag {
  private final double timeConstantS;
  private double decay;
  private double value;

  Lag(double timeConstantS) {
    this.timeConstantS = timeConstantS;
  }

  /** Sets the length of the steps to come. A cold cell passes less of its time in each. */
  void stepBy(double stepS) {
    decay = StrictMath.exp(-stepS / timeConstantS);
  }

  void approach(double target) {
    double gap = (value - target) * decay;
    // A long rest would otherwise end in subnormal numbers, which are a hundred times slower.
    value = Math.abs(gap) < 1e-15 ? target : target + gap;
  }

  double value() {
    return value;
  }

  void set(double newValue) {
    value = newValue;
  }
}
