package org.cellrig.estimation.internal.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.cellrig.estimation.internal.voltage.Bin;
import org.cellrig.estimation.internal.voltage.ErrorSource;
import org.cellrig.estimation.internal.voltage.Prediction;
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

  /** The modes together are one more source, after the others. */
  static final int MODES = ErrorSource.ALL.size();

  private static final int SOURCES = MODES + 1;

  /** A new cell lies this much further from the mean than those that made it, by default. */
  private static final double MODE_SCALE = 1.3;

  /** Each run has a scale of its own, as in Student's t, so that an erratic one counts for less. */
  private static final double FREEDOM = 4;

  /** Residuals, and the covariance that each source would give them with a sigma of one. */
  private record Run(DMatrixRMaj residualsV, List<DMatrixRMaj> covariances) {}

  private final List<Run> runs = new ArrayList<>();

  void add(List<TrainingTrace.Step> steps, TrainingTrace trace, Prediction prediction) {
    int size = steps.size();
    DMatrixRMaj residualsV = new DMatrixRMaj(size, 1);
    double[][] effectsV = new double[size][];
    DMatrixRMaj modesV = new DMatrixRMaj(size, prediction.correction.modeV.length);
    for (int k = 0; k < size; k++) {
      Bin bin = steps.get(k).bin();
      prediction.centre(bin, steps.get(k).soc(), trace.soh());
      residualsV.set(k, bin.voltageV() - prediction.voltageV);
      effectsV[k] =
          ErrorSource.ALL.stream().mapToDouble(it -> prediction.effectV(it, bin)).toArray();
      System.arraycopy(
          prediction.correction.modeV, 0, modesV.data, k * modesV.numCols, modesV.numCols);
    }
    List<DMatrixRMaj> covariances = new ArrayList<>();
    for (int source = 0; source < MODES; source++) {
      DMatrixRMaj covariance = new DMatrixRMaj(size, size);
      double[] correlation = new double[size];
      for (int k = 0; k < size; k++) {
        Bin before = steps.get(Math.max(0, k - 1)).bin();
        ErrorSource kind = ErrorSource.ALL.get(source);
        // Resistance is held over a run, or its tiny steps would outvote its one level.
        double memory =
            kind == ErrorSource.RESISTANCE || kind == ErrorSource.CONTACT
                ? 1
                : kind.memory(before, steps.get(k).bin(), trace.capacityAh());
        for (int j = 0; j <= k; j++) {
          correlation[j] = j == k ? 1 : correlation[j] * memory;
          double value = correlation[j] * effectsV[j][source] * effectsV[k][source];
          covariance.set(j, k, value);
          covariance.set(k, j, value);
        }
      }
      covariances.add(covariance);
    }
    covariances.add(CommonOps_DDRM.multTransB(modesV, modesV, null));
    runs.add(new Run(residualsV, covariances));
  }

  double[] sigmas() {
    double[] defaults = Arrays.copyOf(ErrorSource.sigmas(Map.of()), SOURCES);
    defaults[MODES] = MODE_SCALE;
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
    double calm = (FREEDOM + size) / (FREEDOM + CommonOps_DDRM.dot(weights, run.residualsV()));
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
      explained[source] += calm * variance * variance * squares;
      observations[source] += variance * trace;
    }
  }
}
