package org.cellrig.estimation.internal.learning;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.cellrig.estimation.internal.numerics.BandedLeastSquares;
import org.cellrig.estimation.internal.numerics.Sampling;
import org.cellrig.estimation.internal.voltage.Correction;
import org.cellrig.estimation.model.ErrorModel;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/**
 * Finds the main directions in which checkups of one age differ: the principal components of their
 * residual curves. They stand in for the degradation modes, and need no electrode curves.
 */
final class ModeFit {
  private static final int MODES = 6;
  private static final int MOST_CHECKUPS = 60;

  /** Where the OCV has this slope in SOC, a bin counts half in the choice of modes. */
  private static final double STEEP_V = 1.5;

  // Penalties, in units of one bin's weight.
  private static final double SIZE = 0.003;
  private static final double RESTING_ROUGHNESS = 0.3;
  private static final double LOADED_ROUGHNESS = 1;

  private final Correction mean;
  private final int size;

  /** Sums of products of the splines over all bins, which says how large a curve is in use. */
  private final DMatrixRMaj metric;

  ModeFit(ErrorModel errors) {
    mean = new Correction(errors);
    size = mean.modeSize();
    metric = new DMatrixRMaj(size, size);
  }

  /** Each mode's spline coefficients, for one standard deviation. The largest comes first. */
  List<double[]> modes(List<CheckupResiduals> checkups, double[] contactOhm, double[] weights) {
    List<Integer> working =
        Sampling.evenly(
            IntStream.range(0, checkups.size())
                .filter(k -> checkups.get(k).soh() >= Excerpt.LOWEST_SOH)
                .boxed()
                .toList(),
            MOST_CHECKUPS);
    if (working.size() < 2) {
      return List.of();
    }
    double total = working.stream().mapToDouble(k -> weights[k]).sum();
    DMatrixRMaj curves = new DMatrixRMaj(working.size(), size);
    for (int row = 0; row < working.size(); row++) {
      int k = working.get(row);
      double[] curve = curve(checkups.get(k), contactOhm[k]);
      double scale = Math.sqrt(weights[k] / total) / Correction.modeGrowth(checkups.get(k).soh());
      for (int column = 0; column < size; column++) {
        curves.set(row, column, scale * curve[column]);
      }
    }
    DMatrixRMaj products =
        CommonOps_DDRM.multTransB(CommonOps_DDRM.mult(curves, metric, null), curves, null);
    EigenDecomposition_F64<DMatrixRMaj> eigen =
        DecompositionFactory_DDRM.eig(working.size(), true, true);
    List<double[]> modes = new ArrayList<>();
    if (eigen.decompose(products)) {
      IntStream.range(0, working.size())
          .boxed()
          .sorted(Comparator.comparingDouble(k -> -eigen.getEigenvalue(k).real))
          .limit(MODES)
          .forEach(
              k ->
                  modes.add(CommonOps_DDRM.multTransA(curves, eigen.getEigenVector(k), null).data));
    }
    return modes;
  }

  /** A smooth curve through what the mean leaves of one checkup. */
  private double[] curve(CheckupResiduals checkup, double contactOhm) {
    int band = mean.soc.active() * Correction.LOADS;
    BandedLeastSquares system = new BandedLeastSquares(size, band);
    double[] factors = new double[band];
    for (CheckupResiduals.Residual residual : checkup.residuals()) {
      mean.evaluate(residual.bin(), residual.soc(), checkup.soh());
      int first = mean.soc.first * Correction.LOADS;
      for (int k = 0; k < band; k++) {
        factors[k] = mean.soc.value[k / Correction.LOADS] * mean.load[k % Correction.LOADS];
      }
      system.add(first, factors, residual.less(contactOhm) - mean.voltageV, residual.weight());
      // At the knees every curve is far off, which would leave no mode for the rest.
      double steep = residual.slopeV() / STEEP_V;
      double weight =
          residual.soc() < Excerpt.LOWEST_SOC ? 0 : residual.weight() / (1 + steep * steep);
      for (int i = 0; i < band; i++) {
        for (int j = 0; j < band; j++) {
          metric.add(first + i, first + j, weight * factors[i] * factors[j]);
        }
      }
    }
    for (int k = 0; k < size; k++) {
      system.add(new int[] {k}, new double[] {1}, 0, SIZE);
      if (k >= Correction.LOADS) {
        double roughness =
            k % Correction.LOADS < Correction.RESTING_LOADS ? RESTING_ROUGHNESS : LOADED_ROUGHNESS;
        system.add(new int[] {k - Correction.LOADS, k}, new double[] {-1, 1}, 0, roughness);
      }
    }
    return system.solve();
  }
}
