package org.cellrig.estimation;

import org.jspecify.annotations.Nullable;

/** An estimator's answer at one moment. SOC and SOH are fractions, and never NaN. */
public record Estimate(@Nullable Value soc, @Nullable Value soh, @Nullable String declined) {
  /** A figure with its standard deviation. */
  public record Value(double mean, double sigma) {
    public Value {
      if (!Double.isFinite(mean) || !Double.isFinite(sigma) || sigma < 0) {
        throw new IllegalArgumentException("not an estimate: " + mean + " +- " + sigma);
      }
    }
  }

  public static Estimate of(double soc, double socSigma, double soh, double sohSigma) {
    return new Estimate(new Value(soc, socSigma), new Value(soh, sohSigma), null);
  }

  /** The answer of a method that does not estimate SOH. */
  public static Estimate ofSoc(double soc, double socSigma) {
    return new Estimate(new Value(soc, socSigma), null, null);
  }

  /** No answer, and why. */
  public static Estimate decline(String reason) {
    return new Estimate(null, null, reason);
  }
}
