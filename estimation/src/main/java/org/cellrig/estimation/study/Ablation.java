package org.cellrig.estimation.study;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.EstimationException;
import org.cellrig.estimation.Estimator;
import org.cellrig.estimation.Estimators;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.Start;
import org.cellrig.estimation.model.CellModel;
import org.cellrig.estimation.model.Circuit;
import org.cellrig.estimation.model.ModelNoise;

/** Jiang et al., ACC 2024, Tables II and III: the joint filters, less one improvement at a time. */
public final class Ablation {
  private static final double TRUE_SOH = 0.9;
  private static final double ONE_C = TRUE_SOH * PaperCell.JIANG_AH;

  // Eq. 17.
  private static final Estimate.Value FIRST_SOC = new Estimate.Value(0.9, 0.05);
  private static final Estimate.Value FIRST_SOH = new Estimate.Value(0.95, 0.05);

  /** Section III-A. The tables need the opening rest, which the text leaves out. */
  public static final Profile CONSTANT_CURRENT =
      Profile.holding(300, 0, 3600, -ONE_C, 300, 0, 3600, ONE_C);

  private static final List<Variant> VARIANTS =
      List.of(
          new Variant("ekf", "1+2+3", 0.141, 0.101, 0.500, 0.615),
          new Variant("ekf", "2+3", 0.148, 0.114, 0.648, 0.841),
          new Variant("ekf", "3", 0.238, 0.165, 1.665, 1.464),
          new Variant("ekf", "", 1.079, 1.350, 3.557, 6.752),
          new Variant("ukf", "2+3", 0.140, 0.099, 0.586, 0.530),
          new Variant("ukf", "2", 1.125, 1.369, 3.197, 6.713),
          new Variant("ukf", "3", 4.334, 0.697, 5.802, 2.549),
          new Variant("ukf", "", 3.979, 1.408, 5.425, 5.024));

  private final PaperCell cell;
  private final Profile profile;
  private final double rmsA;

  /** With the paper's RMSEs, in percent. */
  private record Variant(
      String filter,
      String improvements,
      double socCc,
      double socUdds,
      double sohCc,
      double sohUdds) {}

  /**
   * One filter's figures: each run's, averaged over runs. The paper's are for its CC profile, or
   * else for its UDDS.
   *
   * @param declined the share of samples at which the filter gave no answer
   */
  public record Row(
      String filter,
      String improvements,
      double socRmse,
      double sohRmse,
      double socCoverage,
      double sohCoverage,
      double declined,
      double paperSocRmse,
      double paperSohRmse) {}

  private record Outcome(Errors soc, Errors soh) {}

  private Ablation(CellModel ocv, Profile profile) {
    cell = new PaperCell(ocv, PaperCell.JIANG_AH, PaperCell.JIANG, PaperCell.JIANG_NOISE);
    this.profile = profile;
    rmsA = profile.rmsA();
  }

  /** Runs a full 2.2 Ah cell at 90 % SOH through the profile. Only the model's OCV is used. */
  public static List<Row> run(CellModel ocv, Profile profile, Trials trials) {
    Ablation study = new Ablation(ocv, profile);
    double[] trueSoc = study.trueSoc();
    List<List<Outcome>> results =
        trials.run(
            random -> {
              List<Sample> samples = study.simulate(trueSoc, random);
              return VARIANTS.stream().map(v -> study.score(v, samples, trueSoc)).toList();
            });
    List<Row> rows = new ArrayList<>();
    for (Variant variant : VARIANTS) {
      int index = rows.size();
      rows.add(study.row(variant, results.stream().map(trial -> trial.get(index)).toList()));
    }
    return rows;
  }

  private double[] trueSoc() {
    double[] socs = new double[profile.steps().size()];
    double soc = 1;
    for (int k = 0; k < socs.length; k++) {
      Profile.Step step = profile.steps().get(k);
      soc += step.currentA() * step.durationS() / (3600 * ONE_C);
      socs[k] = soc;
      if (!(soc > -0.01 && soc < 1.01)) {
        throw new EstimationException(
            ("the profile takes the cell past " + (soc < 0 ? "empty" : "full"))
                + (" at its sample " + (k + 1))
                + ". The cell starts full and holds 1.98 Ah, and positive current charges");
      }
    }
    return socs;
  }

  /** Every parameter is drawn afresh at every step, as section III-A assumes. */
  private List<Sample> simulate(double[] trueSoc, RandomGenerator random) {
    ModelNoise noise = cell.noise();
    PaperCell.Thevenin nominal = cell.circuit();
    Circuit scratch = new Circuit();
    List<Sample> samples = new ArrayList<>(trueSoc.length);
    double timeS = 0;
    double rcV = 0;
    for (Profile.Step step : profile.steps()) {
      PaperCell.Thevenin drawn =
          new PaperCell.Thevenin(
              random.nextGaussian(nominal.seriesOhm(), noise.r0Ohm()),
              random.nextGaussian(nominal.pairOhm(), noise.rcOhm()),
              1 / random.nextGaussian(1 / nominal.tauS(), noise.rateHz()));
      timeS += step.durationS();
      rcV = drawn.relax(rcV, step.currentA(), step.durationS());
      double ocvV = cell.ocvV(trueSoc[samples.size()], TRUE_SOH, scratch);
      double voltageV = ocvV + rcV + drawn.seriesOhm() * step.currentA();

      samples.add(
          Sample.of(
              timeS,
              random.nextGaussian(voltageV, noise.voltageV()),
              random.nextGaussian(step.currentA(), noise.currentA())));
    }
    return samples;
  }

  private Outcome score(Variant variant, List<Sample> samples, double[] trueSoc) {
    Estimator filter = start(variant);
    Outcome outcome = new Outcome(new Errors(), new Errors());
    // The paper scores the first guess too, and that one point is most of its SOC error.
    outcome.soc().add(FIRST_SOC, 1);
    outcome.soh().add(FIRST_SOH, TRUE_SOH);
    for (int k = 0; k < trueSoc.length; k++) {
      filter.accept(samples.get(k));
      Estimate estimate = filter.estimate();
      outcome.soc().add(estimate.soc(), trueSoc[k]);
      outcome.soh().add(estimate.soh(), TRUE_SOH);
    }
    return outcome;
  }

  private Estimator start(Variant variant) {
    boolean extended = variant.filter().equals("ekf");
    Map<String, String> options = new HashMap<>();
    if (extended) {
      options.put("recalculate-jacobian", variant.improvements().contains("1") ? "on" : "off");
    }
    options.put("noise-model", variant.improvements().contains("2") ? "on" : "off");
    options.put("ocv-shift", variant.improvements().contains("3") ? "on" : "off");
    options.put("rms-current-a", Double.toString(rmsA));
    options.put("first-covariance", "diagonal");
    Start start = new Start(cell.newCapacityAh(), FIRST_SOC, FIRST_SOH, options);
    return Estimators.create(extended ? "joint-ekf" : "ukf", cell, start);
  }

  private Row row(Variant variant, List<Outcome> runs) {
    boolean cc = profile.equals(CONSTANT_CURRENT);
    return new Row(
        variant.filter(),
        variant.improvements(),
        Trials.mean(runs, run -> run.soc().rmse()),
        Trials.mean(runs, run -> run.soh().rmse()),
        Trials.mean(runs, run -> run.soc().coverage()),
        Trials.mean(runs, run -> run.soh().coverage()),
        Trials.mean(runs, run -> (double) run.soc().declined() / run.soc().cases()),
        (cc ? variant.socCc() : variant.socUdds()) / 100,
        (cc ? variant.sohCc() : variant.sohUdds()) / 100);
  }
}
