package org.cellrig.estimation.internal.voltage;

import org.cellrig.estimation.internal.dynamics.LoadHistory;
import org.cellrig.estimation.model.Circuit;
import org.cellrig.estimation.model.Kinetics;

/** Averages samples and the load's history into bins. All the per-sample work. */
public final class Binner {
  /** A bin closes when this share of the new capacity has passed, either way. */
  private static final double BIN_THROUGHPUT = 0.015;

  private static final double FIRST_BIN_S = 10;
  private static final double LONGEST_BIN_S = 600;

  private final double capacityAh;
  private final double perAh;
  private final LoadHistory history;
  private Kinetics kinetics = Kinetics.LINEAR;
  private double r0Ohm;
  private double timeS;
  private double chargeAh;
  private double limitS;
  private double throughputAh;
  private Sums sums = new Sums();

  public Binner(double capacityAh) {
    this.capacityAh = capacityAh;
    perAh = 1 / capacityAh;
    history = new LoadHistory(capacityAh);
  }

  /** Begins with no knowledge of the past, supposing that this current has long been flowing. */
  public void begin(double currentA) {
    history.begin(currentA);
    limitS = 0;
    throughputAh = 0;
    sums = new Sums();
  }

  /** Takes the dynamics from the circuit where the cell is now thought to be. */
  public void tune(Circuit circuit) {
    history.tune(circuit);
    kinetics = circuit.kinetics;
    r0Ohm = circuit.r0Ohm;
  }

  /** Lets time pass while this much charge moves. */
  public void advance(double stepS, double movedAh) {
    chargeAh += movedAh;
    throughputAh += Math.abs(movedAh);
    timeS += Math.max(0, stepS);
    history.advance(stepS, movedAh);
  }

  /** Passes over a gap, and drops the open bin so that none averages across it. */
  public void skip(double stepS, double movedAh) {
    advance(stepS, movedAh);
    // What followed a load that nobody saw cannot teach how a cell sags under one.
    history.lastingA = 0;
    throughputAh = 0;
    sums = new Sums();
  }

  /** Adds a reading that stands for {@code weightS} seconds. */
  public void observe(double weightS, double voltageV, double currentA, double temperatureC) {
    Sums s = sums;
    s.weightS += weightS;
    s.squaredWeight += weightS * weightS;
    s.time += weightS * timeS;
    s.charge += weightS * chargeAh;
    s.voltage += weightS * voltageV;
    s.kinetic += weightS * kinetics.voltageV(r0Ohm, currentA);
    s.current += weightS * currentA;
    s.fast += weightS * history.fastA;
    s.slow += weightS * history.slowA;
    s.lagged += weightS * history.laggedA;
    s.lasting += weightS * history.lastingA;
    s.saturated += weightS * saturated(currentA);
    s.branch += weightS * history.branch;
    s.unsettled += weightS * history.unsettledA;
    if (!Double.isNaN(temperatureC)) {
      s.temperatureS += weightS;
      s.temperature += weightS * temperatureC;
    }
  }

  private double saturated(double currentA) {
    double rate = currentA * perAh;
    return rate / (1 + Math.abs(rate));
  }

  public boolean isFull() {
    return sums.weightS > 0
        && (sums.weightS >= limitS || throughputAh >= BIN_THROUGHPUT * capacityAh);
  }

  /**
   * Ends the bin. The first ones are short, so that a cold start answers soon.
   *
   * @param sigmaV the noise of one reading, as {@code sigmaA} is of its current
   */
  public Bin close(double sigmaV, double sigmaA) {
    Sums s = sums;
    double averaged = Math.sqrt(s.squaredWeight) / s.weightS;
    sums = new Sums();
    throughputAh = 0;
    limitS = Math.min(LONGEST_BIN_S, Math.max(FIRST_BIN_S, 2 * limitS));
    return new Bin(
        s.time / s.weightS,
        s.charge / s.weightS,
        s.voltage / s.weightS,
        s.kinetic / s.weightS,
        s.current / s.weightS,
        s.fast / s.weightS,
        s.slow / s.weightS,
        s.lagged / s.weightS,
        s.lasting / s.weightS,
        s.saturated / s.weightS,
        saturated(s.lagged / s.weightS) - saturated(s.current / s.weightS),
        s.branch / s.weightS,
        history.branchDoubt(),
        s.unsettled / s.weightS,
        s.temperature / s.temperatureS,
        averaged * sigmaV,
        averaged * sigmaA);
  }

  public double chargeAh() {
    return chargeAh;
  }

  private static final class Sums {
    double weightS;
    double squaredWeight;
    double time;
    double charge;
    double voltage;
    double kinetic;
    double current;
    double fast;
    double slow;
    double lagged;
    double lasting;
    double saturated;
    double branch;
    double unsettled;
    double temperatureS;
    double temperature;
  }
}
