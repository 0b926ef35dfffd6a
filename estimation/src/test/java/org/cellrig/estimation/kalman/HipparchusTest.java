package org.cellrig.estimation.kalman;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.hipparchus.linear.MatrixUtils.createRealDiagonalMatrix;
import static org.hipparchus.linear.MatrixUtils.createRealMatrix;
import static org.hipparchus.linear.MatrixUtils.createRealVector;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.Estimator;
import org.cellrig.estimation.Estimators;
import org.cellrig.estimation.KnownCell;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.Start;
import org.cellrig.estimation.model.Circuit;
import org.cellrig.estimation.model.ModelNoise;
import org.hipparchus.filtering.kalman.KalmanFilter;
import org.hipparchus.filtering.kalman.Measurement;
import org.hipparchus.filtering.kalman.ProcessEstimate;
import org.hipparchus.filtering.kalman.extended.ExtendedKalmanFilter;
import org.hipparchus.filtering.kalman.extended.NonLinearEvolution;
import org.hipparchus.filtering.kalman.extended.NonLinearProcess;
import org.hipparchus.filtering.kalman.unscented.UnscentedEvolution;
import org.hipparchus.filtering.kalman.unscented.UnscentedKalmanFilter;
import org.hipparchus.filtering.kalman.unscented.UnscentedProcess;
import org.hipparchus.linear.CholeskyDecomposer;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.util.MerweUnscentedTransform;
import org.junit.jupiter.api.Test;

/** Our unrolled algebra against a general library, given the papers' equations as matrices. */
class HipparchusTest {
  private static final KnownCell CELL = new KnownCell(0.01, 0.03, 40, 0, 1);
  private static final ModelNoise NOISE = CELL.noise();
  private static final double NEW_AS = 3600 * KnownCell.NEW_AH;
  private static final double SOH = 0.9;
  private static final CholeskyDecomposer SOLVER = new CholeskyDecomposer(1e-12, 1e-20);

  // The first sample is under load, which leaves the RC voltage at half of R I, give or take that.
  private static final double FIRST_A = -1;
  private static final double FIRST_V = CELL.r1Ohm() * FIRST_A / 2;

  @Test
  void ekfAgrees() {
    RealVector state = vector(0.8, FIRST_V);
    RealMatrix spread = diagonal(0.1 * 0.1, FIRST_V * FIRST_V);
    KalmanFilter<Point> peer =
        new ExtendedKalmanFilter<>(SOLVER, new Cui(), new ProcessEstimate(0, state, spread));
    Estimator ours = start("ekf");

    for (Sample sample : samples()) {
      ProcessEstimate theirs = peer.estimationStep(new Point(sample));
      ours.accept(sample);

      assertSame(ours.estimate().soc(), theirs, 0, 1);
    }
  }

  @Test
  void ukfAgrees() {
    double capacityAs = SOH * NEW_AS;
    RealVector state = vector(0.8 * capacityAs, capacityAs, FIRST_V);
    RealMatrix spread = diagonal(square(0.1 * NEW_AS), square(0.05 * NEW_AS), square(FIRST_V));
    KalmanFilter<Point> peer =
        new UnscentedKalmanFilter<>(
            SOLVER,
            new Jiang(),
            new ProcessEstimate(0, state, spread),
            new MerweUnscentedTransform(3, 1, 2, 0));
    Estimator ours = start("ukf");

    for (Sample sample : samples()) {
      ProcessEstimate theirs = peer.estimationStep(new Point(sample));
      ours.accept(sample);

      assertSame(ours.estimate().soh(), theirs, 1, NEW_AS);
    }
  }

  private static void assertSame(Estimate.Value ours, ProcessEstimate theirs, int k, double unit) {
    assertThat(ours.mean()).isCloseTo(theirs.getState().getEntry(k) / unit, within(1e-9));
    assertThat(ours.sigma())
        .isCloseTo(Math.sqrt(theirs.getCovariance().getEntry(k, k)) / unit, within(1e-9));
  }

  /** With no noise from R0, which would make R depend on the state. */
  private static Estimator start(String name) {
    Map<String, String> options =
        name.equals("ukf")
            ? Map.of("current-sigma-a", "0", "first-covariance", "diagonal")
            : Map.of("current-sigma-a", "0");
    Estimate.Value soh = new Estimate.Value(SOH, 0.05);
    return Estimators.create(name, CELL, new Start(2, new Estimate.Value(0.8, 0.1), soh, options));
  }

