package org.cellrig.estimation.internal.curves;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.cellrig.estimation.fit.OcvCurve;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.Pulse;
import org.cellrig.estimation.signal.SocScale;
import org.cellrig.estimation.signal.Trace;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/**
 * A quantity of one checkup, at one temperature and in one direction, in plain powers of SOC.
 *
 * @param coefficients lowest power first
 * @param fromSoc the SOC that its points began at, or NaN; it holds from there to {@code toSoc}
 */
public record SocPolynomial(
    double temperatureC,
    boolean charging,
    List<Double> coefficients,
    double rmse,
    int points,
    double fromSoc,
    double toSoc) {
  private static final int R0_ORDER = 3;
  private static final double SAME_K = 5;

  /** Pulses closer than this in SOC are of one level. */
  private static final double LEVEL_SOC = 0.03;

  private record Point(double temperatureC, double soc, Pulse pulse, boolean brief) {}

  public SocPolynomial {
    coefficients = List.copyOf(coefficients);
  }

  /** Expands the curve's Legendre polynomials by Bonnet's recursion, in x = 2 soc - 1. */
  public static SocPolynomial ofOcv(OcvCurve curve) {
    int size = curve.legendreV().size();
    double[] sum = new double[size];
    double[] before = new double[size];
    double[] now = new double[size];
    now[0] = 1;
    for (int n = 0; n < size; n++) {
      double[] next = new double[size];
      for (int k = 0; k < size; k++) {
        sum[k] += curve.legendreV().get(n) * now[k];
        double timesX = (k == 0 ? 0 : 2 * now[k - 1]) - now[k];
        next[k] = ((2 * n + 1) * timesX - n * before[k]) / (n + 1);
      }
      before = now;
      now = next;
    }
    return new SocPolynomial(
        curve.temperatureC(),
        curve.charging(),
        Arrays.stream(sum).boxed().toList(),
        curve.rmseV(),
        curve.points(),
        Double.NaN,
        Double.NaN);
  }

  /**
   * R0 as a cubic through the checkup's own pulses, or of lower order where they have few SOC
   * levels. Longer steps of current count only where there are no pulses, since R0 varies with the
   * current.
   */
  public static List<SocPolynomial> ofR0(Assessment checkup) {
    Map<Long, List<Point>> byTemperature = new TreeMap<>();
    for (Trace trace : checkup.findings().traces()) {
      Optional<SocScale> scale = checkup.scale(trace);
      for (Pulse pulse : scale.isPresent() ? trace.pulses() : List.<Pulse>of()) {
        double soc = scale.orElseThrow().soc(pulse.timeS(), pulse.chargeAh());
        byTemperature
            .computeIfAbsent(Math.round(trace.temperatureC() / SAME_K), key -> new ArrayList<>())
            .add(new Point(trace.temperatureC(), soc, pulse, PulseResponse.isShort(trace, pulse)));
      }
    }
    List<SocPolynomial> all = new ArrayList<>();
    for (List<Point> points : byTemperature.values()) {
      boolean pulsed = points.stream().anyMatch(Point::brief);
      for (boolean charging : List.of(false, true)) {
        List<Point> chosen =
            points.stream()
                .filter(it -> it.brief() == pulsed && it.pulse().durationS() > 0)
                .filter(it -> (it.pulse().currentA() > 0) == charging)
                .sorted(Comparator.comparingDouble(Point::soc))
                .toList();
        if (!chosen.isEmpty()) {
          all.add(fit(chosen, charging));
        }
      }
    }
    return all;
  }

  private static SocPolynomial fit(List<Point> points, boolean charging) {
    int levels = 0;
    double levelSoc = Double.NEGATIVE_INFINITY;
    for (Point point : points) {
      if (point.soc() > levelSoc + LEVEL_SOC) {
        levels++;
        levelSoc = point.soc();
      }
    }
    int size = Math.max(0, Math.min(R0_ORDER, levels - 2)) + 1;
    RealMatrix powers = new Array2DRowRealMatrix(points.size(), size);
    RealVector ohm = new ArrayRealVector(points.size());
    for (int row = 0; row < points.size(); row++) {
      ohm.setEntry(row, points.get(row).pulse().r0Ohm());
      for (int power = 0; power < size; power++) {
        powers.setEntry(row, power, Math.pow(points.get(row).soc(), power));
      }
    }
    RealVector solution = new QRDecomposition(powers).getSolver().solve(ohm);
    double rmse = powers.operate(solution).getDistance(ohm) / Math.sqrt(points.size());
    return new SocPolynomial(
        points.stream().mapToDouble(Point::temperatureC).average().orElseThrow(),
        charging,
        Arrays.stream(solution.toArray()).boxed().toList(),
        points.size() > size ? rmse : Double.NaN,
        points.size(),
        points.get(0).soc(),
        points.get(points.size() - 1).soc());
  }
}
