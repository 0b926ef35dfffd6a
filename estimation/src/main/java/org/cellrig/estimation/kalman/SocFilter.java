package org.cellrig.estimation.kalman;

import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.Start;
import org.cellrig.estimation.model.CellModel;

/**
 * Cui et al. 2022, eq. 13: the plain EKF, which is the joint one with its capacity taken as exact.
 */
final class SocFilter extends JointFilter {
  private final Triple jacobian = new Triple();

  SocFilter(CellModel model, Start start) {
    super(model, start, new Estimate.Value(1, 0));
  }

  @Override
  void begin(Estimate.Value soc, Estimate.Value soh, boolean cold) {
    super.begin(soc, new Estimate.Value(soh.mean(), 0), cold);
  }

  @Override
  double correct(double voltageV) {
    double innovationV = voltageV - linearize(jacobian);
    belief.moveMean(jacobian, innovationV, voltageVariance());
    belief.shrink();
    return innovationV;
  }

  @Override
  Estimate answer() {
    return Estimate.ofSoc(soc(), Math.sqrt(belief.variance(1, 0, 0)) / belief.mean.b);
  }
}
