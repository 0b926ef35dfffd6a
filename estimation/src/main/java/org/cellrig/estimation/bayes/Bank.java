package org.cellrig.estimation.bayes;

import static org.cellrig.estimation.bayes.Hypothesis.ERRORS;
import static org.cellrig.estimation.bayes.Hypothesis.OFFSET;
import static org.cellrig.estimation.bayes.Hypothesis.PAST;
import static org.cellrig.estimation.bayes.Hypothesis.SOC;
import static org.cellrig.estimation.bayes.Hypothesis.SOH;
import static org.cellrig.estimation.bayes.Hypothesis.STATES;

import java.util.Arrays;
import org.cellrig.estimation.model.CellModel;
import org.cellrig.estimation.model.Circuit;
import org.cellrig.estimation.model.ErrorModel;

/**
 * A Gaussian-sum filter (Alspach and Sorenson, 1972), updated once a bin. It starts as a grid of
 * hypotheses over SOC and SOH, and shrinks as they are refuted or come to agree.
 */
final class Bank {
  /** Degrees of freedom: how firmly the size of the errors is held, at first and at most. */
  private static final double FIRST_FREEDOM = 4;

  private static final double MOST_FREEDOM = 40;
  private static final int BINS_PER_MERGE = 2;

  /** Errors this many times their learned variance suggest that every hypothesis is wrong. */
  private static final double LOST = 9;

  private static final int BINS_PER_RESEED = 30;
  private static final double RESEED_LOG_WEIGHT = -4;

  /** The current sensor's offset as a C-rate, and what it wanders by in an hour. */
  private static final double OFFSET_SIGMA = 0.003;

  private static final double OFFSET_WALK = 1e-4;

  /** What SOC and SOH wander by while one capacity's worth of charge moves. */
  private static final double SOC_WALK = 0.002;

  private static final double SOH_WALK = 0.004;

  private final ErrorModel errors;
  private final double capacityAh;
  private final Prediction prediction;
  private final Novelty novelty;
  private final Past past;
  private final Mixture mixture = new Mixture();
  private final double[] memory = new double[STATES];
  private final double[] noise = new double[STATES];
  private final double[] slopes = new double[STATES];
  private final double[] scratch = new double[STATES];
  private Bin last;
  private Posterior posterior;
  private double freedom = FIRST_FREEDOM;
  private long bins;
  private long seededAt = -BINS_PER_RESEED;

  Bank(CellModel model, ErrorModel errors, double capacityAh, Prior prior, Bin first) {
    this.errors = errors;
    this.capacityAh = capacityAh;
    prediction = new Prediction(model, errors);
    novelty = new Novelty(errors);
    past = new Past(first.timeS(), first.currentA() / capacityAh);
    last = first;
    seed(prior, 0, true);
    seed(prior, Past.UNSTEADY_LOG_ODDS, false);
    double soh = prior.soh().get(prior.soh().size() / 4).mean();
    posterior = weigh(first, nearestSoc(prior, first, soh), soh);
  }

  void update(Bin bin) {
    predict(bin);
    bins++;
    if (past.provesUnsteady(bin.timeS(), bin.currentA() / capacityAh)) {
      mixture.dropSteady();
    }
    if (bins >= seededAt + BINS_PER_RESEED) {
      reseedIfLost();
    }
    posterior = weigh(bin, posterior.soc(bin.chargeAh(), 1).mean(), posterior.soh());
    last = bin;
  }

  Posterior posterior() {
    return posterior;
  }

  /** The circuit at the posterior's mean. */
  Circuit circuit() {
    prediction.at(last, posterior.soc(), posterior.soh());
    return prediction.circuit;
  }

  /** Fresh hypotheses join the old ones, and the next voltages decide between them. */
  private void reseedIfLost() {
    Hypothesis best = mixture.best();
    boolean lost = best.misfit > LOST * freedom;
    if (lost || best.startled) {
      seededAt = bins;
      boolean sohKnown = !lost && bins > BINS_PER_RESEED;
      seed(Prior.of(errors, null, sohKnown ? posterior.soh(2) : null), RESEED_LOG_WEIGHT, true);
    }
  }

