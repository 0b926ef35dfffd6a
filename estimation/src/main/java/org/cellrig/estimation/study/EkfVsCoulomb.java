package org.cellrig.estimation.study;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.Estimator;
import org.cellrig.estimation.Estimators;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.Start;
import org.cellrig.estimation.model.CellModel;
import org.cellrig.estimation.model.Circuit;
import org.cellrig.estimation.model.ModelNoise;

/** Cui et al. 2022, Tables 2 and 3: the EKF against counting, on noisy discharges. */
public final class EkfVsCoulomb {
  // Table 1.
  private static final double CAPACITY_AH = 5;
  private static final double PEAK_A = 20;
  private static final PaperCell.Thevenin CIRCUIT =
      new PaperCell.Thevenin(1.445e-3, 3.506e-3, 3.506e-3 * 14.6e3);

  /**
   * The paper states none. It takes about 1 A of white noise to put counting as far off as there.
   */
  private static final ModelNoise NOISE = new ModelNoise(0, 0.05, 1, 0, 0, 0);

  private static final double END_SOC = 0.05;

  private static final Profile STEPS = Profile.holding(360, -5, 360, 0);

  /** The 360 s cycle of the USABC dynamic stress test, in shares of the peak. */
  private static final Profile DYNAMIC =
      Profile.holding(
          16, 0, 28, -0.125, 12, -0.25, 8, 0.125, 16, 0, 24, -0.125, 12, -0.25, 8, 0.125, 16, 0, 24,
          -0.125, 12, -0.25, 8, 0.125, 16, 0, 36, -0.125, 8, -1, 24, -0.625, 8, 0.25, 32, -0.25, 8,
          0.5, 44, 0);

  private EkfVsCoulomb() {}

  /** Errors in SOC: each run's, averaged over runs. The paper's "ME" is the largest error. */
  public record Row(
      String profile,
      String estimator,
      double socMaxError,
      double socMae,
      double socRmse,
      double paperSocMaxError,
      double paperSocMae,
      double paperSocRmse) {}

  /** Both methods start from the true SOC. Only the model's OCV is used. */
  public static List<Row> run(CellModel ocv, Trials trials) {
    PaperCell cell = new PaperCell(ocv, CAPACITY_AH, CIRCUIT, NOISE);
    List<List<Errors>> results =
        trials.run(
            random -> {
              List<Errors> errors = new ArrayList<>(discharge(cell, STEPS, 1, random));
              errors.addAll(discharge(cell, DYNAMIC, PEAK_A, random));
              return errors;
            });
    return List.of(
        row("step", "coulomb", results, 0, 0.8905, 0.2660, 0.3350),
        row("step", "ekf", results, 1, 0.3300, 0.1190, 0.1460),
        row("dynamic", "coulomb", results, 2, 0.8949, 0.2673, 0.3366),
        row("dynamic", "ekf", results, 3, 0.3349, 0.1074, 0.1367));
  }

  private static List<Errors> discharge(
      PaperCell cell, Profile cycle, double scale, RandomGenerator random) {
    Estimate.Value exactlyOne = new Estimate.Value(1, 0);
    Start start = new Start(CAPACITY_AH, exactlyOne, exactlyOne, Map.of());
    List<Estimator> estimators =
        List.of(Estimators.create("coulomb", cell, start), Estimators.create("ekf", cell, start));
    List<Errors> errors = List.of(new Errors(), new Errors());
    Circuit scratch = new Circuit();
    double soc = 1;
    double rcV = 0;
    for (int second = 0; soc > END_SOC; second++) {
      double currentA =
          second == 0 ? 0 : scale * cycle.steps().get(second % cycle.steps().size()).currentA();
      soc += currentA / (3600 * CAPACITY_AH);
      rcV = CIRCUIT.relax(rcV, currentA, 1);
      double voltageV = cell.ocvV(soc, 1, scratch) + rcV + CIRCUIT.seriesOhm() * currentA;
      Sample sample =
          Sample.of(
              second,
              random.nextGaussian(voltageV, NOISE.voltageV()),
              random.nextGaussian(currentA, NOISE.currentA()));
      for (int k = 0; k < estimators.size(); k++) {
        estimators.get(k).accept(sample);
        errors.get(k).add(estimators.get(k).estimate().soc(), soc);
      }
    }
    return errors;
  }

  private static Row row(
      String profile, String estimator, List<List<Errors>> results, int index, double... paper) {
    List<Errors> runs = results.stream().map(trial -> trial.get(index)).toList();
    return new Row(
        profile,
        estimator,
        Trials.mean(runs, Errors::largest),
        Trials.mean(runs, Errors::meanAbsolute),
        Trials.mean(runs, Errors::rmse),
        paper[0] / 100,
        paper[1] / 100,
        paper[2] / 100);
  }
}
