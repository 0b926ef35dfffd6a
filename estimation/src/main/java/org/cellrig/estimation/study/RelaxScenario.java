package org.cellrig.estimation.study;

import java.util.ArrayList;
import java.util.HashMap;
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
import org.cellrig.estimation.study.PaperCell.Thevenin;

/**
 * The scenarios of Table 1 in Jiang, Shi and Moura, arXiv:2408.01127. From {@link #DEFAULT} on,
 * each keeps the simplifications of those before it.
 */
enum RelaxScenario {
  /** The default scenario, with the corrections and refusals that {@code relax-dr} adds. */
  CORRECTED("Default, as cellrig runs it"),
  DEFAULT("Default"),
  KNOWN_RC_VOLTAGE("Known capacitor voltage"),
  NO_NOISE("No voltage noise"),
  FIXED_RC("Fixed RC parameters"),
  SHORT_SLOPE("More accurate dV/dt"),
  FIXED_OCV("Fixed OCV curve"),
  KNOWN_SOC("Known SOC");

  /** The charge from one rest to the next, as a share of the capacity (section 5.1). */
  static final double STEP_SOC = 0.05;

  private static final double NOISE_V = 0.00015;

  final String title;

  RelaxScenario(String title) {
    this.title = title;
  }

  /**
   * One simulated case.
   *
   * @param soc at the second rest
   * @param pairs whose series resistances add up
   */
  record Case(CellModel ocv, List<Thevenin> pairs, double rateC, double soc, double soh) {}

  /** Runs relax-dr through two steps of an incremental capacity test. */
  Estimate estimate(Case test, RandomGenerator random) {
    CellModel ocv = has(FIXED_OCV) ? new AtOneAge(test.ocv(), test.soh()) : test.ocv();
    Thevenin slowest = test.pairs().get(test.pairs().size() - 1);
    ModelNoise noise = new ModelNoise(0, NOISE_V, 0, 0, 0, 0);
    PaperCell cell = new PaperCell(ocv, PaperCell.JIANG_AH, slowest, noise);
    Estimator estimator =
        Estimators.create("relax-dr", cell, Start.cold(PaperCell.JIANG_AH).with(options()));
    simulate(test, cell, random).forEach(estimator::accept);
    Estimate estimate = estimator.estimate();
    Estimate.Value soc = estimate.soc();
    Estimate.Value soh = estimate.soh();
    if (!has(KNOWN_SOC) || soc == null || soh == null) {
      return estimate;
    }
    // On a fixed curve eq. 18 needs no iteration: SOH is proportional to the slope at the SOC used.
    double known = soh.mean() * slopes(cell, test.soc()) / slopes(cell, soc.mean());
    return new Estimate(soc, new Estimate.Value(known, soh.sigma()), null);
  }

  private boolean has(RelaxScenario simplification) {
    return compareTo(simplification) >= 0;
  }

  private Map<String, String> options() {
    Map<String, String> options = new HashMap<>();
    if (has(DEFAULT)) {
      options.putAll(Map.of("unsettled", "ignore", "doubtful", "answer"));
    }
    options.put("slope-s", has(SHORT_SLOPE) ? "1" : "50");
    return options;
  }

  private List<Sample> simulate(Case test, PaperCell cell, RandomGenerator random) {
    double oneC = PaperCell.JIANG_AH;
    double chargeA = test.rateC() * oneC;
    double chargeS = Math.rint(STEP_SOC * test.soh() * 3600 / test.rateC());
    Profile profile =
        Profile.holding(
            1, 0, chargeS, chargeA, 180, 0, 10, -oneC, 180, 0, chargeS, chargeA, 120, 0);
    double capacityAs = 3600 * test.soh() * oneC;
    double soc = test.soc() - (2 * chargeS * chargeA - 10 * oneC) / capacityAs;
    double[] rcV = new double[test.pairs().size()];
    Circuit scratch = new Circuit();
    List<Sample> samples = new ArrayList<>();
    for (Profile.Step step : profile.steps()) {
      double currentA = step.currentA();
      soc += currentA / capacityAs;
      // Resistance is least at 60 % SOC, and 30 % higher at 20 and 100 %.
      double scaledA = currentA * (has(FIXED_RC) ? 1 : 1 + 2 * (soc - 0.6) * (soc - 0.6));
      double voltageV = cell.ocvV(soc, test.soh(), scratch);
      for (int k = 0; k < rcV.length; k++) {
        Thevenin pair = test.pairs().get(k);
        boolean settled = has(KNOWN_RC_VOLTAGE) && currentA > 0;
        rcV[k] = settled ? pair.pairOhm() * scaledA : pair.relax(rcV[k], scaledA, 1);
        voltageV += rcV[k] + pair.seriesOhm() * scaledA;
      }
      double noiseV = has(NO_NOISE) ? 0 : NOISE_V * random.nextGaussian();
      samples.add(Sample.of(samples.size(), voltageV + noiseV, currentA));
    }
    return samples;
  }

  /** The sum of OCV's slopes at the two rests. */
  private static double slopes(PaperCell cell, double soc) {
    Circuit circuit = new Circuit();
    cell.evaluate(soc, 1, Double.NaN, circuit);
    double second = circuit.ocvPerSocV;
    cell.evaluate(soc - STEP_SOC, 1, Double.NaN, circuit);
    return second + circuit.ocvPerSocV;
  }

  private record AtOneAge(CellModel model, double soh) implements CellModel {
    @Override
    public double newCapacityAh() {
      return model.newCapacityAh();
    }

    @Override
    public void evaluate(double soc, double ignoredSoh, double temperatureC, Circuit out) {
      model.evaluate(soc, soh, temperatureC, out);
      out.ocvPerSohV = 0;
    }

    @Override
    public ModelNoise noise() {
      return model.noise();
    }
  }
}