  private void seed(Prior prior, double logWeight, boolean steady) {
    for (Prior.Node soc : prior.soc()) {
      for (Prior.Node soh : prior.soh()) {
        Hypothesis seeded = new Hypothesis(steady);
        seeded.set(SOC, soc.mean(), soc.sigma());
        seeded.set(SOH, soh.mean(), soh.sigma());
        seeded.set(OFFSET, 0, OFFSET_SIGMA);
        past.begin(seeded);
        for (int state = ERRORS; state < STATES; state++) {
          seeded.set(state, 0, 1);
        }
        seeded.logWeight = logWeight + soc.logWeight() + soh.logWeight();
        seeded.misfit = freedom;
        mixture.add(seeded);
      }
    }
  }

  private double nearestSoc(Prior prior, Bin bin, double soh) {
    double nearest = 0;
    double leastV = Double.POSITIVE_INFINITY;
    for (Prior.Node soc : prior.soc()) {
      prediction.at(bin, soc.mean(), soh);
      double missV = Math.abs(bin.voltageV() - prediction.voltageV);
      nearest = missV < leastV ? soc.mean() : nearest;
      leastV = Math.min(leastV, missV);
    }
    return nearest;
  }

  private void predict(Bin bin) {
    double moved = (bin.chargeAh() - last.chargeAh()) / capacityAh;
    double elapsedS = bin.timeS() - last.timeS();
    Arrays.fill(memory, 1);
    memory[PAST] = Math.exp(-elapsedS / circuit().tau2S);
    noise[SOC] = SOC_WALK * SOC_WALK * Math.abs(moved);
    noise[SOH] = SOH_WALK * SOH_WALK * Math.abs(moved);
    noise[OFFSET] = OFFSET_WALK * OFFSET_WALK * elapsedS / 3600;
    for (int state = ERRORS; state < STATES; state++) {
      memory[state] = ErrorSource.ALL.get(state - ERRORS).memory(last, bin, capacityAh);
      noise[state] = 1 - memory[state] * memory[state];
    }
    for (Hypothesis hypothesis : mixture.hypotheses()) {
      hypothesis.predict(moved, elapsedS / 3600, memory, noise);
    }
  }

  /**
   * The errors are sized at one SOC and SOH for all hypotheses. Sized at each one's own, they would
   * favour whichever claims the smallest, which is always the youngest cell.
   */
  private Posterior weigh(Bin bin, double likelySoc, double likelySoh) {
    prediction.centre(bin, likelySoc, likelySoh);
    double moved = (bin.chargeAh() - last.chargeAh()) / capacityAh;
    novelty.observe(likelySoc, likelySoh, bin, capacityAh, moved);
    double noiseV2 = 0;
    for (ErrorSource source : ErrorSource.ALL) {
      double effectV = novelty.sigma(source) * prediction.effectV(source, bin);
      if (source.ordinal() < ErrorSource.LASTING) {
        slopes[ERRORS + source.ordinal()] = effectV;
      } else {
        noiseV2 += effectV * effectV;
      }
    }
    Circuit circuit = prediction.circuit;
    double misreadV = (circuit.r0Ohm + circuit.r1Ohm) * bin.noiseA();
    noiseV2 += bin.noiseV() * bin.noiseV() + misreadV * misreadV;
    slopes[PAST] = circuit.r2Ohm * capacityAh;
    double fastV = circuit.r1Ohm * capacityAh * past.fastDoubt(bin.timeS(), circuit.tau1S);
    double kept = Math.min(1, MOST_FREEDOM / (freedom + 1));
    for (Hypothesis hypothesis : mixture.hypotheses()) {
      prediction.at(bin, hypothesis.mean[SOC], hypothesis.mean[SOH]);
      slopes[SOC] = prediction.perSocV;
      slopes[SOH] = prediction.perSohV;
      double varianceV2 = hypothesis.steady ? noiseV2 : noiseV2 + fastV * fastV;
      hypothesis.update(bin.voltageV() - prediction.voltageV, slopes, varianceV2, freedom, scratch);
      hypothesis.misfit *= kept;
    }
    freedom = kept * (freedom + 1);
    mixture.prune();
    if (bins % BINS_PER_MERGE == BINS_PER_MERGE - 1) {
      mixture.merge();
    }
    return Posterior.of(mixture.hypotheses(), freedom, bin.chargeAh(), capacityAh);
  }
}
