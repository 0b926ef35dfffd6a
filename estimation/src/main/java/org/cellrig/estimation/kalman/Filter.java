package org.cellrig.estimation.kalman;

import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.Estimator;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.Start;
import org.cellrig.estimation.model.CellModel;
import org.cellrig.estimation.signal.ChargeCounter;
import org.jspecify.annotations.Nullable;

/**
 * What a real stream asks of every filter: a first state, repeated stamps, gaps and divergence.
 * Subclasses hold the papers' equations.
 */
abstract class Filter implements Estimator {
  /** With no guess, anything from a new cell to one past its end of life is likely. */
  static final Estimate.Value UNKNOWN_SOH = new Estimate.Value(0.9, 0.1);

  /** A first SOC is at least this uncertain, since the filter will weigh that voltage again. */
  static final double LEAST_COLD_SOC_SIGMA = 0.05;

  /** After a divergence, a fresh start must last for this share of the capacity. */
  private static final double PROBATION = 0.1;

  /** No cell of the model's type stays this far from it. */
  private static final double MISFIT_V = 0.2;

  private static final double MISFIT_SAMPLES = 50;

  /** Across a gap between rests, no charge has moved if the voltage is this close. */
  private static final double UNMOVED_V = 0.005;

  final Cell cell;
  final Noise noise;
  final Belief belief = new Belief();

  private final ChargeCounter counter = new ChargeCounter();
  private final Estimate.@Nullable Value firstSoc;
  private final Estimate.Value firstSoh;
  private boolean started;
  private boolean opened;
  private double timeS;
  private double voltageV;
  private double peakA;
  private double misfitV;
  private double probationAs;

  Filter(CellModel model, Start start, Estimate.Value coldSoh) {
    cell = new Cell(model, start.newCapacityAh());
    noise = new Noise(model.noise(), start);
    firstSoc = start.soc();
    firstSoh = start.soh() == null ? coldSoh : start.soh();
    peakA = cell.oneC;
  }

  /** Sets the whole state. It is cold if the SOC was read from the voltage. */
  abstract void begin(Estimate.Value soc, Estimate.Value soh, boolean cold);

  abstract void predict(double stepS, double movedAs);

  /** Weighs a voltage, and returns how far it was from the predicted one. */
  abstract double correct(double voltageV);

  /** Allows for charge that may have moved unseen. */
  abstract void widen(double socSigma);

  abstract double soc();

  abstract double soh();

  abstract Estimate answer();

  @Override
  public final void accept(Sample sample) {
    if (!Double.isFinite(sample.timeS() + sample.voltageV() + sample.currentA())) {
      return;
    }
    double movedAs = 3600 * counter.next(sample);
    double stepS = sample.timeS() - timeS;
    boolean wasAtRest = cell.atRest;
    cell.follow(sample, movedAs);
    if (!opened) {
      open(started ? null : firstSoc, firstSoh, sample);
      started = true;
    } else if (counter.missed() && mayHaveMoved(wasAtRest, sample)) {
      crossGap(Math.max(0, stepS), sample);
    } else if (stepS > 0) {
      predict(stepS, movedAs);
      weigh(sample);
    } else if (movedAs != 0) {
      // At a repeated stamp cyclers pair the new current with the old voltage, so it is not
      // weighed.
      predict(0, movedAs);
    }
    probationAs -= Math.abs(movedAs);
    if (opened && diverged()) {
      open(null, firstSoh, sample);
      probationAs = PROBATION * cell.newCapacityAs;
    }
    timeS = sample.timeS();
    voltageV = sample.voltageV();
    peakA = Math.max(peakA, Math.abs(sample.currentA()));
  }

  @Override
  public final Estimate estimate() {
    if (!started) {
      return Estimate.decline("no sample yet");
    }
    if (!opened || misfitV > MISFIT_V) {
      return Estimate.decline("the voltage is over 0.2 V from the model: is it this cell's?");
    }
    if (probationAs > 0 || diverged()) {
      return Estimate.decline(
          "the state left the possible range, so it has begun again from the voltage");
    }
    return answer();
  }

  /** Whether the state is one that no cell has. */
  boolean diverged() {
    double soc = soc();
    double soh = soh();
    return !(belief.isFinite() && soc > -0.3 && soc < 1.3 && soh > 0.2 && soh < 1.6);
  }

  /** A cold start waits for a voltage that the model can have. */
  private void open(Estimate.@Nullable Value given, Estimate.Value soh, Sample sample) {
    cell.forget();
    Estimate.Value soc = given == null ? cell.socAt(sample.voltageV(), soh.mean(), noise) : given;
    misfitV =
        given == null ? Math.abs(sample.voltageV() - cell.guessAt(soc.mean(), soh.mean())) : 0;
    opened = misfitV <= MISFIT_V;
    if (opened) {
      begin(soc, soh, given == null);
      correct(sample.voltageV());
    }
  }

  private void weigh(Sample sample) {
    misfitV += (Math.abs(correct(sample.voltageV())) - misfitV) * (1 / MISFIT_SAMPLES);
  }

  private boolean mayHaveMoved(boolean wasAtRest, Sample sample) {
    return !(wasAtRest && cell.atRest && Math.abs(sample.voltageV() - voltageV) < UNMOVED_V);
  }

  /** Any current seen so far may have flowed. After a long gap only the capacity is still known. */
  private void crossGap(double stepS, Sample sample) {
    double socSigma = peakA * stepS / cell.newCapacityAs / 2;
    if (socSigma > LEAST_COLD_SOC_SIGMA) {
      Estimate.Value soh = answer().soh();
      open(null, soh == null ? firstSoh : soh, sample);
    } else {
      predict(stepS, 0);
      widen(socSigma);
      weigh(sample);
    }
  }
}
