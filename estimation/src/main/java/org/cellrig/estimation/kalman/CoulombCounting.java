package org.cellrig.estimation.kalman;

import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.Start;
import org.cellrig.estimation.model.CellModel;

/**
 * Cui et al. 2022, eq. 3: a filter that only predicts. Its states are SOC and the given SOH, whose
 * uncertainty spreads into SOC as charge moves.
 */
final class CoulombCounting extends Filter {

  CoulombCounting(CellModel model, Start start) {
    super(model, start, new Estimate.Value(1, UNKNOWN_SOH.sigma()));
  }

  @Override
  void begin(Estimate.Value soc, Estimate.Value soh, boolean cold) {
    belief.mean.set(soc.mean(), soh.mean(), 0);
    belief.spread(soc.sigma(), soh.sigma(), 0);
  }

  @Override
  void predict(double stepS, double movedAs) {
    double capacityAs = soh() * cell.newCapacityAs;
    double socPerSoh = -movedAs / capacityAs / soh();
    belief.mean.a += movedAs / capacityAs;
    belief.aa += socPerSoh * (2 * belief.ab + socPerSoh * belief.bb);
    belief.ab += socPerSoh * belief.bb;
    belief.disturb(noise.currentVariance, stepS / capacityAs, 0, 0);
  }

  @Override
  double correct(double voltageV) {
    return 0;
  }

  @Override
  void widen(double socSigma) {
    belief.aa += socSigma * socSigma;
  }

  @Override
  double soc() {
    return belief.mean.a;
  }

  @Override
  double soh() {
    return belief.mean.b;
  }

  @Override
  Estimate answer() {
    return Estimate.ofSoc(soc(), Math.sqrt(belief.variance(1, 0, 0)));
  }
}
