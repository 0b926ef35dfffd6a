package org.cellrig.benchmarks;

import static org.hipparchus.linear.MatrixUtils.createRealMatrix;

import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.Estimator;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.model.CellModel;
import org.cellrig.estimation.model.Circuit;
import org.cellrig.estimation.model.Hysteresis;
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
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.CholeskyDecomposer;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.util.MerweUnscentedTransform;

/**
 * The peer: Hipparchus' filters on the state space of our joint filters, which is remaining charge,
 * capacity and the slower pair's voltage. It does no more than it must: it has none of our guards,
 * and its EKF evaluates the model once for each sample, where ours does so twice.
 */
final class HipparchusFilter implements Estimator {
  private static final CholeskyDecomposer SOLVER = new CholeskyDecomposer(1e-6, 1e-30);

  private record Voltage(double timeS, double voltageV, double variance) implements Measurement {
    @Override
    public double getTime() {
      return timeS;
    }

    @Override
    public RealVector getValue() {
      return vector(voltageV);
    }

    @Override
    public RealMatrix getCovariance() {
      return createRealMatrix(new double[][] {{variance}});
    }
  }

  private final CellModel model;
  private final ModelNoise noise;
  private final double newAs;
  private final Circuit circuit = new Circuit();
  private final KalmanFilter<Voltage> filter;
  private Sample sample;
  private double stepS;
  private double fastKeep = 1;
  private double slowKeep = 1;
  private double fastV;
  private double branch;

  /** Starts at the first sample, from the answer that one of our filters gave to it. */
  HipparchusFilter(boolean unscented, CellModel model, Sample first, double soc, double soh) {
    this.model = model;
    noise = model.noise();
    newAs = 3600 * model.newCapacityAh();
    sample = first;
    model.evaluate(soc, soh, first.temperatureC(), circuit);
    ProcessEstimate start =
        new ProcessEstimate(
            first.timeS(),
            vector(soc * soh * newAs, soh * newAs, 0),
            diagonal(square(0.1 * newAs), square(0.1 * newAs), square(0.01)));
    filter =
        unscented
            ? new UnscentedKalmanFilter<>(
                SOLVER, new Unscented(), start, new MerweUnscentedTransform(3, 1, 2, 0))
            : new ExtendedKalmanFilter<>(SOLVER, new Extended(), start);
  }

  @Override
  public void accept(Sample next) {
    if (next.timeS() - sample.timeS() != stepS) {
      stepS = next.timeS() - sample.timeS();
      fastKeep = Math.exp(-stepS / circuit.tau1S);
      slowKeep = Math.exp(-stepS / circuit.tau2S);
    }
    sample = next;
    double currentA = next.currentA();
    fastV = fastKeep * fastV + (1 - fastKeep) * circuit.r1Ohm * currentA;
    branch = Hysteresis.next(branch, currentA * stepS / newAs);
    double variance =
        square(noise.ocvV()) + square(noise.voltageV()) + square(currentA * noise.r0Ohm());
    filter.estimationStep(new Voltage(next.timeS(), next.voltageV(), variance));
  }

  @Override
  public Estimate estimate() {
    RealVector x = filter.getCorrected().getState();
    RealMatrix p = filter.getCorrected().getCovariance();
    double soc = x.getEntry(0) / x.getEntry(1);
    RealVector perState = vector(1, -soc, 0).mapDivide(x.getEntry(1));
    double socSigma = Math.sqrt(perState.dotProduct(p.operate(perState)));
    return Estimate.of(soc, socSigma, x.getEntry(1) / newAs, Math.sqrt(p.getEntry(1, 1)) / newAs);
  }

  private RealVector predicted(RealVector x) {
    return vector(
        x.getEntry(0) + sample.currentA() * stepS,
        x.getEntry(1),
        slowKeep * x.getEntry(2) + (1 - slowKeep) * circuit.r2Ohm * sample.currentA());
  }

  private RealMatrix processNoise() {
    double pairV = sample.currentA() * (1 - slowKeep) * noise.rcOhm();
    return diagonal(square(stepS * noise.currentA()), 0, square(pairV));
  }

  private double voltageV(RealVector x) {
    double capacityAs = x.getEntry(1);
    model.evaluate(x.getEntry(0) / capacityAs, capacityAs / newAs, sample.temperatureC(), circuit);
    double ocvV = circuit.ocvV + branch * circuit.hysteresisV;
    return ocvV + circuit.r0Ohm * sample.currentA() + fastV + x.getEntry(2);
  }

  private final class Extended implements NonLinearProcess<Voltage> {
    private double expectedV;

    @Override
    public NonLinearEvolution getEvolution(double beforeS, RealVector before, Voltage measured) {
      RealVector x = predicted(before);
      RealMatrix processNoise = processNoise();
      expectedV = voltageV(x);
      double currentA = sample.currentA();
      double perCharge = (circuit.ocvPerSocV + circuit.r0PerSocOhm * currentA) / x.getEntry(1);
      double perCapacity =
          (circuit.ocvPerSohV + circuit.r0PerSohOhm * currentA) / newAs
              - perCharge * x.getEntry(0) / x.getEntry(1);
      RealMatrix jacobian = createRealMatrix(new double[][] {{perCharge, perCapacity, 1}});
      return new NonLinearEvolution(
          measured.timeS(), x, diagonal(1, 1, slowKeep), processNoise, jacobian);
    }

    @Override
    public RealVector getInnovation(Voltage measured, NonLinearEvolution evolution, RealMatrix s) {
      return vector(measured.voltageV() - expectedV);
    }
  }

  private final class Unscented implements UnscentedProcess<Voltage> {
    @Override
    public UnscentedEvolution getEvolution(double beforeS, RealVector[] points, Voltage measured) {
      RealVector[] moved = new RealVector[points.length];
      for (int k = 0; k < points.length; k++) {
        moved[k] = predicted(points[k]);
      }
      return new UnscentedEvolution(measured.timeS(), moved);
    }

    @Override
    public RealMatrix getProcessNoiseMatrix(double beforeS, RealVector x, Voltage measured) {
      return processNoise();
    }

    @Override
    public RealVector[] getPredictedMeasurements(RealVector[] points, Voltage measured) {
      RealVector[] voltages = new RealVector[points.length];
      // The mean comes last, so that the next step starts from the circuit there.
      for (int k = points.length - 1; k >= 0; k--) {
        voltages[k] = vector(voltageV(points[k]));
      }
      return voltages;
    }

    @Override
    public RealVector getInnovation(
        Voltage measured, RealVector expected, RealVector x, RealMatrix s) {
      return vector(measured.voltageV() - expected.getEntry(0));
    }
  }

  private static RealVector vector(double... values) {
    return new ArrayRealVector(values, false);
  }

  private static RealMatrix diagonal(double a, double b, double c) {
    return new Array2DRowRealMatrix(new double[][] {{a, 0, 0}, {0, b, 0}, {0, 0, c}}, false);
  }

  private static double square(double x) {
    return x * x;
  }
}
