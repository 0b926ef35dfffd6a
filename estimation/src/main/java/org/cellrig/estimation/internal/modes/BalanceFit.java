package org.cellrig.estimation.internal.modes;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.TDistribution;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresBuilder;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LevenbergMarquardtOptimizer;
import org.hipparchus.util.Pair;

/**
 * The electrode balance that best fits one OCV test, with profile-likelihood intervals (Raue et
 * al., Bioinformatics 25 (2009) 1923). A profile holds one unknown away from its best value and
 * fits the others again, so it sees the flat valley that a covariance matrix takes for a bowl.
 */
final class BalanceFit {
  private static final int STARTS = 8;
  private static final int MOST_ITERATIONS = 40;
  private static final int PROFILE_STEPS = 9;

  /** Starts nearer one another than this, in the logarithms, would end in the same place. */
  private static final double DISTINCT = 0.08;

  /** An amount that may be off by this much, in its logarithm, is not known at all. */
  private static final double UNBOUNDED = 0.5;

  /** No half-cell curve matches the electrode in a cell better than this. */
  private static final double LEAST_ERROR_V = 0.0005;

  /**
   * An electrode that moves less than this is flat. Only the shape of its last knee would then give
   * its size, and in a real cell that shape is set by kinetics.
   */
  private static final double FLAT_V = 0.05;

  private static final int FEWEST_DEGREES = 5;
  private static final double HOLD = 1e3;

  private final BalanceModel model;
  private final OcvTest test;
  private final List<double[]> minima;
  private final double[] best;

  /**
   * An amount in Ah, and how far its logarithm may fall and rise at 95 % confidence. Either may be
   * infinite, and a flat electrode's capacity is NaN.
   */
  record Amount(double ah, double below, double above) {}

  private BalanceFit(BalanceModel model, OcvTest test, List<double[]> starts) {
    this.model = model;
    this.test = test;
    minima = byCost(model, starts.stream().map(start -> descend(model, start, -1)).toList());
    best = minima.get(0);
  }

  /** Empty if no balance of these electrodes reaches the test's voltages. */
  static Optional<BalanceFit> of(PotentialTable negative, PotentialTable positive, OcvTest test) {
    BalanceModel model = new BalanceModel(negative, positive, test);
    List<double[]> starts = new ArrayList<>();
    for (double[] guess : byCost(model, model.guesses())) {
      if (starts.size() < STARTS && starts.stream().allMatch(it -> distinct(it, guess))) {
        starts.add(guess);
      }
    }
    return starts.isEmpty() ? Optional.empty() : Optional.of(new BalanceFit(model, test, starts));
  }

  private static boolean distinct(double[] one, double[] other) {
    return IntStream.rangeClosed(BalanceModel.LITHIUM, BalanceModel.POSITIVE)
        .anyMatch(k -> Math.abs(one[k] - other[k]) > DISTINCT);
  }

  private static List<double[]> byCost(BalanceModel model, List<double[]> balances) {
    return balances.stream()
        .map(it -> Map.entry(model.cost(it), it))
        .sorted(Map.Entry.comparingByKey())
        .map(Map.Entry::getValue)
        .toList();
  }

  /** The nearest minimum. The unknown with the index {@code held}, if any, stays as it starts. */
  private static double[] descend(BalanceModel model, double[] start, int held) {
    LeastSquaresBuilder problem =
        new LeastSquaresBuilder()
            .start(start)
            .target(new double[model.rows()])
            .model(point -> linearise(model, point.toArray(), start, held))
            .checker((iteration, before, now) -> iteration >= MOST_ITERATIONS)
            .maxIterations(Integer.MAX_VALUE)
            .maxEvaluations(100 * MOST_ITERATIONS);
    try {
      double[] end =
          new LevenbergMarquardtOptimizer()
              .withInitialStepBoundFactor(0.1)
              .withCostRelativeTolerance(1e-5)
              .optimize(problem.build())
              .getPoint()
              .toArray();
      return model.cost(end) <= model.cost(start) ? end : start;
    } catch (MathRuntimeException ranAway) {
      // One start that leaves the curves altogether says nothing against the others.
      return start;
    }
  }

