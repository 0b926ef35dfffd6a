package org.cellrig.estimation.validation;

import java.util.List;
import org.cellrig.estimation.Estimate;
import org.jspecify.annotations.Nullable;

/**
 * Estimate less truth, summed up. All are NaN where there was no estimate.
 *
 * @param largest in magnitude
 * @param coverage the share of truths within two sigma
 * @param sigma the root mean square of the stated sigmas
 */
public record Errors(double rmse, double mean, double largest, double coverage, double sigma) {
  static final Errors NONE = new Tally().errors();

  /** Several cases together, each counting once however many samples it has. */
  static Errors pooled(List<Errors> cases) {
    Tally tally = new Tally();
    for (Errors one : cases) {
      if (!Double.isNaN(one.rmse)) {
        tally.add(one.rmse, one.mean, one.largest, one.coverage, one.sigma);
      }
    }
    return tally.errors();
  }

  /** Running sums. */
  static final class Tally {
    private int count;
    private double squares;
    private double sum;
    private double largest = Double.NaN;
    private double covered;
    private double variances;

    void add(Estimate.@Nullable Value estimate, double truth) {
      if (estimate != null) {
        double error = estimate.mean() - truth;
        double size = Math.abs(error);
        add(size, error, size, size <= 2 * estimate.sigma() ? 1 : 0, estimate.sigma());
      }
    }

    private void add(double rmse, double mean, double worst, double coverage, double sigma) {
      largest = count++ == 0 ? worst : Math.max(largest, worst);
      squares += rmse * rmse;
      sum += mean;
      covered += coverage;
      variances += sigma * sigma;
    }

    Errors errors() {
      return new Errors(
          Math.sqrt(squares / count),
          sum / count,
          largest,
          covered / count,
          Math.sqrt(variances / count));
    }
  }
}
