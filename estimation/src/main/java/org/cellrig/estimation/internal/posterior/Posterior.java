package org.cellrig.estimation.internal.posterior;

import static org.cellrig.estimation.internal.posterior.Hypothesis.SOC;
import static org.cellrig.estimation.internal.posterior.Hypothesis.SOH;

import java.util.List;
import org.cellrig.estimation.Estimate;

/** The mean and covariance of SOC and SOH at the last bin, from which counting carries on. */
public record Posterior(
    double soc,
    double soh,
    double socVariance,
    double covariance,
    double sohVariance,
    double chargeAh,
    double capacityAh) {
  /**
   * The same errors come back on every cycle, so no length of record averages them away. Nor does a
   * capacity test repeat much better than this.
   */
  private static final double SOC_FLOOR = 0.003;

  private static final double SOH_FLOOR = 0.005;

  public static Posterior of(
      List<Hypothesis> hypotheses, double freedom, double chargeAh, double capacityAh) {
    double[] origin = hypotheses.get(0).mean;
    double total = 0;
    double soc = 0;
    double soh = 0;
    double socSquare = 0;
    double product = 0;
    double sohSquare = 0;
    for (Hypothesis hypothesis : hypotheses) {
      double weight = Math.exp(hypothesis.logWeight);
      double socOff = hypothesis.mean[SOC] - origin[SOC];
      double sohOff = hypothesis.mean[SOH] - origin[SOH];
      double widening = hypothesis.widening(freedom);
      total += weight;
      soc += weight * socOff;
      soh += weight * sohOff;
      socSquare += weight * (socOff * socOff + widening * hypothesis.covariance(SOC, SOC));
      product += weight * (socOff * sohOff + widening * hypothesis.covariance(SOH, SOC));
      sohSquare += weight * (sohOff * sohOff + widening * hypothesis.covariance(SOH, SOH));
    }
    soc /= total;
    soh /= total;
    return new Posterior(
        origin[SOC] + soc,
        origin[SOH] + soh,
        socSquare / total - soc * soc,
        product / total - soc * soh,
        sohSquare / total - soh * soh,
        chargeAh,
        capacityAh);
  }

  /** With another belief in SOH, which SOC follows as far as the two are correlated. */
  Posterior given(Estimate.Value newSoh) {
    double slope = Math.max(-1, Math.min(1, covariance / (sohVariance + SOH_FLOOR * SOH_FLOOR)));
    double variance = newSoh.sigma() * newSoh.sigma();
    double ownVariance = socVariance + slope * (slope * sohVariance - 2 * covariance);
    return new Posterior(
        soc + slope * (newSoh.mean() - soh),
        newSoh.mean(),
        ownVariance + slope * slope * variance,
        slope * variance,
        variance,
        chargeAh,
        capacityAh);
  }

  /** SOC once the net charge has come to {@code nowAh}, with its sigma times {@code scale}. */
  public Estimate.Value soc(double nowAh, double scale) {
    double change = (nowAh - chargeAh) / (capacityAh * soh);
    double perSoh = -change / soh;
    double variance = socVariance + perSoh * (2 * covariance + perSoh * sohVariance);
    return new Estimate.Value(
        Math.max(0, Math.min(1, soc + change)),
        scale * Math.sqrt(Math.max(0, variance) + SOC_FLOOR * SOC_FLOOR));
  }

  public Estimate.Value soh(double scale) {
    return new Estimate.Value(
        soh, scale * Math.sqrt(Math.max(0, sohVariance) + SOH_FLOOR * SOH_FLOOR));
  }
}
