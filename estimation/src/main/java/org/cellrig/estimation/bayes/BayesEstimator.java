package org.cellrig.estimation.bayes;

import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.Estimator;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.Start;
import org.cellrig.estimation.model.CellModel;
import org.cellrig.estimation.signal.ChargeCounter;
import org.jspecify.annotations.Nullable;

/** Counts charge on every sample, and hands each finished bin to the bank. */
final class BayesEstimator implements Estimator {
  /** The weight of a sample that spans no time. */
  private static final double INSTANT_S = 1e-3;

  private final CellModel model;
  private final double capacityAh;
  private final ChargeCounter counter = new ChargeCounter();
  private final Binner binner;
  private Prior prior;
  private @Nullable Bank bank;
  private double lastTimeS;

  BayesEstimator(CellModel model, Start start) {
    this.model = model;
    capacityAh = start.newCapacityAh();
    binner = new Binner(capacityAh);
    prior = Prior.of(model.errors(), start.soc(), start.soh());
  }

  @Override
  public void accept(Sample sample) {
    if (!Double.isFinite(sample.timeS() + sample.currentA() + sample.voltageV())) {
      return;
    }
    double movedAh = counter.next(sample);
    double stepS = Math.max(0, sample.timeS() - lastTimeS);
    lastTimeS = sample.timeS();
    if (bank != null && counter.missed()) {
      // Charge may have moved unseen, which leaves SOC unknown but SOH as it was.
      prior = Prior.of(model.errors(), null, estimate().soh());
      bank = null;
    }
    if (bank == null) {
      binner.begin(sample.currentA());
      stepS = 0;
    } else if (sample.afterGap()) {
      binner.skip(stepS, movedAh);
      stepS = 0;
    } else {
      binner.advance(stepS, movedAh);
    }
    binner.observe(
        Math.max(INSTANT_S, stepS),
        sample.voltageV(),
        sample.currentA(),
        sample.knownTemperatureC());
    if (binner.isFull()) {
      if (bank == null) {
        bank = new Bank(model, model.errors(), capacityAh, prior, binner.close());
      } else {
        bank.update(binner.close());
      }
      binner.tune(bank.circuit());
    }
  }

  @Override
  public Estimate estimate() {
    if (bank == null) {
      return Estimate.decline("no samples yet");
    }
    Posterior posterior = bank.posterior();
    return new Estimate(
        posterior.soc(binner.chargeAh(), model.errors().socScale()),
        posterior.soh(model.errors().sohScale()),
        null);
  }
}
