package org.cellrig.estimation.bayes;

import java.util.Locale;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.Estimator;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.Start;
import org.cellrig.estimation.internal.belief.Belief;
import org.cellrig.estimation.internal.posterior.Bank;
import org.cellrig.estimation.internal.posterior.Posterior;
import org.cellrig.estimation.internal.posterior.Prior;
import org.cellrig.estimation.internal.voltage.Bin;
import org.cellrig.estimation.internal.voltage.Binner;
import org.cellrig.estimation.internal.voltage.Jitter;
import org.cellrig.estimation.model.CellModel;
import org.cellrig.estimation.signal.ChargeCounter;
import org.jspecify.annotations.Nullable;

/** Counts charge on every sample, and hands each finished bin to the bank. */
final class BayesEstimator implements Estimator, Belief.Holder {
  /** The weight of a sample that spans no time. */
  private static final double INSTANT_S = 1e-3;

  /** In volts or as a C-rate: a reading this large is a logger's overflow marker. */
  private static final double ABSURD = 1e3;

  /** An answer this uncertain is no answer. */
  private static final double HOPELESS = 0.5;

  /** A cell this factor larger or smaller than the model's has other resistances. */
  private static final double OTHER_SIZE = 1.35;

  private final CellModel model;
  private final double capacityAh;
  private final ChargeCounter counter = new ChargeCounter();
  private final Binner binner;
  private final Jitter jitter;
  private Prior prior;
  private @Nullable Bank bank;
  private double lastTimeS;

  BayesEstimator(CellModel model, Start start) {
    this.model = model;
    capacityAh = start.newCapacityAh();
    binner = new Binner(capacityAh);
    jitter = new Jitter(capacityAh);
    prior = Prior.of(model.errors(), start.soc(), start.soh());
  }

  @Override
  public void accept(Sample sample) {
    if (!(Double.isFinite(sample.timeS())
        && Math.abs(sample.voltageV()) < ABSURD
        && Math.abs(sample.currentA()) < ABSURD * capacityAh)) {
      return;
    }
    double movedAh = counter.next(sample);
    double stepS = Math.max(0, sample.timeS() - lastTimeS);
    lastTimeS = sample.timeS();
    if (bank != null && counter.missed()) {
      // Charge may have moved unseen, which leaves SOC unknown but SOH as it was.
      prior = Prior.of(model.errors(), null, bank.posterior().soh(1));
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
    jitter.observe(stepS, sample.voltageV(), sample.currentA());
    binner.observe(
        Math.max(INSTANT_S, stepS),
        sample.voltageV(),
        sample.currentA(),
        sample.knownTemperatureC());
    if (binner.isFull()) {
      closeBin();
    }
  }

  private void closeBin() {
    Bin bin = binner.close(jitter.sigmaV(), jitter.sigmaA());
    if (bank == null) {
      bank = new Bank(model, model.errors(), capacityAh, prior, bin);
    } else {
      bank.update(bin);
    }
    binner.tune(bank.circuit());
  }

  @Override
  public Estimate estimate() {
    double ratio = capacityAh / model.newCapacityAh();
    if (Math.max(ratio, 1 / ratio) > OTHER_SIZE) {
      return Estimate.decline(
          String.format(
              Locale.ROOT,
              "the model is of %.3g Ah cells, so it does not fit one of %.3g Ah. Fit a model to this cell type",
              model.newCapacityAh(),
              capacityAh));
    }
    if (bank == null) {
      return Estimate.decline("no samples yet");
    }
    Posterior posterior = bank.posterior();
    Estimate.Value soc = posterior.soc(binner.chargeAh(), model.errors().socScale());
    Estimate.Value soh = posterior.soh(model.errors().sohScale());
    String fault =
        Math.max(soc.sigma(), soh.sigma()) > HOPELESS ? "no SOC explains it" : bank.fault();
    if (fault != null) {
      return Estimate.decline(
          "the voltage does not fit the model: "
              + fault
              + ". Check the cell type, its capacity and the current's sign");
    }
    return new Estimate(soc, soh, null);
  }

  /** Without the calibration, which would otherwise be applied again at every hand-over. */
  @Override
  public Belief belief() {
    return bank == null
        ? Belief.NONE
        : new Belief(bank.posterior().soc(binner.chargeAh(), 1), bank.posterior().soh(1));
  }
}
