package org.cellrig.estimation.study;

import java.util.ArrayList;
import java.util.List;

/** A current to simulate, step by step. Positive charges. */
public record Profile(List<Step> steps) {
  public Profile {
    steps = List.copyOf(steps);
  }

  /** One sample's worth of constant current. */
  public record Step(double durationS, double currentA) {}

  /** Pairs of whole seconds and amperes, sampled at 1 Hz. */
  static Profile holding(double... secondsAndAmperes) {
    List<Step> steps = new ArrayList<>();
    for (int k = 0; k < secondsAndAmperes.length; k += 2) {
      for (int second = 0; second < secondsAndAmperes[k]; second++) {
        steps.add(new Step(1, secondsAndAmperes[k + 1]));
      }
    }
    return new Profile(steps);
  }

  double rmsA() {
    double squares = steps.stream().mapToDouble(s -> s.currentA * s.currentA * s.durationS).sum();
    return Math.sqrt(squares / steps.stream().mapToDouble(Step::durationS).sum());
  }
}
