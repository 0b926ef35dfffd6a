package org.cellrig.estimation.bayes;

import java.util.List;
import org.cellrig.estimation.internal.learning.ErrorFit;
import org.cellrig.estimation.model.CellModel;
import org.cellrig.estimation.model.ErrorModel;
import org.cellrig.estimation.signal.Assessment;

/** Learns a circuit's {@link ErrorModel} from the checkups that it was fitted on. */
public final class Learner {
  private Learner() {}

  public static ErrorModel learn(CellModel circuit, List<Assessment> checkups) {
    return ErrorFit.of(circuit, checkups);
  }
}
