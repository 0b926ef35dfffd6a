package org.cellrig.estimation.kalman;

import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.Start;
import org.cellrig.estimation.internal.dynamics.RcPair;
import org.cellrig.estimation.model.CellModel;
import org.cellrig.estimation.model.Circuit;

/**
 * The state space of Jiang et al., ACC 2024, eq. 9-18. The states are remaining charge (a, in As),
 * capacity (b, in As) and one RC voltage (c). Where the model has two pairs the slower is the
 * state, and the faster follows the current uncorrected.
 */
abstract class JointFilter extends Filter {
  static final String NOISE_MODEL = "noise-model";
  static final String OCV_SHIFT = "ocv-shift";
  static final String RMS_CURRENT = "rms-current-a";
  static final String FIRST_COVARIANCE = "first-covariance";

  private final RcPair statePair = new RcPair();
  private final RcPair fastPair = new RcPair();
  private final boolean dynamicNoise;
  private final boolean ocvShift;
  private final boolean diagonalStart;
  private final double givenRmsA;
  private final double sohPerAs;
  private double fastV;
  private double fastSigmaV;
  private double squaredA2s;
  private double elapsedS;

  JointFilter(CellModel model, Start start, Estimate.Value coldSoh) {
    super(model, start, coldSoh);
    dynamicNoise = start.choice(NOISE_MODEL, "on", "off").equals("on");
    ocvShift = start.choice(OCV_SHIFT, "on", "off").equals("on");
    diagonalStart = start.choice(FIRST_COVARIANCE, "correlated", "diagonal").equals("diagonal");
    givenRmsA = start.number(RMS_CURRENT, Double.NaN);
    sohPerAs = 1 / cell.newCapacityAs;
  }

  @Override
  void begin(Estimate.Value soc, Estimate.Value soh, boolean cold) {
    double capacityAs = soh.mean() * cell.newCapacityAs;
    double capacitySigma = soh.sigma() * cell.newCapacityAs;
    double socSigma = cold ? Math.max(LEAST_COLD_SOC_SIGMA, soc.sigma()) : soc.sigma();
    cell.voltageAt(soc.mean(), ocvShift ? soh.mean() : 1);
    discretize(0);
    fastV = cell.guessV(fastPair.ohm);
    belief.mean.set(soc.mean() * capacityAs, capacityAs, cell.guessV(statePair.ohm));
    doubtFastPair(cold);
    double rcSigmaV = cell.guessSigmaV(statePair.ohm, cold);
    if (diagonalStart) {
      belief.spread(socSigma * cell.newCapacityAs, capacitySigma, rcSigmaV); // eq. 17
    } else {
      // It is SOC, not remaining charge, that is known apart from capacity.
      belief.spread(socSigma * capacityAs, 0, rcSigmaV);
      belief.disturb(capacitySigma * capacitySigma, soc.mean(), 1, 0);
    }
  }

  @Override
  final void predict(double stepS, double movedAs) {
    discretize(stepS);
    double currentA = cell.currentA;
    double beforeV = belief.mean.c;
    belief.mean.a += movedAs;
    belief.mean.c = statePair.voltageAfter(beforeV, currentA);
    fastV = fastPair.voltageAfter(fastV, currentA);
    fastSigmaV = fastSigmaV < 1e-9 ? 0 : fastSigmaV * fastPair.keep;
    belief.decay(1, statePair.keep);
    if (dynamicNoise) {
      belief.disturb(noise.currentVariance, stepS, 0, statePair.gainOhm());
      belief.cc += noise.pairVariance(statePair, beforeV, currentA, stepS, cell.circuit.tau1S);
    } else {
      // Eq. 18, whose second term is for steps of one second.
      belief.aa += stepS * stepS * noise.currentVariance;
      belief.cc += stepS * Noise.square(0.1 * statePair.ohm) * meanSquareA2(stepS);
    }
  }

  @Override
  final void widen(double socSigma) {
    belief.aa += Noise.square(socSigma * belief.mean.b);
    belief.cc += Noise.square(cell.guessSigmaV(statePair.ohm, true));
    doubtFastPair(true);
  }

  /** The output function of eq. 11. */
  final double voltageAt(double chargeAs, double capacityAs, double rcV) {
    return voltageAtSoc(chargeAs / capacityAs, capacityAs, rcV);
  }

  /** Its Jacobian, and its value, at the mean. */
  final double linearize(Triple jacobian) {
    Triple x = belief.mean;
    double perAs = 1 / x.b;
    double soc = x.a * perAs;
    double voltageV = voltageAtSoc(soc, x.b, x.c);
    double perCharge = cell.voltsPerSoc() * perAs;
    double perCapacity = ocvShift ? cell.voltsPerSoh() * sohPerAs : 0;
    jacobian.set(perCharge, perCapacity - perCharge * soc, 1);
    return voltageV;
  }

  final double voltageVariance() {
    return fastSigmaV * fastSigmaV
        + (dynamicNoise
            ? noise.voltageVariance(cell.currentA, cell.circuit.r0Ohm)
            : noise.restVariance);
  }

  @Override
  final double soc() {
    return belief.mean.a / belief.mean.b;
  }

  @Override
  final double soh() {
    return belief.mean.b * sohPerAs;
  }

  /** Eq. 15 and 16. */
  @Override
  Estimate answer() {
    double soc = soc();
    double socSigma = Math.sqrt(belief.variance(1, -soc, 0)) / belief.mean.b;
    return Estimate.of(soc, socSigma, soh(), Math.sqrt(belief.variance(0, 1, 0)) * sohPerAs);
  }

  private double voltageAtSoc(double soc, double capacityAs, double rcV) {
    return cell.voltageAt(soc, ocvShift ? capacityAs * sohPerAs : 1) + fastV + rcV;
  }

  /**
   * The faster pair's unknown past counts as voltage noise until it has died away. It is the same
   * error in sample after sample, so it is widened as if it lasted for tau samples.
   */
  private void doubtFastPair(boolean cold) {
    double currentA = Math.max(Math.abs(cell.currentA), cold ? cell.oneC : 0);
    fastSigmaV = fastPair.ohm * currentA * Math.sqrt(1 + cell.circuit.tau1S);
  }

  private void discretize(double stepS) {
    Circuit circuit = cell.circuit;
    if (circuit.r2Ohm > 0) {
      statePair.step(circuit.r2Ohm, circuit.tau2S, stepS);
      fastPair.step(circuit.r1Ohm, circuit.tau1S, stepS);
    } else {
      statePair.step(circuit.r1Ohm, circuit.tau1S, stepS);
      fastPair.ohm = 0;
      fastV = 0;
    }
  }

  /** Of the whole profile if that was given, or else of the stream so far. */
  private double meanSquareA2(double stepS) {
    if (!Double.isNaN(givenRmsA)) {
      return givenRmsA * givenRmsA;
    }
    squaredA2s += Noise.square(cell.currentA) * stepS;
    elapsedS += stepS;
    return elapsedS > 0 ? squaredA2s / elapsedS : 0;
  }
}
