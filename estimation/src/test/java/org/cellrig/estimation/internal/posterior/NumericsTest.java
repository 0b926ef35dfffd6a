package org.cellrig.estimation.internal.posterior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.cellrig.estimation.internal.numerics.BandedLeastSquares;
import org.cellrig.estimation.internal.voltage.Spline;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/** The packed and banded algebra against Hipparchus' dense matrices. */
class NumericsTest {
  private static final int N = Hypothesis.MODES + 2;

  private static RealMatrix diagonal(double[] entries) {
    return MatrixUtils.createRealMatrix(MatrixUtils.createRealDiagonalMatrix(entries).getData());
  }

  @Property(tries = 20, seed = "1")
  void aHypothesisIsATextbookKalmanFilter(@ForAll long seed) {
    Random random = new Random(seed);
    Hypothesis packed = new Hypothesis(N, true, false);
    double[] sigmas = random.doubles(N, 0.01, 0.05).toArray();
    for (int state = 0; state < N; state++) {
      packed.set(state, state == Hypothesis.SOH ? 0.9 : 0, sigmas[state]);
    }
    packed.misfit = 4;
    RealMatrix p = diagonal(sigmas).power(2);
    for (int step = 0; step < 5; step++) {
      double[] memory = random.doubles(N, 0.5, 1).toArray();
      Arrays.fill(memory, 0, Hypothesis.PAST, 1);
      double[] noise = random.doubles(N, 0, 1e-4).toArray();
      double soh = packed.mean[Hypothesis.SOH];
      RealMatrix f = diagonal(memory);
      f.setEntry(0, Hypothesis.SOH, -(0.1 - 0.5 * packed.mean[Hypothesis.OFFSET]) / (soh * soh));
      f.setEntry(0, Hypothesis.OFFSET, -0.5 / soh);
      p = f.multiply(p).multiply(f.transpose()).add(diagonal(noise));
      packed.predict(0.1, 0.5, memory, noise);

      double[] slopes = random.doubles(N, -1, 1).toArray();
      RealVector h = new ArrayRealVector(slopes);
      RealVector gain = p.operate(h);
      p = p.subtract(gain.outerProduct(gain.mapDivide(h.dotProduct(gain) + 1e-4)));
      packed.update(0.001, slopes, 1e-4, 4, new double[N]);
    }
    for (int row = 0; row < N; row++) {
      for (int column = 0; column < N; column++) {
        assertThat(packed.covariance(row, column))
            .isCloseTo(p.getEntry(row, column), within(1e-14));
      }
    }
  }

  @Property(tries = 20, seed = "1")
  void theBandedSolutionIsTheLeastSquaresOne(@ForAll long seed) {
    Random random = new Random(seed);
    BandedLeastSquares system = new BandedLeastSquares(12, 4);
    RealMatrix design = MatrixUtils.createRealMatrix(90, 12);
    RealVector targets = new ArrayRealVector(random.doubles(90).toArray());
    for (int row = 0; row < 90; row++) {
      int[] unknowns = {row % 9, row % 9 + 1, row % 9 + 3};
      double[] factors = random.doubles(3, -1, 1).toArray();
      system.add(unknowns, factors, targets.getEntry(row), 2);
      for (int k = 0; k < 3; k++) {
        design.setEntry(row, unknowns[k], factors[k]);
      }
    }
    assertThat(system.solve())
        .containsExactly(
            new QRDecomposition(design).getSolver().solve(targets).toArray(), within(1e-9));
  }

  @Property(tries = 100, seed = "1")
  void splinesReproduceAStraightLineAndItsSlope(
      @ForAll @DoubleRange(min = 0.6, max = 1.1) double x) {
    Spline spline = new Spline(0.7, 1, 3);
    spline.at(x, 0.11);
    double value = 0;
    double slope = 0;
    for (int k = 0; k < 3; k++) {
      double knot = 0.65 + 0.1 * (spline.first + k);
      value += spline.value[k] * knot;
      slope += spline.slope[k] * knot;
    }
    assertThat(value).isCloseTo(x, within(1e-12));
    assertThat(slope).isCloseTo(1, within(1e-12));
  }
}
