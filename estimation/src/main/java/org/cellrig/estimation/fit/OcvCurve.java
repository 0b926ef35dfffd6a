package org.cellrig.estimation.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cellrig.estimation.internal.numerics.BandedLeastSquares;
import org.cellrig.estimation.internal.numerics.Statistics;

/**
 * One checkup's OCV at one temperature and in one direction, as a rising polynomial of up to ninth
 * order in SOC (Jiang, Shi and Moura, arXiv:2408.01127, eq. 4).
 *
 * @param legendreV the coefficients of the Legendre polynomials in 2 soc - 1, lowest order first
 * @param rmseV against its points from 5 to 95 % SOC
 */
public record OcvCurve(
    double temperatureC, boolean charging, int points, double rmseV, List<Double> legendreV) {
  static final int ORDER = 9;

  /** No polynomial follows the last few percent, and trying would bend all the rest. */
  private static final double END_WEIGHT = 0.01;

  private static final int CHECKS = 200;
  private static final double LEAST_RISE_V = 2e-5;

  public OcvCurve {
    legendreV = List.copyOf(legendreV);
  }

  /** Fits points of one temperature and direction, leaving two of their SOC levels spare. */
  static OcvCurve fit(List<Measured.OcvPoint> points, int levels) {
    int size = Math.min(ORDER, levels - 3) + 1;
    BandedLeastSquares data = new BandedLeastSquares(size, size);
    for (Measured.OcvPoint point : points) {
      double weight = Measured.SCORED.contains(point.soc()) ? 1 : END_WEIGHT;
      data.add(0, legendre(point.soc(), size), point.voltageV(), weight);
    }
    List<BandedLeastSquares.Bound> rising = new ArrayList<>();
    double[] before = legendre(0, size);
    for (int k = 1; k <= CHECKS; k++) {
      double[] here = legendre((double) k / CHECKS, size);
      double[] rise = before;
      Arrays.setAll(rise, n -> here[n] - rise[n]);
      rising.add(new BandedLeastSquares.Bound(0, rise, LEAST_RISE_V));
      before = here;
    }
    List<Double> coefficients = Arrays.stream(data.solve(rising)).boxed().toList();
    Measured.OcvPoint first = points.get(0);
    OcvCurve curve = new OcvCurve(first.temperatureC(), first.charging(), 0, 0, coefficients);
    double rmseV =
        Statistics.rms(
            points.stream()
                .filter(point -> Measured.SCORED.contains(point.soc()))
                .mapToDouble(point -> point.voltageV() - curve.voltageV(point.soc())));
    return new OcvCurve(first.temperatureC(), first.charging(), points.size(), rmseV, coefficients);
  }

  public double voltageV(double soc) {
    double[] basis = legendre(soc, legendreV.size());
    double sum = 0;
    for (int n = 0; n < basis.length; n++) {
      sum += basis[n] * legendreV.get(n);
    }
    return sum;
  }

  private static double[] legendre(double soc, int size) {
    double x = 2 * soc - 1;
    double[] p = new double[size];
    for (int n = 0; n < size; n++) {
      p[n] = n == 0 ? 1 : n == 1 ? x : ((2 * n - 1) * x * p[n - 1] - (n - 1) * p[n - 2]) / n;
    }
    return p;
  }
}
