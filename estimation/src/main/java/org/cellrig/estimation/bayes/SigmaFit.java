package org.cellrig.estimation.bayes;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Finds each {@link ErrorSource}'s sigma from runs of residuals, by MacKay's fixed-point iteration
 * on their likelihood. A source that the data does not show keeps its default.
 */
final class SigmaFit {
  /** How many bins make one run. */
  static final int RUN = 24;

  private static final int ITERATIONS = 8;

  /** The defaults count as this many observations. */
  private static final double DEFAULTS_WEIGHT = 3;

  private static final int SOURCES = ErrorSource.ALL.size();

  /** Residuals, and the covariance that each source would give them with a sigma of one. */
  private record Run(DMatrixRMaj residualsV, List<DMatrixRMaj> covariances) {}

  private final List<Run> runs = new ArrayList<>();

  void add(List<Lesson.Step> steps, Lesson lesson, Prediction prediction) {
    int size = steps.size();
    DMatrixRMaj residualsV = new DMatrixRMaj(size, 1);
    double[][] effectsV = new double[size][];
    for (int k = 0; k < size; k++) {
      Bin bin = steps.get(k).bin();
      prediction.centre(bin, steps.get(k).soc(), lesson.soh());
      residualsV.set(k, bin.voltageV() - prediction.voltageV);
      effectsV[k] =
          ErrorSource.ALL.stream().mapToDouble(it -> prediction.effectV(it, bin)).toArray();
    }
    List<DMatrixRMaj> covariances = new ArrayList<>();
    for (int source = 0; source < SOURCES; source++) {
      DMatrixRMaj covariance = new DMatrixRMaj(size, size);
      double[] correlation = new double[size];
      for (int k = 0; k < size; k++) {
        Bin before = steps.get(Math.max(0, k - 1)).bin();
        ErrorSource kind = ErrorSource.ALL.get(source);
        // Resistance is held over a run, or its tiny steps would outvote its one level.
        double memory =
            kind == ErrorSource.RESISTANCE
                ? 1
                : kind.memory(before, steps.get(k).bin(), lesson.capacityAh());
        for (int j = 0; j <= k; j++) {
          correlation[j] = j == k ? 1 : correlation[j] * memory;
          double value = correlation[j] * effectsV[j][source] * effectsV[k][source];
          covariance.set(j, k, value);
          covariance.set(k, j, value);
        }
      }
      covariances.add(covariance);
    }
    runs.add(new Run(residualsV, covariances));
  }

  double[] sigmas() {
    double[] defaults = ErrorSource.sigmas(Map.of());
    double[] sigmas = defaults.clone();
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
      double[] explained = new double[SOURCES];
      double[] observations = new double[SOURCES];
      runs.forEach(run -> apportion(run, sigmas, explained, observations));
      for (int source = 0; source < SOURCES; source++) {
        // Shrunk in the logarithm, as a default can be wrong by orders of magnitude.
        double seen = observations[source];
        double ratio = seen > 1e-9 ? Math.sqrt(explained[source] / seen) / defaults[source] : 1;
        sigmas[source] =
            defaults[source] * Math.pow(Math.max(1e-3, ratio), seen / (seen + DEFAULTS_WEIGHT));
      }
    }
    return sigmas;
  }

  /** Adds each source's share of a run's squares, and of its degrees of freedom. */
  private static void apportion(
      Run run, double[] sigmas, double[] explained, double[] observations) {
    int size = run.residualsV().numRows;
    DMatrixRMaj inverse = new DMatrixRMaj(size, size);
    for (int source = 0; source < SOURCES; source++) {
      double variance = sigmas[source] * sigmas[source];
      CommonOps_DDRM.addEquals(inverse, variance, run.covariances().get(source));
    }
    if (!CommonOps_DDRM.invertSPD(inverse, inverse)) {
      return;
    }
    DMatrixRMaj weights = CommonOps_DDRM.mult(inverse, run.residualsV(), null);
    DMatrixRMaj outer = CommonOps_DDRM.multTransB(weights, weights, null);
    for (int source = 0; source < SOURCES; source++) {
      double variance = sigmas[source] * sigmas[source];
      double[] covariance = run.covariances().get(source).data;
      double squares = 0;
      double trace = 0;
      for (int k = 0; k < size * size; k++) {
        squares += covariance[k] * outer.data[k];
        trace += covariance[k] * inverse.data[k];
      }
      explained[source] += variance * variance * squares;
      observations[source] += variance * trace;
    }
  }
}
