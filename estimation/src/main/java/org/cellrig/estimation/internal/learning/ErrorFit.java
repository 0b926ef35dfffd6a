package org.cellrig.estimation.internal.learning;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.cellrig.estimation.internal.numerics.Sampling;
import org.cellrig.estimation.internal.voltage.ErrorSource;
import org.cellrig.estimation.internal.voltage.Prediction;
import org.cellrig.estimation.model.CellModel;
import org.cellrig.estimation.model.ErrorModel;
import org.cellrig.estimation.model.ErrorModel.Population;
import org.cellrig.estimation.model.ErrorModel.Trust;
import org.cellrig.estimation.signal.Assessment;

/**
 * The stages of learning an {@link ErrorModel}: the mean error and its modes, the size of each
 * error, and the calibration. Each takes a bounded, even share of the checkups, so that a refit
 * does not slow down as a study grows.
 */
public final class ErrorFit {
  private static final int MOST_POINTS = 60_000;
  private static final int MOST_GROUPS = 4;
  private static final int MOST_RUNS = 100;

  /** The trust in a lower and in an upper stretch where no second cell can put it to the test. */
  private static final Trust UNTESTED_LOWER = new Trust(0.6, 0);

  private static final Trust UNTESTED_UPPER = new Trust(0.3, 0);

  private ErrorFit() {}

  public static ErrorModel of(CellModel circuit, List<Assessment> checkups) {
    List<CheckupResiduals> residuals = residuals(circuit, checkups);
    if (residuals.isEmpty()) {
      return ErrorModel.UNLEARNED;
    }
    CorrectionFit fit =
        new CorrectionFit(residuals.stream().flatMap(it -> it.traces().stream()).toList());
    List<String> cells =
        residuals.stream().map(CheckupResiduals::cell).distinct().sorted().toList();
    return cells.size() > 1
        ? fromCells(circuit, fit, residuals, cells)
        : fromOneCell(circuit, fit, residuals);
  }

  /**
   * One cell's residuals cannot show how the next cell will differ, so the floors are higher. Nor
   * could anything check a mean error, so there is none.
   */
  private static ErrorModel fromOneCell(
      CellModel circuit, CorrectionFit fit, List<CheckupResiduals> checkups) {
    ErrorModel plain = fit.withoutMean(checkups);
    Map<String, Double> sigmas =
        sigmas(circuit, working(checkups, plain), ErrorSource::oneCellFloor);
    Population population = plain.population().trusted(UNTESTED_LOWER, UNTESTED_UPPER);
    return plain.withSpread(ErrorModel.Basis.ONE_CELL, sigmas, 1, 1).withPopulation(population);
  }

  /** Whole cells are dealt into groups, which are held out in turn. */
  private static ErrorModel fromCells(
      CellModel circuit, CorrectionFit fit, List<CheckupResiduals> checkups, List<String> cells) {
    List<Excerpt> working = new ArrayList<>();
    for (int group = 0; group < Math.min(MOST_GROUPS, cells.size()); group++) {
      List<CheckupResiduals> held = new ArrayList<>();
      List<CheckupResiduals> others = new ArrayList<>();
      for (CheckupResiduals checkup : checkups) {
        (cells.indexOf(checkup.cell()) % MOST_GROUPS == group ? held : others).add(checkup);
      }
      working.addAll(working(held, fit.fit(others)));
    }
    Map<String, Double> sigmas = sigmas(circuit, working, source -> source.floorSigma);
    ErrorModel all = fit.fit(checkups).withSpread(ErrorModel.Basis.HELD_OUT_CELLS, sigmas, 1, 1);
    return Calibration.of(circuit, all, working);
  }

  private static List<CheckupResiduals> residuals(CellModel circuit, List<Assessment> checkups) {
    List<Assessment> byAge =
        checkups.stream()
            .filter(Assessment::measured)
            .sorted(Comparator.comparingDouble(Assessment::soh))
            .toList();
    long points =
        byAge.stream()
            .flatMap(checkup -> checkup.findings().traces().stream())
            .mapToLong(trace -> trace.points().size())
            .sum();
    int affordable = (int) Math.max(24, (long) byAge.size() * MOST_POINTS / Math.max(1, points));
    return Sampling.evenly(byAge, affordable).stream()
        .map(checkup -> TrainingTrace.of(checkup, circuit))
        .filter(traces -> !traces.isEmpty())
        .map(traces -> CheckupResiduals.of(traces, circuit))
        .toList();
  }

  private static List<Excerpt> working(List<CheckupResiduals> checkups, ErrorModel unseen) {
    return checkups.stream()
        .flatMap(checkup -> checkup.traces().stream())
        .flatMap(trace -> Excerpt.working(trace, unseen).stream())
        .toList();
  }

  private static Map<String, Double> sigmas(
      CellModel circuit, List<Excerpt> working, ToDoubleFunction<ErrorSource> floor) {
    List<Excerpt> runs = new ArrayList<>();
    for (Excerpt part : working) {
      int size = part.steps().size();
      int count = (size + SigmaFit.RUN - 1) / SigmaFit.RUN;
      for (int k = 0; k < count; k++) {
        runs.add(part.part(k * size / count, (k + 1) * size / count));
      }
    }
    SigmaFit fit = new SigmaFit();
    for (Excerpt run : Sampling.evenly(runs, MOST_RUNS)) {
      fit.add(run.steps(), run.trace(), new Prediction(circuit, run.unseen()));
    }
    double[] found = fit.sigmas();
    Map<String, Double> named = new TreeMap<>();
    for (ErrorSource source : ErrorSource.ALL) {
      named.put(source.key(), Math.hypot(found[source.ordinal()], floor.applyAsDouble(source)));
    }
    // The next cell cannot be expected to lie nearer the mean than those that made it.
    named.put(ErrorSource.MODES_KEY, Math.max(1, found[SigmaFit.MODES]));
    return named;
  }
}
