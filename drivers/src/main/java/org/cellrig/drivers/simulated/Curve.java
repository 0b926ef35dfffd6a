package org.cellrig.drivers.simulated;

import java.util.function.DoubleUnaryOperator;

/** A function tabulated for speed. Beyond its range it goes on in a straight line. */
final class Curve {
  private final double from;
  private final double pointsPerUnit;
  private final double[] values;

  Curve(double from, double to, int intervals, DoubleUnaryOperator function) {
    this.from = from;
    pointsPerUnit = intervals / (to - from);
    values = new double[intervals + 1];
    for (int i = 0; i <= intervals; i++) {
      values[i] = function.applyAsDouble(from + i / pointsPerUnit);
    }
  }

  /** A function of an electrode's lithium fraction, which a particle's surface can overshoot. */
  static Curve byFraction(DoubleUnaryOperator function) {
    return new Curve(-0.25, 1.25, 768, function);
  }

  double at(double argument) {
    double position = (argument - from) * pointsPerUnit;
    int i = Math.max(0, Math.min(values.length - 2, (int) position));
    return values[i] + (position - i) * (values[i + 1] - values[i]);
  }
}
