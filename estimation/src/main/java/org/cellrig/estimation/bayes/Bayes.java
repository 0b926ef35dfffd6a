package org.cellrig.estimation.bayes;

import org.cellrig.estimation.Estimator;
import org.cellrig.estimation.EstimatorFactory;
import org.cellrig.estimation.Start;
import org.cellrig.estimation.model.CellModel;

/** The {@code bayes} estimator. It has no options: its settings are learned by the fit. */
public final class Bayes implements EstimatorFactory {
  @Override
  public String name() {
    return "bayes";
  }

  @Override
  public Estimator create(CellModel model, Start start) {
    return new BayesEstimator(model, start);
  }
}
