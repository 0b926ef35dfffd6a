package org.cellrig.estimation.study;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.cellrig.estimation.EstimationException;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.estimation.signal.Sweep;
import org.cellrig.estimation.validation.Case;
import org.cellrig.estimation.validation.CaseKind;
import org.cellrig.estimation.validation.Score;
import org.cellrig.estimation.validation.Validation;

/**
 * Jiang, Shi and Moura, arXiv:2408.01127, sections 5.2 and 5.3: both relaxation methods and the UKF
 * on incremental capacity tests, each cell with a model fitted on the others.
 */
public final class RelaxVsUkf {
  private static final int USUAL_REST_S = 120;
  private static final List<Integer> RESTS_S = List.of(USUAL_REST_S, 60, 180);

  /** In percent: the conclusion's figures, and Table 1's first row. The rest are only drawn. */
  private static final Map<Setting, List<Double>> PAPER =
      Map.of(
          new Setting("relax", Double.NaN, Double.NaN), List.of(1.2, 4.8),
          new Setting("relax-dr", Double.NaN, Double.NaN), List.of(1.5, 3.0),
          new Setting("relax-dr", 0.2, 25), List.of(1.24, 1.83),
          new Setting("relax-dr", 0.5, 25), List.of(1.65, 2.50),
          new Setting("relax-dr", 1, 25), List.of(1.46, 4.24));

  private RelaxVsUkf() {}

  /** A rate or temperature of NaN stands for all of them. The UKF has no rest length: NaN. */
  public record Row(
      String estimator,
      double rateC,
      double temperatureC,
      double restS,
      int cases,
      int declined,
      double socRmse,
      double sohRmse,
      double socCoverage,
      double sohCoverage,
      double paperSocRmse,
      double paperSohRmse) {}

  /** The table, and what weakens it. */
  public record Result(List<Row> rows, List<String> warnings) {}

  private record Setting(String estimator, double rateC, double temperatureC) {
    boolean holds(Case test) {
      return test.kind() == CaseKind.REST
          && (Double.isNaN(rateC) || rateC == rate(test))
          && (Double.isNaN(temperatureC) || temperatureC == Math.rint(test.temperatureC()));
    }
  }

  /** All tests together, then by rate and temperature, then by rest length and temperature. */
  public static Result run(
      List<Findings> findings, Validation.Recordings recordings, DoubleConsumer progress) {
    if (findings.stream()
        .flatMap(checkup -> checkup.traces().stream())
        .flatMap(trace -> trace.sweeps().stream())
        .noneMatch(sweep -> sweep.kind() == Sweep.Kind.PULSED && sweep.charging())) {
      throw new EstimationException(
          "no checkup holds an incremental capacity test: a charge in steps, with rests and pulses");
    }
    List<Row> rows = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    for (int restS : RESTS_S) {
      boolean usual = restS == USUAL_REST_S;
      Validation.Settings settings =
          new Validation.Settings(
              usual ? List.of("relax", "relax-dr", "ukf") : List.of("relax", "relax-dr"),
              usual ? Map.of() : Map.of("rest-s", Integer.toString(restS)),
              Validation.Settings.DEFAULT_SEED,
              Validation.Settings.DEFAULT_LOWEST_SOH);
      int round = RESTS_S.indexOf(restS);
      Validation validation =
          Validation.run(
              findings,
              recordings,
              settings,
              done -> progress.accept((round + done) / RESTS_S.size()));
      for (Setting setting : settings(validation, usual)) {
        rows.add(row(validation, setting, restS));
      }
      if (usual) {
        warnings.addAll(validation.warnings());
        if (!validation.byCell()) {
          warnings.add("with one cell, recordings were held out, which is the weaker test");
        }
      }
    }
    return new Result(rows.stream().filter(row -> row.cases() > 0).toList(), warnings);
  }

  private static List<Setting> settings(Validation validation, boolean byRate) {
    List<Case> cases = validation.cases().stream().filter(c -> c.kind() == CaseKind.REST).toList();
    List<Double> rates = levels(cases.stream().map(RelaxVsUkf::rate));
    List<Double> temperatures = levels(cases.stream().map(test -> Math.rint(test.temperatureC())));
    List<Setting> settings = new ArrayList<>();
    for (double rateC : byRate ? rates : rates.subList(0, 1)) {
      for (double temperatureC : temperatures) {
        validation
            .estimators()
            .forEach(name -> settings.add(new Setting(name, rateC, temperatureC)));
      }
    }
    return settings;
  }

  /** NaN for all together and then each, or just the one. */
  private static List<Double> levels(Stream<Double> values) {
    List<Double> levels = values.distinct().sorted().toList();
    return levels.size() == 1
        ? levels
        : Stream.concat(Stream.of(Double.NaN), levels.stream().filter(Double::isFinite)).toList();
  }

  private static Row row(Validation validation, Setting setting, int restS) {
    Predicate<Case> chosen = setting::holds;
    Score score = validation.score(setting.estimator(), chosen);
    List<Double> unknown = List.of(Double.NaN, Double.NaN);
    List<Double> paper = restS == USUAL_REST_S ? PAPER.getOrDefault(setting, unknown) : unknown;
    return new Row(
        setting.estimator(),
        setting.rateC(),
        setting.temperatureC(),
        setting.estimator().equals("ukf") ? Double.NaN : restS,
        score.cases(),
        score.declined(),
        score.soc().rmse(),
        score.soh().rmse(),
        score.soc().coverage(),
        score.soh().coverage(),
        paper.get(0) / 100,
        paper.get(1) / 100);
  }

  /** To a tenth, since a cell's own capacity is a few percent from the nominal one. */
  private static double rate(Case test) {
    return Math.rint(10 * test.rate()) / 10;
  }
}
