package org.cellrig.estimation.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.cellrig.estimation.EstimationException;
import org.cellrig.estimation.bayes.Learner;
import org.cellrig.estimation.internal.numerics.Robust;
import org.cellrig.estimation.internal.numerics.Statistics;
import org.cellrig.estimation.internal.traces.SocTrace;
import org.cellrig.estimation.model.Circuit;
import org.cellrig.estimation.model.ErrorModel;
import org.cellrig.estimation.model.ModelNoise;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.estimation.signal.Pulse;
import org.cellrig.estimation.signal.Trace;

/** The one way from findings to a model, for the command line, validation and live refits. */
public final class ModelFit {
  /** The least noise claimed of an instrument, as a share of its largest reading. */
  private static final double RESOLUTION = 1e-5;

  /** The relative error assumed of a quantity whose scatter the data does not show. */
  private static final double UNMEASURED = 0.3;

  private ModelFit() {}

  /**
   * Fits one model to the checkups of any number of cells of one type. The result depends on these
   * findings alone, and not on their order.
   *
   * @throws EstimationException naming what is missing, if the data cannot carry a model
   */
  public static FittedModel fit(List<Findings> checkups) {
    List<Assessment> assessed = Assessment.of(checkups);
    Evidence evidence = Evidence.of(assessed);
    if (evidence.courses().isEmpty()) {
      throw tooLittle(assessed);
    }
    OcvSource source = evidence.source();
    Ranges ranges = evidence.ranges();
    List<String> notes = new ArrayList<>();
    FittedCircuit circuit = new CircuitFit(evidence, evidence.axes(ranges), source, notes).fit();
    List<Residuals> residuals = Residuals.of(circuit, evidence, source);
    if (Double.isNaN(Residuals.voltageRmseV(residuals))) {
      throw new EstimationException(
          "too little data to fit a model: no voltage was logged between 5 and 95 % SOC");
    }
    List<Measured> points = residuals.stream().map(Residuals::points).toList();
    List<FitSummary.CheckupFit> fits = residuals.stream().map(it -> it.summary(circuit)).toList();
    List<FitSummary.CellFit> cells = Residuals.byCell(residuals, circuit.axes());
    notes.addAll(Notes.of(assessed, evidence, fits));
    notes.addAll(Notes.erratic(cells, circuit));
    FitSummary summary =
        new FitSummary(
            source,
            Measured.ocvRmseV(points),
            Residuals.voltageRmseV(residuals),
            Measured.r0RmseOhm(points),
            cells,
            fits,
            notes);
    ModelNoise noise = noise(evidence, ranges, circuit, summary, residuals);
    FittedModel bare =
        new FittedModel(
            FittedModel.FORMAT,
            newCapacityAh(evidence),
            ranges,
            noise,
            summary,
            circuit,
            ErrorModel.UNLEARNED);
    return bare.with(Learner.learn(bare, assessed));
  }

  /** A model's RMS OCV residual on any checkups, from 5 to 95 % SOC. NaN if they show no OCV. */
  public static double ocvRmseV(FittedModel model, List<Findings> checkups) {
    return Measured.ocvRmseV(Measured.of(model, checkups));
  }

  private static EstimationException tooLittle(List<Assessment> assessed) {
    if (assessed.isEmpty()) {
      return new EstimationException("too little data to fit a model: there is no checkup");
    }
    List<String> cells = assessed.stream().map(it -> it.findings().cell()).distinct().toList();
    return new EstimationException(
        "too little data to fit a model: no checkup of "
            + Notes.some(cells)
            + " holds a full charge or discharge, so capacity and SOC are unknown."
            + " Add a capacity test or an ordinary full cycle.");
  }

  /** The mean over the cells. */
  private static double newCapacityAh(Evidence evidence) {
    return evidence.checkups().stream()
        .filter(checkup -> checkup.soh() == 1)
        .mapToDouble(Assessment::capacityAh)
        .average()
        .orElseThrow();
  }

  private static ModelNoise noise(
      Evidence evidence,
      Ranges ranges,
      FittedCircuit circuit,
      FitSummary summary,
      List<Residuals> residuals) {
    Circuit usual = circuit.at(0.5, ranges.soh().at(0.5), Double.NaN);
    double[] logTaus =
        evidence.placedBy(circuit).stream()
            .flatMap(course -> course.trace().pulses().stream())
            .filter(Pulse::fitted)
            .mapToDouble(pulse -> Math.log(pulse.tauS()))
            .toArray();
    double meanLog = Arrays.stream(logTaus).average().orElse(0);
    double tauSpread = Statistics.rms(Arrays.stream(logTaus).map(it -> it - meanLog));
    double peakA = Math.max(ranges.currentA().max(), -ranges.currentA().min());
    return new ModelNoise(
        Statistics.or(summary.ocvRmseV(), summary.voltageRmseV()),
        Math.max(RESOLUTION * ranges.voltageV().max(), sensor(evidence, Trace::noiseV)),
        Math.max(RESOLUTION * peakA, sensor(evidence, Trace::noiseA)),
        summary.r0RmseOhm() > 0 ? summary.r0RmseOhm() : UNMEASURED * usual.r0Ohm,
        Statistics.or(Residuals.loadedRmseOhm(residuals), usual.r0Ohm),
        (tauSpread > 0 ? tauSpread : UNMEASURED) / usual.tau1S);
  }

  private static double sensor(Evidence evidence, ToDoubleFunction<Trace> noise) {
    return Robust.median(evidence.courses().stream().map(SocTrace::trace).mapToDouble(noise));
  }
}
