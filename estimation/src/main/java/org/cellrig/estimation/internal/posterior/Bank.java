package org.cellrig.estimation.internal.posterior;

import static org.cellrig.estimation.internal.posterior.Hypothesis.CUT_OFF;
import static org.cellrig.estimation.internal.posterior.Hypothesis.ERRORS;
import static org.cellrig.estimation.internal.posterior.Hypothesis.OFFSET;
import static org.cellrig.estimation.internal.posterior.Hypothesis.PAST;
import static org.cellrig.estimation.internal.posterior.Hypothesis.SOC;
import static org.cellrig.estimation.internal.posterior.Hypothesis.SOH;

import java.util.Arrays;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.internal.dynamics.RcPair;
import org.cellrig.estimation.internal.voltage.Bin;
import org.cellrig.estimation.internal.voltage.ErrorSource;
import org.cellrig.estimation.internal.voltage.Novelty;
import org.cellrig.estimation.internal.voltage.Prediction;
import org.cellrig.estimation.model.CellModel;
import org.cellrig.estimation.model.Circuit;
import org.cellrig.estimation.model.ErrorModel;
import org.cellrig.estimation.model.ErrorModel.Trust;
import org.jspecify.annotations.Nullable;

/**
 * A Gaussian-sum filter (Alspach and Sorenson, 1972), updated once a bin. It starts as a grid of
 * hypotheses over SOC and SOH, and shrinks as they are refuted or come to agree.
 */
public final class Bank {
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

  /** A poor contact adds about this share of a new cell's resistance, give or take as much. */
  private static final double POOR_CONTACT = 1;

  /** And it wanders by this share while one capacity's worth of charge moves. */
  private static final double CONTACT_WALK = 0.3;

  private static final int BINS_TO_JUDGE = 12;

  // The stretches of SOC that count as partial and as whole, and as reaching low and staying high.
  private static final double PARTIAL_SPAN = 0.65;
  private static final double WHOLE_SPAN = 0.9;
  private static final double LOWER_SOC = 0.3;
  private static final double UPPER_SOC = 0.5;

  private final ErrorModel errors;
  private final double capacityAh;
  private final Prediction prediction;
  private final Novelty novelty;
  private final UnseenLoad past;
  private final Mixture mixture = new Mixture();
  private final double[] memory;
  private final double[] noise;
  private final VoltageUpdate voltage;
  private final CurveCheck curve;
  private final int states;
  private final Prior prior;
  private @Nullable Posterior answer;
  private double lowestAh;
  private double highestAh;
  private double throughput;
  private Bin last;
  private Posterior posterior;
  private double freedom = FIRST_FREEDOM;
  private long bins;
  private long seededAt = -BINS_PER_RESEED;

  public Bank(CellModel model, ErrorModel errors, double capacityAh, Prior prior, Bin first) {
    this.errors = errors;
    this.capacityAh = capacityAh;
    prediction = new Prediction(model, errors);
    this.prior = prior;
    states = Hypothesis.states(errors);
    memory = new double[states];
    noise = new double[states];
    lowestAh = first.chargeAh();
    highestAh = first.chargeAh();
    novelty = new Novelty(errors);
    past = new UnseenLoad(first.timeS(), first.currentA() / capacityAh);
    voltage = new VoltageUpdate(prediction, novelty, past, errors, capacityAh);
    curve = new CurveCheck(model, capacityAh);
    last = first;
    seed(prior, 0, true, false);
    seed(prior, UnseenLoad.UNSTEADY_LOG_ODDS, false, false);
    seed(prior.coarse(), Math.log(errors.population().poorContacts()), true, true);
    double soh = prior.likelySoh();
    posterior = weigh(first, nearestSoc(prior, first, soh), soh);
  }

  public void update(Bin bin) {
    predict(bin);
    bins++;
    if (past.provesUnsteady(bin.timeS(), bin.currentA() / capacityAh)) {
      mixture.dropSteady();
    }
    if (bins >= seededAt + BINS_PER_RESEED) {
      reseedIfLost();
    }
    posterior = weigh(bin, posterior.soc(bin.chargeAh(), 1).mean(), posterior.soh());
    throughput += Math.abs(bin.chargeAh() - last.chargeAh()) / capacityAh;
    lowestAh = Math.min(lowestAh, bin.chargeAh());
    highestAh = Math.max(highestAh, bin.chargeAh());
    last = bin;
    answer = null;
  }

  /** What the voltages alone say of SOH. */
  public SohEvidence evidence() {
    double walked = SOH_WALK * SOH_WALK * throughput;
    return new SohEvidence(
        mixture.hypotheses(),
        freedom,
        SohEvidence.density(prior.soh(), walked),
        SohEvidence.density(prior.expectedSoh(), walked));
  }

