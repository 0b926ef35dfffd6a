package org.cellrig.estimation.validation;

import java.util.List;

/**
 * One estimator's results over some cases. The errors are of those that it answered.
 *
 * @param baselineSohRmse of always answering the training cells' mean SOH, over all the cases
 */
public record Score(int cases, int declined, Errors soc, Errors soh, double baselineSohRmse) {
  public static Score of(List<Outcome> outcomes) {
    double baseline =
        outcomes.stream()
            .mapToDouble(outcome -> outcome.on().baselineSoh() - outcome.on().soh())
            .map(error -> error * error)
            .average()
            .orElse(Double.NaN);
    return new Score(
        outcomes.size(),
        (int) outcomes.stream().filter(Outcome::declined).count(),
        Errors.pooled(outcomes.stream().map(Outcome::soc).toList()),
        Errors.pooled(outcomes.stream().map(Outcome::soh).toList()),
        Math.sqrt(baseline));
  }

  /** Whether it gave SOH, and did no better than always answering the training cells' mean. */
  public boolean noBetterThanMeanSoh() {
    return soh.rmse() >= baselineSohRmse;
  }
}