  private static Pair<RealVector, RealMatrix> linearise(
      BalanceModel model, double[] unknowns, double[] start, int held) {
    double[][] jacobian = new double[model.rows()][BalanceModel.UNKNOWNS];
    double[] residuals = model.residuals(unknowns, jacobian);
    if (held >= 0) {
      int row = model.rows() - BalanceModel.UNKNOWNS + held;
      residuals[row] = HOLD * (unknowns[held] - start[held]);
      jacobian[row][held] = HOLD;
    }
    return new Pair<>(
        new ArrayRealVector(residuals, false), new Array2DRowRealMatrix(jacobian, false));
  }

  /** The plain RMS of the voltage's residuals, with every stretch of charge counting alike. */
  double rmseV() {
    double[] residuals = model.residuals(best, null);
    double squares = 0;
    double total = 0;
    for (int k = 0; k < test.readings().size(); k++) {
      OcvTest.Reading reading = test.readings().get(k);
      double share = reading.widthAh() > 0 ? reading.widthAh() : 1;
      squares += share * Math.pow(residuals[k] / reading.weight(), 2);
      total += share;
    }
    return Math.sqrt(squares / total);
  }

  /** One of the first three unknowns of {@link BalanceModel}. */
  Amount amount(int unknown) {
    if (unknown != BalanceModel.LITHIUM && model.swingV(best, unknown) < FLAT_V) {
      return new Amount(Double.NaN, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
    }
    double allowance = allowance();
    return new Amount(
        Math.exp(best[unknown]), reach(unknown, -1, allowance), reach(unknown, 1, allowance));
  }

  /**
   * How far the cost may rise within the interval. The residuals are mostly the curves' own smooth
   * errors, so they count as fewer independent ones, by their lag-one autocorrelation.
   */
  private double allowance() {
    double[] residuals = model.residuals(best, null);
    int count = test.readings().size();
    double squares = Double.MIN_NORMAL;
    double products = 0;
    for (int k = 0; k < count; k++) {
      squares += residuals[k] * residuals[k];
      products += k == 0 ? 0 : residuals[k] * residuals[k - 1];
    }
    double correlation = Math.max(0, products / squares);
    double independent = count * (1 - correlation) / (1 + correlation);
    double degrees = Math.max(FEWEST_DEGREES, independent - BalanceModel.UNKNOWNS);
    double t = new TDistribution(degrees).inverseCumulativeProbability(0.975);
    return t * t * Math.max(squares, count * LEAST_ERROR_V * LEAST_ERROR_V) / degrees;
  }

  /** How far an unknown can go one way before the cost has risen by the allowance. */
  private double reach(int unknown, int sign, double allowance) {
    double limit = model.cost(best) + allowance;
    double[] inside =
        minima.stream()
            .filter(it -> model.cost(it) <= limit)
            .max(Comparator.comparingDouble(it -> sign * it[unknown]))
            .orElse(best);
    double near = sign * (inside[unknown] - best[unknown]);
    double far = Double.POSITIVE_INFINITY;
    for (int step = 0; step < PROFILE_STEPS && far > 1.15 * near; step++) {
      if (near >= UNBOUNDED) {
        return Double.POSITIVE_INFINITY;
      }
      double tried = Double.isFinite(far) ? (near + far) / 2 : Math.max(0.005, 2 * near);
      double[] start = inside.clone();
      start[unknown] = best[unknown] + sign * tried;
      double[] end = descend(model, start, unknown);
      if (model.cost(end) <= limit) {
        inside = end;
        near = tried;
      } else {
        far = tried;
      }
    }
    return far;
  }
}
