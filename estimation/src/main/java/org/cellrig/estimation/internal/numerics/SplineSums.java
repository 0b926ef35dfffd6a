package org.cellrig.estimation.internal.numerics;

import org.cellrig.estimation.fit.Surface;

/**
 * Sums the normal equations of many voltages, interval by interval. An equation is three spline
 * weights times one list of factors, so the products of the factors are worked out once for all
 * nine pairs of knots, and added in loops that the compiler vectorises.
 */
public final class SplineSums {
  /** The knots that bear on one SOC. */
  private static final int KNOTS = 3;

  private final BandedLeastSquares system;
  private final int width;

  /** By interval and by two of its knots, in rising order: the upper triangle, row by row. */
  private final double[][][][] matrix = new double[Surface.INTERVALS][KNOTS][KNOTS][];

  private final double[] products;

  /** A value that is a weighted sum over an interval's knots, each with the same factors. */
  public static final class Equation {
    public final double[] weights = new double[KNOTS];
    public final double[] factors;
    public int interval;

    public Equation(int width) {
      factors = new double[width];
    }

    public double value(double[] unknowns) {
      double sum = 0;
      for (int knot = 0; knot < KNOTS; knot++) {
        int first = (interval + knot) * factors.length;
        sum += weights[knot] * BandedLeastSquares.dot(first, factors, unknowns);
      }
      return sum;
    }

    /** Moves its target in a system to which it was added before. */
    public void shift(BandedLeastSquares system, double change, double weight) {
      for (int knot = 0; knot < KNOTS; knot++) {
        system.shift((interval + knot) * factors.length, factors, change, weight * weights[knot]);
      }
    }
  }

  /** Adds to a system that has {@code width} unknowns for each knot. */
  public SplineSums(BandedLeastSquares system, int width) {
    this.system = system;
    this.width = width;
    products = new double[width * (width + 1) / 2];
    for (double[][][] interval : matrix) {
      for (int a = 0; a < KNOTS; a++) {
        for (int b = a; b < KNOTS; b++) {
          interval[a][b] = new double[products.length];
        }
      }
    }
  }

  public void add(Equation equation, double target, double weight) {
    if (weight == 0) {
      return;
    }
    double[] factors = equation.factors;
    int at = 0;
    for (int i = 0; i < width; i++) {
      for (int j = i; j < width; j++) {
        products[at++] = factors[i] * factors[j];
      }
    }
    for (int a = 0; a < KNOTS; a++) {
      for (int b = a; b < KNOTS; b++) {
        double share = weight * equation.weights[a] * equation.weights[b];
        addProducts(matrix[equation.interval][a][b], share);
      }
    }
    equation.shift(system, target, weight);
  }

  private void addProducts(double[] sums, double share) {
    for (int k = 0; k < sums.length; k++) {
      sums[k] += share * products[k];
    }
  }

  /** Hands the sums to the system, which is incomplete until then. */
  public void finish() {
    for (int interval = 0; interval < matrix.length; interval++) {
      for (int a = 0; a < KNOTS; a++) {
        for (int b = a; b < KNOTS; b++) {
          system.addSymmetric(
              (interval + a) * width, (interval + b) * width, width, matrix[interval][a][b]);
        }
      }
    }
  }
}