  /** The answer. It is worked out when first asked for after a bin. */
  public Posterior posterior() {
    if (answer == null) {
      answer = posterior(errors.population());
    }
    return answer;
  }

  /** A stretch from full to empty is a capacity test, so it needs no doubting. */
  public Posterior posterior(ErrorModel.Population population) {
    double span = (highestAh - lowestAh) / (capacityAh * posterior.soh());
    double whole = ramp(span, PARTIAL_SPAN, WHOLE_SPAN);
    Trust trust =
        population.lower().towards(population.upper(), upperShare()).towards(Trust.FULL, whole);
    Estimate.Value soh = evidence().posterior(trust);
    return posterior.given(
        new Estimate.Value(soh.mean(), Math.max(soh.sigma(), (1 - whole) * prior.leastSohSigma())));
  }

  /** Why the stream is not that of a cell of the model's type, or null if it may be. */
  public @Nullable String fault() {
    String fault = curve.fault();
    if (fault == null) {
      double span = (highestAh - lowestAh) / capacityAh;
      fault = StateCheck.fault(posterior, errors.sohLow(), span, throughput);
    }
    if (fault == null && bins >= BINS_TO_JUDGE) {
      fault = StateCheck.fault(mixture.best(), freedom, novelty);
    }
    return fault;
  }

  /** 1 if the cell has stayed in the upper part of its curve, and 0 if it has been well below. */
  public double upperShare() {
    double lowestSoc =
        posterior.soc() + (lowestAh - last.chargeAh()) / (capacityAh * posterior.soh());
    return ramp(lowestSoc, LOWER_SOC, UPPER_SOC);
  }

  private static double ramp(double value, double from, double to) {
    return Math.max(0, Math.min(1, (value - from) / (to - from)));
  }

  /** The circuit at the posterior's mean. */
  public Circuit circuit() {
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
      seed(
          Prior.of(errors, null, sohKnown ? posterior.soh(2) : null),
          RESEED_LOG_WEIGHT,
          true,
          false);
    }
  }

  private void seed(Prior prior, double logWeight, boolean steady, boolean poorContact) {
    for (Prior.Node soc : prior.soc()) {
      for (Prior.Node soh : prior.soh()) {
        Hypothesis seeded = new Hypothesis(states, steady, poorContact);
        seeded.set(SOC, soc.mean(), soc.sigma());
        seeded.set(SOH, soh.mean(), soh.sigma());
        seeded.set(OFFSET, 0, OFFSET_SIGMA);
        past.begin(seeded);
        for (int state = ERRORS; state < states; state++) {
          seeded.set(state, 0, 1);
        }
        if (poorContact) {
          double unit = POOR_CONTACT / novelty.sigma(ErrorSource.CONTACT);
          seeded.set(ERRORS + ErrorSource.CONTACT.ordinal(), unit, unit);
        }
        seeded.logWeight = logWeight + soc.logWeight() + soh.logWeight();
        seeded.logPrior = soh.logWeight() + (poorContact ? logWeight : 0);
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
    memory[PAST] = RcPair.kept(elapsedS, circuit().tau2S);
    noise[SOC] = SOC_WALK * SOC_WALK * Math.abs(moved);
    noise[SOH] = SOH_WALK * SOH_WALK * Math.abs(moved);
    noise[OFFSET] = OFFSET_WALK * OFFSET_WALK * elapsedS / 3600;
    for (int state = ERRORS; state < CUT_OFF; state++) {
      memory[state] = ErrorSource.ALL.get(state - ERRORS).memory(last, bin, capacityAh);
      noise[state] = 1 - memory[state] * memory[state];
    }
    double modeMemory = ErrorSource.RESISTANCE.memory(last, bin, capacityAh);
    Arrays.fill(memory, CUT_OFF, states, modeMemory);
    Arrays.fill(noise, CUT_OFF, states, 1 - modeMemory * modeMemory);
    for (Hypothesis hypothesis : mixture.hypotheses()) {
      hypothesis.predict(moved, elapsedS / 3600, memory, noise);
      if (hypothesis.poorContact) {
        double walk = CONTACT_WALK / novelty.sigma(ErrorSource.CONTACT);
        hypothesis.disturb(ERRORS + ErrorSource.CONTACT.ordinal(), walk * walk * Math.abs(moved));
      }
    }
  }

  private Posterior weigh(Bin bin, double likelySoc, double likelySoh) {
    double moved = (bin.chargeAh() - last.chargeAh()) / capacityAh;
    novelty.observe(likelySoc, likelySoh, bin, capacityAh, moved);
    curve.observe(bin);
    voltage.size(bin, likelySoc, likelySoh);
    double kept = Math.min(1, MOST_FREEDOM / (freedom + 1));
    for (Hypothesis hypothesis : mixture.hypotheses()) {
      voltage.apply(bin, hypothesis, freedom);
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