  private static List<Sample> samples() {
    Random random = new Random(3);
    KnownCell.Run run = new KnownCell.Run(CELL, 0.9, SOH).step(FIRST_A, 0);
    for (int k = 0; k < 1500; k++) {
      run.step(-1.2 + 1.5 * Math.sin(k / 20), 0.5 + 2 * random.nextDouble());
    }
    return run.samples.stream()
        .skip(1)
        .map(s -> Sample.of(s.timeS(), s.voltageV() + 0.002 * random.nextGaussian(), s.currentA()))
        .toList();
  }

  private record Point(Sample sample) implements Measurement {
    @Override
    public double getTime() {
      return sample.timeS();
    }

    @Override
    public RealVector getValue() {
      return vector(sample.voltageV());
    }

    @Override
    public RealMatrix getCovariance() {
      return diagonal(
          square(NOISE.ocvV()) + square(NOISE.voltageV()) + square(amperes() * NOISE.r0Ohm()));
    }

    double amperes() {
      return sample.currentA();
    }

    double keep(double beforeS) {
      return Math.exp(-(getTime() - beforeS) / CELL.tau1S());
    }

    double rcV(double beforeS, double beforeV) {
      return keep(beforeS) * beforeV + CELL.r1Ohm() * (1 - keep(beforeS)) * amperes();
    }

    double rcVariance(double beforeS, double beforeV) {
      double pull = (getTime() - beforeS) * keep(beforeS) * (beforeV - CELL.r1Ohm() * amperes());
      return square(pull * NOISE.rateHz())
          + square(amperes() * (1 - keep(beforeS)) * NOISE.rcOhm());
    }

    double voltageV(double soc, double soh, double rcV) {
      Circuit circuit = circuit(soc, soh);
      return circuit.ocvV + circuit.r0Ohm * amperes() + rcV;
    }
  }

  /** States: SOC and the RC voltage. */
  private static final class Cui implements NonLinearProcess<Point> {
    @Override
    public NonLinearEvolution getEvolution(double beforeS, RealVector x, Point point) {
      double soc = x.getEntry(0) + point.amperes() * (point.getTime() - beforeS) / (SOH * NEW_AS);
      Circuit circuit = circuit(soc, SOH);
      double slope = circuit.ocvPerSocV + circuit.r0PerSocOhm * point.amperes();
      return new NonLinearEvolution(
          point.getTime(),
          vector(soc, point.rcV(beforeS, x.getEntry(1))),
          diagonal(1, point.keep(beforeS)),
          diagonal(0, point.rcVariance(beforeS, x.getEntry(1))),
          createRealMatrix(new double[][] {{slope, 1}}));
    }

    @Override
    public RealVector getInnovation(Point point, NonLinearEvolution evolution, RealMatrix s) {
      RealVector x = evolution.getCurrentState();
      return point.getValue().mapSubtract(point.voltageV(x.getEntry(0), SOH, x.getEntry(1)));
    }
  }

  /** States: remaining charge, capacity and the RC voltage. */
  private static final class Jiang implements UnscentedProcess<Point> {
    private double beforeV;

    @Override
    public UnscentedEvolution getEvolution(double beforeS, RealVector[] points, Point point) {
      double movedAs = point.amperes() * (point.getTime() - beforeS);
      beforeV = points[0].getEntry(2);
      return new UnscentedEvolution(
          point.getTime(),
          Arrays.stream(points)
              .map(
                  x ->
                      vector(
                          x.getEntry(0) + movedAs,
                          x.getEntry(1),
                          point.rcV(beforeS, x.getEntry(2))))
              .toArray(RealVector[]::new));
    }

    @Override
    public RealMatrix getProcessNoiseMatrix(double beforeS, RealVector state, Point point) {
      return diagonal(0, 0, point.rcVariance(beforeS, beforeV));
    }

    @Override
    public RealVector[] getPredictedMeasurements(RealVector[] points, Point point) {
      return Arrays.stream(points)
          .map(RealVector::toArray)
          .map(x -> vector(point.voltageV(x[0] / x[1], x[1] / NEW_AS, x[2])))
          .toArray(RealVector[]::new);
    }

    @Override
    public RealVector getInnovation(Point point, RealVector expected, RealVector x, RealMatrix s) {
      return point.getValue().subtract(expected);
    }
  }

  private static Circuit circuit(double soc, double soh) {
    Circuit circuit = new Circuit();
    CELL.evaluate(soc, soh, Double.NaN, circuit);
    return circuit;
  }

  private static RealVector vector(double... values) {
    return createRealVector(values);
  }

  private static RealMatrix diagonal(double... values) {
    return createRealMatrix(createRealDiagonalMatrix(values).getData());
  }

  private static double square(double x) {
    return x * x;
  }
}
