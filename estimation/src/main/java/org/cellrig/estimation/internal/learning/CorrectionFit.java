package org.cellrig.estimation.internal.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cellrig.estimation.internal.numerics.BandedLeastSquares;
import org.cellrig.estimation.internal.numerics.Robust;
import org.cellrig.estimation.internal.voltage.Correction;
import org.cellrig.estimation.model.ErrorModel;
import org.cellrig.estimation.model.ErrorModel.MeanError;
import org.cellrig.estimation.model.ErrorModel.Population;
import org.cellrig.estimation.model.ErrorModel.Trust;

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

  private static final double LEAST_ROUGHNESS_V = 1e-5;

  /** A series resistance above this share of a new cell's own is a poor contact. */
  private static final double POOR_CONTACT = 0.4;

  /** The usual share of poor contacts counts as this many checkups. */
  private static final double PRIOR_CHECKUPS = 20;

  private final ErrorModel blank;
  private final Correction basis;

  /** Lays the splines over the ages and test temperatures that there are. */
  CorrectionFit(List<TrainingTrace> traces) {
    DoubleSummaryStatistics soh =
        traces.stream().mapToDouble(TrainingTrace::soh).summaryStatistics();
    DoubleSummaryStatistics warmth =
        traces.stream()
            .mapToDouble(trace -> trace.steps().get(0).bin().temperatureC())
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
            TrainingConditions.of(traces),
            none);
    basis = new Correction(blank);
  }

  ErrorModel withoutMean(List<CheckupResiduals> checkups) {
    return blank.withMean(MeanError.NONE).withPopulation(population(checkups, List.of()));
  }

  private static Population population(List<CheckupResiduals> checkups, List<List<Double>> modesV) {
    double[] contactOhm = contactOhm(checkups);
    long poor =
        IntStream.range(0, contactOhm.length)
            .filter(k -> contactOhm[k] > POOR_CONTACT * checkups.get(k).usualOhm())
            .count();
    double poorShare =
        (poor + Population.UNKNOWN.poorContacts() * PRIOR_CHECKUPS)
            / (checkups.size() + PRIOR_CHECKUPS);
    List<Double> sohs =
        checkups.stream()
            .map(it -> Math.rint(1e3 * it.soh()) / 1e3)
            .filter(soh -> soh > 0)
            .sorted()
            .toList();
    return new Population(sohs, modesV, poorShare, Trust.FULL, Trust.FULL);
  }

  /** The series resistance by which each checkup stands out from the trend with age. */
  private static double[] contactOhm(List<CheckupResiduals> checkups) {
    return Robust.offTrend(
        checkups.stream().mapToDouble(CheckupResiduals::soh).toArray(),
        checkups.stream().mapToDouble(CheckupResiduals::seriesOhm).toArray());
  }

  /**
   * An error model with the mean of these checkups and the modes in which they part from it, and
   * default sigmas. Each checkup's own series resistance is taken off first, and one that is noisy
   * counts for less, so that a poor contact cannot bend the mean.
   */
  ErrorModel fit(List<CheckupResiduals> checkups) {
    double[] contactOhm = contactOhm(checkups);
    double usualV = Robust.median(checkups.stream().mapToDouble(CheckupResiduals::roughnessV));
    double[] weights =
        checkups.stream()
            .mapToDouble(
                it -> Math.pow(Robust.weight(it.roughnessV(), usualV + LEAST_ROUGHNESS_V), 2))
            .toArray();
    BandedLeastSquares system =
        new BandedLeastSquares(basis.size(), basis.index(basis.soc.active(), 0));
    for (int k = 0; k < checkups.size(); k++) {
      add(system, checkups.get(k), contactOhm[k], weights[k]);
    }
    for (int knot = 0; knot < basis.soc.size(); knot++) {
      for (int condition = 0; condition < basis.conditions; condition++) {
        for (int load = 0; load < Correction.LOADS; load++) {
          penalise(system, knot, condition, load);
        }
      }
    }
    MeanError layout = blank.mean();
    ErrorModel mean =
        blank.withMean(
            new MeanError(
                layout.socPieces(),
                layout.sohPieces(),
                layout.coldC(),
                layout.hotC(),
                rounded(system.solve())));
    List<List<Double>> modes = new ArrayList<>();
    new ModeFit(mean)
        .modes(checkups, contactOhm, weights)
        .forEach(mode -> modes.add(rounded(mode)));
    return mean.withPopulation(population(checkups, modes));
  }

  /** Microvolts are plenty, and keep the model file short. */
  private static List<Double> rounded(double[] coefficientsV) {
    return Arrays.stream(coefficientsV).map(v -> Math.rint(v * 1e6) / 1e6).boxed().toList();
  }

  private void add(
      BandedLeastSquares system, CheckupResiduals checkup, double contactOhm, double weight) {
    int conditions = basis.soh.active() + basis.warmth.length;
    int[] unknowns = new int[basis.soc.active() * conditions * Correction.LOADS];
    double[] factors = new double[unknowns.length];
    for (CheckupResiduals.Residual residual : checkup.residuals()) {
      basis.place(residual.bin(), residual.soc(), checkup.soh());
      fillRow(unknowns, factors);
      system.add(unknowns, factors, residual.less(contactOhm), weight * residual.weight());
    }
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

  private void penalise(BandedLeastSquares system, int knot, int condition, int load) {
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
