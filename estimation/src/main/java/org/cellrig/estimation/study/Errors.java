package org.cellrig.estimation.study;

import org.cellrig.estimation.Estimate;
import org.jspecify.annotations.Nullable;

/** Running totals of one quantity's errors. With nothing to go on, each figure is NaN. */
final class Errors {
  private int answered;
  private int declined;
  private int covered;
  private double squares;
  private double sizes;
  private double largest;

  void add(Estimate.@Nullable Value estimate, double truth) {
    if (estimate == null) {
      declined++;
      return;
    }
    double size = Math.abs(estimate.mean() - truth);
    answered++;
    covered += size <= 2 * estimate.sigma() ? 1 : 0;
    squares += size * size;
    sizes += size;
    largest = Math.max(largest, size);
  }

  int cases() {
    return answered + declined;
  }

  int declined() {
    return declined;
  }

  double rmse() {
    return Math.sqrt(squares / answered);
  }

  double meanAbsolute() {
    return sizes / answered;
  }

  double largest() {
    return answered == 0 ? Double.NaN : largest;
  }

  /** The share of truths inside two sigma. */
  double coverage() {
    return (double) covered / answered;
  }
}
