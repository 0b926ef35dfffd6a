package org.cellrig.estimation.internal.voltage;

import org.cellrig.estimation.model.ErrorModel;
import org.cellrig.estimation.model.ErrorModel.Experience;

/**
 * What was learned holds at the loads, temperatures and ages that it was learned at. As a cell
 * leaves those, this moves the sigmas back to their defaults.
 */
public final class Novelty {
  public static final int SOC_BANDS = 10;
  public static final int STEPS_PER_C_RATE = 20;

  /** How unsure the change of resistance with a degree is, as a share of it. */
  private static final double RESISTANCE_PER_C = 0.015;

  /** Sensors and self-heating differ by this much between like tests. */
  private static final double SLACK_C = 3;

  /** This far from any C-rate in training, nothing learned about the spread is kept. */
  private static final double REACH_RATE = 0.3;

  /** The same for an SOH below any in training. */
  private static final double REACH_SOH = 0.1;

  private final Experience seen;
  private final double sohLow;
  private final double[] learned;
  private double novelty;
  private double untriedLoad;
  private double beyondC;

  public Novelty(ErrorModel errors) {
    seen = errors.experience();
    sohLow = errors.sohLow();
    learned = ErrorSource.sigmas(errors.sigmas());
  }

  /**
   * Takes in the next bin. Novelty rises at once, and fades as charge moves.
   *
   * @param moved since the bin before, as a share of the capacity
   */
  public void observe(double soc, double soh, Bin bin, double capacityAh, double moved) {
    double untried = 0;
    for (int side = -1; side <= 1; side++) {
      untried = Math.max(untried, untriedRate(soc, rate(bin, side, capacityAh)));
    }
    double temperatureC = bin.temperatureC();
    double outsideC = Math.max(seen.coldC() - temperatureC, temperatureC - seen.hotC()) - SLACK_C;
    beyondC = outsideC > 0 ? outsideC : 0;
    double older = Math.max(0, sohLow - soh);
    double load = Math.min(1, untried / REACH_RATE + beyondC / (2 * SLACK_C));
    double now = Math.min(1, load + older / REACH_SOH);
    untriedLoad = Math.max(load, untriedLoad * Math.exp(-Math.abs(moved)));
    novelty = Math.max(now, novelty * Math.exp(-Math.abs(moved)));
  }

  /** From 0 at a rate and temperature that were trained on, to 1 far from any. */
  public double untriedLoad() {
    return untriedLoad;
  }

  public double sigma(ErrorSource source) {
    double known = learned[source.ordinal()];
    double sigma = known * Math.pow(Math.max(1, source.defaultSigma / known), novelty);
    return source == ErrorSource.RESISTANCE ? Math.hypot(sigma, RESISTANCE_PER_C * beyondC) : sigma;
  }

  /** The mean C-rate over minutes, or on either side of it, how far the load has been swinging. */
  public static double rate(Bin bin, int side, double capacityAh) {
    return (bin.laggedA() + side * bin.unsettledA()) / capacityAh;
  }

  private double untriedRate(double soc, double rate) {
    int bands = seen.ratesBySoc().size();
    double nearest = REACH_RATE + 1;
    int own = band(soc, bands);
    for (int band = Math.max(0, own - 1); band < Math.min(bands, own + 2); band++) {
      for (double known : seen.ratesBySoc().get(band)) {
        nearest = Math.min(nearest, Math.abs(rate - known));
      }
    }
    return Math.max(0, nearest - 1.0 / STEPS_PER_C_RATE);
  }

  public static int band(double soc, int bands) {
    return Math.max(0, Math.min(bands - 1, (int) (soc * bands)));
  }
}
