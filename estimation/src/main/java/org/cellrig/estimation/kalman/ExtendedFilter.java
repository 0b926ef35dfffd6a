package org.cellrig.estimation.kalman;

import org.cellrig.estimation.Start;
import org.cellrig.estimation.model.CellModel;

/** Jiang et al., ACC 2024, Algorithm 2. */
final class ExtendedFilter extends JointFilter {
  static final String RECALCULATE = "recalculate-jacobian";

  private final Triple jacobian = new Triple();
  private final boolean recalculate;

  ExtendedFilter(CellModel model, Start start) {
    super(model, start, UNKNOWN_SOH);
    recalculate = start.choice(RECALCULATE, "on", "off").equals("on");
  }

  @Override
  double correct(double voltageV) {
    double innovationV = voltageV - linearize(jacobian);
    double variance = voltageVariance();
    belief.moveMean(jacobian, innovationV, variance);
    if (recalculate) {
      linearize(jacobian);
      belief.shrinkAlong(jacobian, variance);
    } else {
      belief.shrink();
    }
    return innovationV;
  }
}
