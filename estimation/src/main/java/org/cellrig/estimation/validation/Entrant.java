package org.cellrig.estimation.validation;

import java.util.List;
import org.cellrig.estimation.Estimator;
import org.cellrig.estimation.Start;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.signal.Findings;

/** An estimator to score that has no name on the class path, or that learns from each fold. */
public interface Entrant {
  /** Its name in the results. */
  String name();

  /**
   * Prepares for one fold. Folds run at the same time, each on one thread.
   *
   * @param training the checkups that the model was fitted on; none if the model was given
   */
  Trained train(FittedModel model, List<Findings> training);

  /** Makes an estimator for each of a fold's cases in turn, and is closed after the last. */
  interface Trained extends AutoCloseable {
    Estimator start(Start start);

    @Override
    default void close() {}
  }
}
