package org.cellrig.estimation.kalman;

import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.Start;
import org.cellrig.estimation.internal.dynamics.RcPair;
import org.cellrig.estimation.model.CellModel;
import org.cellrig.estimation.model.Circuit;

/**
 * "Sleek Dual Extended Kalman Filter", SAE 2024, Algorithm 1. One filter holds SOC (a) and two RC
 * voltages (b, c). The other holds SOH (a) and, in the standard form, R0 (b); the sleek form reads
 * R0 from the model at the estimated SOC and SOH instead.
 */
final class DualFilter extends Filter {
  static final String TUNING = "tuning";

  // Table 1, in which a step is one second. Its cell holds 4.85 Ah and has about 25 mOhm.
  private static final double PAPER_SOC_NOISE = 1e-9;
  private static final double PAPER_RC_NOISE = 1e-5;
  private static final double PAPER_RC_SIGMA_V = Math.sqrt(1e-3);
  private static final double PAPER_VOLTAGE_NOISE = 1e-2;
  private static final double SOH_DRIFT = 1e-4 / 4.85;
  private static final double RELATIVE_R0_DRIFT = 1e-4 / 0.025;
  private static final double RELATIVE_R0_SIGMA = 1e-2 / 0.025;

  final Belief parameters = new Belief();

  // Eq. 9: the derivatives of the states in each parameter, and of the voltage in each of both.
  final Triple perSoh = new Triple();
  final Triple perR0 = new Triple();
  final Triple stateJacobian = new Triple();
  final Triple parameterJacobian = new Triple();

  private final RcPair first = new RcPair();
  private final RcPair second = new RcPair();
  private final boolean sleek;
  private final boolean paperTuning;
  private double lastStepS = 1;

  DualFilter(CellModel model, Start start, boolean sleek) {
    super(model, start, UNKNOWN_SOH);
    this.sleek = sleek;
    paperTuning = start.choice(TUNING, "model", "paper").equals("paper");
  }

  @Override
  void begin(Estimate.Value soc, Estimate.Value soh, boolean cold) {
    cell.voltageAt(soc.mean(), soh.mean());
    Circuit circuit = cell.circuit;
    belief.mean.set(soc.mean(), cell.guessV(circuit.r1Ohm), cell.guessV(circuit.r2Ohm));
    belief.spread(
        cold ? Math.max(LEAST_COLD_SOC_SIGMA, soc.sigma()) : soc.sigma(),
        paperTuning ? PAPER_RC_SIGMA_V : cell.guessSigmaV(circuit.r1Ohm, cold),
        paperTuning ? PAPER_RC_SIGMA_V : cell.guessSigmaV(circuit.r2Ohm, cold));
    parameters.mean.set(soh.mean(), circuit.r0Ohm, 0);
    double r0SigmaOhm =
        paperTuning ? RELATIVE_R0_SIGMA * circuit.r0Ohm : Math.sqrt(noise.r0Variance);
    parameters.spread(soh.sigma(), sleek ? 0 : r0SigmaOhm, 0);
    perSoh.set(0, 0, 0);
    perR0.set(0, 0, 0);
  }

  @Override
  void predict(double stepS, double movedAs) {
    Circuit circuit = cell.circuit;
    lastStepS = stepS > 0 ? stepS : lastStepS;
    parameters.aa += stepS * SOH_DRIFT * SOH_DRIFT;
    parameters.bb += sleek ? 0 : stepS * Noise.square(RELATIVE_R0_DRIFT * circuit.r0Ohm);

    first.step(circuit.r1Ohm, circuit.tau1S, stepS);
    second.step(circuit.r2Ohm, circuit.tau2S, stepS);
    Triple x = belief.mean;
    double currentA = cell.currentA;
    double socPerAs = 1 / (soh() * cell.newCapacityAs);
    belief.decay(first.keep, second.keep);
    if (paperTuning) {
      belief.aa += stepS * PAPER_SOC_NOISE;
      belief.bb += stepS * PAPER_RC_NOISE;
      belief.cc += stepS * PAPER_RC_NOISE;
    } else {
      belief.disturb(noise.currentVariance, stepS * socPerAs, first.gainOhm(), second.gainOhm());
      belief.bb += noise.pairVariance(first, x.b, currentA, stepS, circuit.tau1S);
      belief.cc += noise.pairVariance(second, x.c, currentA, stepS, circuit.tau1S);
    }
    double movedSoc = movedAs * socPerAs;
    x.set(x.a + movedSoc, first.voltageAfter(x.b, currentA), second.voltageAfter(x.c, currentA));
    // Eq. 22 and 23, whose exponents are negative.
    perSoh.set(perSoh.a - movedSoc / soh(), first.keep * perSoh.b, second.keep * perSoh.c);
    perR0.set(perR0.a, first.keep * perR0.b, second.keep * perR0.c);
  }

  /** Fills both Jacobians (eq. 14-15 or 20-21, and 9), and returns the predicted voltage. */
  double linearize() {
    Triple x = belief.mean;
    double fromModelV = cell.voltageAt(x.a, soh());
    Circuit circuit = cell.circuit;
    stateJacobian.set(sleek ? cell.voltsPerSoc() : circuit.ocvPerSocV, 1, 1);
    parameterJacobian.set(
        (sleek ? cell.voltsPerSoh() : circuit.ocvPerSohV) + stateJacobian.dot(perSoh),
        (sleek ? 0 : cell.currentA) + stateJacobian.dot(perR0),
        0);
    return (sleek ? fromModelV : cell.ocvV() + parameters.mean.b * cell.currentA) + x.b + x.c;
  }

  @Override
  double correct(double voltageV) {
    double innovationV = voltageV - linearize();
    double variance = paperTuning ? PAPER_VOLTAGE_NOISE : lastingVariance();
    double withStates = belief.moveMean(stateJacobian, innovationV, variance);
    belief.shrink();
    // To the parameter filter, doubt about the states is noise too; the paper's R covers both.
    parameters.moveMean(parameterJacobian, innovationV, paperTuning ? variance : withStates);
    parameters.shrink();
    perSoh.add(-parameterJacobian.a, belief.gain);
    perR0.add(-parameterJacobian.b, belief.gain);
    return innovationV;
  }

  /**
   * The model's error lasts about as long as its slower pair, so the samples in twice that time
   * tell no more than one. Taken for white noise, it would drive the parameters far off. For the
   * paper's cell this comes close to the R that its authors reached by trial and error.
   */
  private double lastingVariance() {
    Circuit circuit = cell.circuit;
    double lastsS = 2 * Math.max(circuit.tau1S, circuit.tau2S);
    return noise.voltageVariance(cell.currentA, circuit.r0Ohm) * Math.max(1, lastsS / lastStepS);
  }

  @Override
  void widen(double socSigma) {
    belief.aa += socSigma * socSigma;
    belief.bb += Noise.square(cell.guessSigmaV(first.ohm, true));
    belief.cc += Noise.square(cell.guessSigmaV(second.ohm, true));
  }

  @Override
  boolean diverged() {
    return super.diverged() || !parameters.isFinite();
  }

  @Override
  double soc() {
    return belief.mean.a;
  }

  @Override
  double soh() {
    return parameters.mean.a;
  }

  /** The state filter takes the parameters as exact, so their share of the doubt is added here. */
  @Override
  Estimate answer() {
    double socVariance = belief.variance(1, 0, 0) + parameters.variance(perSoh.a, perR0.a, 0);
    return Estimate.of(
        soc(), Math.sqrt(socVariance), soh(), Math.sqrt(parameters.variance(1, 0, 0)));
  }
}
