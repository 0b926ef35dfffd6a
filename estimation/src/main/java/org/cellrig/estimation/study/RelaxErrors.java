package org.cellrig.estimation.study;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.model.CellModel;
import org.cellrig.estimation.relax.UsableWindow;
import org.cellrig.estimation.study.PaperCell.Thevenin;

/**
 * Jiang, Shi and Moura, arXiv:2408.01127, the simulated rows of Table 1: where the error is from.
 */
public final class RelaxErrors {
  private static final double[] RATES_C = {0.2, 0.5, 1};

  /** The paper does not give its circuits. These are of the size that a 2.2 Ah cell has. */
  private static final List<Thevenin> ONE_PAIR = List.of(new Thevenin(0.06, 0.02, 40));

  private static final List<Thevenin> TWO_PAIRS =
      List.of(new Thevenin(0.06, 0.01, 15), new Thevenin(0, 0.01, 60));

  // Percent. A row for each scenario from the default on; SOC and SOH for each rate.
  private static final double[][] PAPER_TWO_PAIRS = {
    {0.78, 2.92, 0.89, 7.50, 1.40, 11.72},
    {1.29, 2.27, 2.37, 4.18, 3.70, 6.89},
    {1.14, 1.71, 2.55, 3.88, 3.74, 6.94},
    {0.35, 0.52, 1.15, 0.81, 3.14, 3.39},
    {0.35, 0.52, 1.14, 0.77, 3.12, 3.32},
    {0.31, 0.14, 0.93, 0.42, 2.22, 2.39},
    {0.31, 0.08, 0.93, 0.09, 2.22, 0.20}
  };
  private static final double[][] PAPER_ONE_PAIR = {
    {0.72, 2.57, 1.24, 6.11, 2.12, 11.41},
    {1.05, 2.40, 1.44, 2.44, 1.26, 4.28},
    {0.85, 1.13, 1.40, 1.80, 1.20, 3.93},
    {0.10, 0.50, 0.16, 0.62, 0.53, 1.25},
    {0.11, 0.51, 0.17, 0.62, 0.47, 1.10},
    {0, 0, 0, 0, 0, 0},
    {0, 0, 0, 0, 0, 0}
  };

  private RelaxErrors() {}

  /** One cell of the table. The paper's figures are NaN in the row that it does not have. */
  public record Row(
      int rcPairs,
      String scenario,
      double rateC,
      int cases,
      int declined,
      double socRmse,
      double sohRmse,
      double paperSocRmse,
      double paperSohRmse) {}

  private record Setting(List<Thevenin> pairs, RelaxScenario scenario, int rate) {}

  private record Trial(double soc, double soh, List<Estimate> estimates) {}

  /**
   * Each trial draws an SOH from 80 to 100 %, and two rests inside the model's widest usable
   * window. Only the model's OCV is used.
   */
  public static List<Row> run(CellModel ocv, Trials trials) {
    UsableWindow.Range window = widestWindow(ocv);
    List<Setting> settings = new ArrayList<>();
    for (List<Thevenin> pairs : List.of(TWO_PAIRS, ONE_PAIR)) {
      for (RelaxScenario scenario : RelaxScenario.values()) {
        for (int rate = 0; rate < RATES_C.length; rate++) {
          settings.add(new Setting(pairs, scenario, rate));
        }
      }
    }
    List<Trial> results = trials.run(random -> trial(ocv, window, settings, random));
    List<Row> rows = new ArrayList<>();
    for (Setting setting : settings) {
      rows.add(row(setting, results, rows.size()));
    }
    return rows;
  }

  private static UsableWindow.Range widestWindow(CellModel ocv) {
    CellModel cell = new PaperCell(ocv, PaperCell.JIANG_AH, PaperCell.JIANG, ocv.noise());
    UsableWindow window = UsableWindow.of(cell, Double.NaN);
    return window.ranges().stream()
        .map(range -> new UsableWindow.Range(Math.max(0.2, range.fromSoc()), range.toSoc()))
        .filter(range -> range.fromSoc() + RelaxScenario.STEP_SOC < range.toSoc())
        .max(Comparator.comparingDouble(range -> range.toSoc() - range.fromSoc()))
        .orElseGet(() -> leastBad(window.points()));
  }

  /** Where no window holds two rests: the stretch in which the iteration is least wrong. */
  private static UsableWindow.Range leastBad(List<UsableWindow.Point> points) {
    List<UsableWindow.Point> best =
        IntStream.range(20, 85)
            .mapToObj(from -> points.subList(from, from + 7))
            .min(Comparator.comparingDouble(it -> Trials.mean(it, UsableWindow.Point::sohRmse)))
            .orElseThrow();
    return new UsableWindow.Range(best.get(0).soc(), best.get(best.size() - 1).soc());
  }

  private static Trial trial(
      CellModel ocv, UsableWindow.Range window, List<Setting> settings, RandomGenerator random) {
    double soc = random.nextDouble(window.fromSoc() + RelaxScenario.STEP_SOC, window.toSoc());
    double soh = random.nextDouble(0.8, 1);
    List<Estimate> estimates = new ArrayList<>();
    for (Setting setting : settings) {
      RelaxScenario.Case test =
          new RelaxScenario.Case(ocv, setting.pairs(), RATES_C[setting.rate()], soc, soh);
      estimates.add(setting.scenario().estimate(test, random));
    }
    return new Trial(soc, soh, estimates);
  }

  private static Row row(Setting setting, List<Trial> results, int index) {
    Errors soc = new Errors();
    Errors soh = new Errors();
    for (Trial trial : results) {
      soc.add(trial.estimates().get(index).soc(), trial.soc());
      soh.add(trial.estimates().get(index).soh(), trial.soh());
    }
    double[][] paper = setting.pairs().size() == 1 ? PAPER_ONE_PAIR : PAPER_TWO_PAIRS;
    int line = setting.scenario().ordinal() - RelaxScenario.DEFAULT.ordinal();
    return new Row(
        setting.pairs().size(),
        setting.scenario().title,
        RATES_C[setting.rate()],
        soh.cases(),
        soh.declined(),
        soc.rmse(),
        soh.rmse(),
        line < 0 ? Double.NaN : paper[line][2 * setting.rate()] / 100,
        line < 0 ? Double.NaN : paper[line][2 * setting.rate() + 1] / 100);
  }
}
