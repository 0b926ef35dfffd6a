package org.cellrig.estimation.internal.learning;

import java.util.ArrayList;
import java.util.List;
import org.cellrig.estimation.model.ErrorModel;

/** Some bins of a training trace, with the mean error that was learned without its cell. */
record Excerpt(TrainingTrace trace, List<TrainingTrace.Step> steps, ErrorModel unseen) {
  /** Errors are learned where cells work: off the knees, and not long past the end of life. */
  static final double LOWEST_SOC = 0.08;

  static final double LOWEST_SOH = 0.78;

  private static final double HIGHEST_SOC = 0.97;

  /** The unbroken parts of a trace that lie in that range. */
  static List<Excerpt> working(TrainingTrace trace, ErrorModel unseen) {
    Excerpt whole = new Excerpt(trace, trace.steps(), unseen);
    List<Excerpt> parts = new ArrayList<>();
    int size = trace.steps().size();
    int from = 0;
    for (int k = 0; k <= size && trace.soh() >= LOWEST_SOH; k++) {
      if (k == size || whole.soc(k) < LOWEST_SOC || whole.soc(k) > HIGHEST_SOC) {
        if (k > from) {
          parts.add(whole.part(from, k));
        }
        from = k + 1;
      }
    }
    return parts;
  }

  Excerpt part(int from, int to) {
    return new Excerpt(trace, steps.subList(from, to), unseen);
  }

  /** The first bin by which this share of the new capacity has moved since another, or -1. */
  int reach(int first, double moved) {
    for (int k = first; k < steps.size(); k++) {
      if (Math.abs(soc(k) - soc(first)) * trace.soh() >= moved) {
        return k;
      }
    }
    return -1;
  }

  private double soc(int k) {
    return steps.get(k).soc();
  }
}
