package org.cellrig.estimation.bayes;

import org.cellrig.estimation.model.Circuit;
import org.cellrig.estimation.model.Hysteresis;

/** Follows what the load has been, and averages samples into bins. All the per-sample work. */
final class Binner {
  /** The time constant of {@link Bin#laggedA}. */
  static final double LAG_S = 600;

  /** A bin closes when this share of the new capacity has passed, either way. */
  private static final double BIN_THROUGHPUT = 0.015;

  private static final double FIRST_BIN_S = 10;
  private static final double LONGEST_BIN_S = 600;

  /** Below this C-rate a cell is taken to be at rest. */
  private static final double REST_RATE = 0.005;

  private final double capacityAh;
  private final double perAh;
  private final Lag fast = new Lag();
  private final Lag slow = new Lag();
  private final Lag lagged = new Lag();
  private final Lag unsettled = new Lag();
  private double timeS;
  private double chargeAh;
  private double branch;
  private double lowestBranch;
  private double highestBranch;
  private double limitS;
  private double throughputAh;
  private Sums sums = new Sums();

  Binner(double capacityAh) {
    this.capacityAh = capacityAh;
    perAh = 1 / capacityAh;
    lagged.tune(LAG_S);
    unsettled.tune(LAG_S);
  }

  /** Begins with no knowledge of the past, supposing that this current has long been flowing. */
  void begin(double currentA) {
    fast.value = currentA;
    slow.value = currentA;
    lagged.value = currentA;
    unsettled.value = 0;
    branch = Math.abs(currentA) > REST_RATE * capacityAh ? Math.signum(currentA) : 0;
    lowestBranch = -1;
    highestBranch = 1;
    limitS = 0;
    throughputAh = 0;
    sums = new Sums();
  }

  /** Takes the RC time constants from the circuit where the cell is now thought to be. */
  void tune(Circuit circuit) {
    fast.tune(circuit.tau1S);
    slow.tune(circuit.tau2S);
  }

  /** Lets time pass while this much charge moves. */
  void advance(double stepS, double movedAh) {
    chargeAh += movedAh;
    throughputAh += Math.abs(movedAh);
    double moved = movedAh * perAh;
    branch = Hysteresis.next(branch, moved);
    lowestBranch = Hysteresis.next(lowestBranch, moved);
    highestBranch = Hysteresis.next(highestBranch, moved);
    if (stepS > 0) {
      double currentA = 3600 * movedAh / stepS;
      timeS += stepS;
      fast.follow(currentA, stepS);
      slow.follow(currentA, stepS);
      lagged.follow(currentA, stepS);
      unsettled.follow(Math.abs(currentA - lagged.value), stepS);
    }
  }

  /** Passes over a gap, and drops the open bin so that none averages across it. */
  void skip(double stepS, double movedAh) {
    advance(stepS, movedAh);
    throughputAh = 0;
    sums = new Sums();
  }

  /** Adds a reading that stands for {@code weightS} seconds. */
  void observe(double weightS, double voltageV, double currentA, double temperatureC) {
    double rate = currentA * perAh;
    Sums s = sums;
    s.weightS += weightS;
    s.squaredWeight += weightS * weightS;
    s.time += weightS * timeS;
    s.charge += weightS * chargeAh;
    s.voltage += weightS * voltageV;
    s.current += weightS * currentA;
    s.fast += weightS * fast.value;
    s.slow += weightS * slow.value;
    s.lagged += weightS * lagged.value;
    s.saturated += weightS * rate / (1 + Math.abs(rate));
    s.branch += weightS * branch;
    s.unsettled += weightS * unsettled.value;
    if (!Double.isNaN(temperatureC)) {
      s.temperatureS += weightS;
      s.temperature += weightS * temperatureC;
    }
  }

  boolean isFull() {
    return sums.weightS > 0
        && (sums.weightS >= limitS || throughputAh >= BIN_THROUGHPUT * capacityAh);
  }

  /**
   * Ends the bin. The first ones are short, so that a cold start answers soon.
   *
   * @param sigmaV the noise of one reading, as {@code sigmaA} is of its current
   */
  Bin close(double sigmaV, double sigmaA) {
    Sums s = sums;
    double averaged = Math.sqrt(s.squaredWeight) / s.weightS;
    sums = new Sums();
    throughputAh = 0;
    limitS = Math.min(LONGEST_BIN_S, Math.max(FIRST_BIN_S, 2 * limitS));
    return new Bin(
        s.time / s.weightS,
        s.charge / s.weightS,
        s.voltage / s.weightS,
        s.current / s.weightS,
        s.fast / s.weightS,
        s.slow / s.weightS,
        s.lagged / s.weightS,
        s.saturated / s.weightS,
        s.branch / s.weightS,
        (highestBranch - lowestBranch) / 2,
        s.unsettled / s.weightS,
        s.temperature / s.temperatureS,
        averaged * sigmaV,
        averaged * sigmaA);
  }

  double chargeAh() {
    return chargeAh;
  }

  private static final class Sums {
    double weightS;
    double squaredWeight;
    double time;
    double charge;
    double voltage;
    double current;
    double fast;
    double slow;
    double lagged;
    double saturated;
    double branch;
    double unsettled;
    double temperatureS;
    double temperature;
  }

  /** A first-order lag, which keeps its gain while the sampling period stays the same. */
  private static final class Lag {
    double value;
    private double tauS = 1;
    private double stepS = Double.NaN;
    private double gain;

    void tune(double newTauS) {
      tauS = newTauS;
      stepS = Double.NaN;
    }

    void follow(double input, double newStepS) {
      if (newStepS != stepS) {
        stepS = newStepS;
        gain = 1 - Math.exp(-stepS / tauS);
      }
      value += gain * (input - value);
    }
  }
}
