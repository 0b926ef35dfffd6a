package org.cellrig.estimation.kalman;

import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.Start;
import org.cellrig.estimation.model.CellModel;

/**
 * Cui et al. 2022, eq. 13: the plain EKF, which is the joint one with its capacity taken as exact.
 */
final class SocFilter extends JointFilter {
  private final Triple jacobian = new Triple();

  /** The RC voltage that a charge has left at the first sample, or NaN. */
  private final double leftV;

  SocFilter(CellModel model, Start start, double leftV) {
    super(model, start, new Estimate.Value(1, 0));
    this.leftV = leftV;
  }

  @Override
  void begin(Estimate.Value soc, Estimate.Value soh, boolean cold) {
    super.begin(soc, new Estimate.Value(soh.mean(), 0), cold);
    if (!cold && !Double.isNaN(leftV)) {
      cell.putOnChargeCurve();
      belief.mean.c = leftV;
    }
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
