package org.cellrig.estimation.bayes;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import org.cellrig.estimation.model.CellModel;
import org.cellrig.estimation.model.ErrorModel;
import org.cellrig.estimation.model.ErrorModel.MeanError;

/**
 * Fits the {@link Correction} by penalised splines (Eilers and Marx, 1996). Where the data says
 * nothing, the penalties leave the circuit as it is.
 */
final class CorrectionFit {
  private static final int SOC_PIECES = 25;
  private static final double SOH_PIECE = 0.1;
  private static final int MOST_SOH_PIECES = 6;

  /** Smaller ranges than these are one age, and one temperature with self-heating. */
  private static final double LEAST_SOH_RANGE = 0.02;

  private static final double LEAST_RANGE_C = 8;

  // Penalties, in units of one bin's weight.
  private static final double SIZE = 0.003;
  private static final double RESTING_ROUGHNESS = 0.02;
  private static final double LOADED_ROUGHNESS = 1;
  private static final double AGE_TREND = 0.003;
  private static final double AGE_CURVATURE = 0.05;

  /** A bin at this overpotential counts half, since errors grow with it. */
  private static final double HALF_WEIGHT_V = 0.1;

  private final CellModel model;
  private final ErrorModel blank;
  private final Correction basis;

  /** Lays the splines over the ages and test temperatures that there are. */
  CorrectionFit(CellModel model, List<Lesson> lessons) {
    this.model = model;
    DoubleSummaryStatistics soh = lessons.stream().mapToDouble(Lesson::soh).summaryStatistics();
    DoubleSummaryStatistics warmth =
        lessons.stream()
            .mapToDouble(lesson -> lesson.steps().get(0).bin().temperatureC())
            .filter(Double::isFinite)
            .summaryStatistics();
    double range = soh.getMax() - soh.getMin();
    int pieces = range < LEAST_SOH_RANGE ? 0 : (int) Math.ceil(range / SOH_PIECE);
    boolean several = warmth.getMax() - warmth.getMin() > LEAST_RANGE_C;
    MeanError none =
        new MeanError(
            SOC_PIECES,
            Math.min(MOST_SOH_PIECES, pieces),
            several ? warmth.getMin() : 0,
            several ? warmth.getMax() : 0,
            List.of());
    blank =
        new ErrorModel(
            ErrorModel.Basis.DEFAULTS,
            Map.of(),
            soh.getMin(),
            soh.getMax(),
            1,
            1,
            Novelty.experience(lessons),
            none);
    basis = new Correction(blank);
  }

  ErrorModel withoutMean() {
    return blank.withMean(MeanError.NONE);
  }

  /** The normal equations of some lessons, which can be added to those of others. */
  BandedSystem evidence(List<Lesson> lessons) {
    BandedSystem system = emptySystem();
    int conditions = basis.soh.active() + basis.warmth.length;
    int[] unknowns = new int[basis.soc.active() * conditions * Correction.LOADS];
    double[] factors = new double[unknowns.length];
    Prediction circuit = new Prediction(model, blank);
    for (Lesson lesson : lessons) {
      for (Lesson.Step step : lesson.steps()) {
        if (step.soc() < 0 || step.soc() > 1.01) {
          continue;
        }
        circuit.at(step.bin(), step.soc(), lesson.soh());
        basis.place(step.bin(), step.soc(), lesson.soh());
        fillRow(unknowns, factors);
        double load = circuit.overpotentialV / HALF_WEIGHT_V;
        double residualV = step.bin().voltageV() - circuit.voltageV;
        system.add(unknowns, factors, residualV, 1 / (1 + load * load));
      }
    }
    return system;
  }

  /** An error model with the mean that this evidence gives, and default sigmas. */
  ErrorModel solve(List<BandedSystem> evidence) {
    BandedSystem system = emptySystem();
    evidence.forEach(system::add);
    for (int knot = 0; knot < basis.soc.size(); knot++) {
      for (int condition = 0; condition < basis.conditions; condition++) {
        for (int load = 0; load < Correction.LOADS; load++) {
          penalise(system, knot, condition, load);
        }
      }
    }
    // Microvolts are plenty, and keep the model file short.
    List<Double> coefficientsV =
        Arrays.stream(system.solve()).map(v -> Math.rint(v * 1e6) / 1e6).boxed().toList();
    MeanError layout = blank.mean();
    return blank.withMean(
        new MeanError(
            SOC_PIECES, layout.sohPieces(), layout.coldC(), layout.hotC(), coefficientsV));
  }

  private BandedSystem emptySystem() {
    return new BandedSystem(basis.size(), basis.index(basis.soc.active(), 0));
  }

  private void fillRow(int[] unknowns, double[] factors) {
    int ages = basis.soh.active();
    int at = 0;
    for (int i = 0; i < basis.soc.active(); i++) {
      for (int j = 0; j < ages + basis.warmth.length; j++) {
        int condition = j < ages ? basis.soh.first + j : basis.soh.size() + j - ages;
        double share = j < ages ? basis.soh.value[j] : basis.warmth[j - ages];
        for (int load = 0; load < Correction.LOADS; load++) {
          unknowns[at] = basis.index(basis.soc.first + i, condition) + load;
          factors[at++] = basis.soc.value[i] * share * basis.load[load];
        }
      }
    }
  }

  private void penalise(BandedSystem system, int knot, int condition, int load) {
    int here = basis.index(knot, condition) + load;
    int older = here - Correction.LOADS;
    double[] difference = {-1, 1};
    system.add(new int[] {here}, new double[] {1}, 0, SIZE);
    if (knot > 0) {
      double roughness = load < Correction.RESTING_LOADS ? RESTING_ROUGHNESS : LOADED_ROUGHNESS;
      system.add(new int[] {here - basis.index(1, 0), here}, difference, 0, roughness);
    }
    if (condition > 0 && condition < basis.soh.size()) {
      system.add(new int[] {older, here}, difference, 0, AGE_TREND);
    }
    if (condition > 1 && condition < basis.soh.size()) {
      int[] three = {older - Correction.LOADS, older, here};
      system.add(three, new double[] {1, -2, 1}, 0, AGE_CURVATURE);
    }
  }
}
