package org.cellrig.estimation.internal.numerics;

import java.util.Arrays;
import java.util.List;

/**
 * Weighted linear least squares by banded normal equations, with lower bounds. A spline's rows
 * touch few unknowns, so the cost is linear in their number; EJML and Hipparchus are dense only.
 */
public final class BandedLeastSquares {
  /**
   * How much stiffer a bound ends up than the data on the same unknowns. It starts soft, or the
   * first rounds would hold many more bounds than are needed.
   */
  private static final double STIFFNESS = 1e6;

  /** Bounds may be let go in this many rounds. After that they are only added, which must end. */
  private static final int FREE_ROUNDS = 12;

  private final int size;
  private final int band;

  /** Row i holds the matrix from the diagonal rightwards. */
  private final double[][] matrix;

  private final double[] right;

  /** The factors times the unknowns from {@code first} on must sum to at least {@code least}. */
  public static final class Bound {
    private final int first;
    private final double[] factors;
    private final double least;

    public Bound(int first, double[] factors, double least) {
      this.first = first;
      this.factors = factors;
      this.least = least;
    }
  }

  public BandedLeastSquares(int size, int band) {
    this.size = size;
    this.band = band;
    matrix = new double[size][band];
    right = new double[size];
  }

  /** One equation, in the unknowns from {@code first} on. */
  public void add(int first, double[] factors, double target, double weight) {
    for (int i = 0; i < factors.length; i++) {
      double weighted = weight * factors[i];
      if (weighted != 0) {
        double[] row = matrix[first + i];
        for (int j = i; j < factors.length; j++) {
          row[j - i] += weighted * factors[j];
        }
        right[first + i] += weighted * target;
      }
    }
  }

  /** One equation, in a few unknowns, whose indices must rise. */
  public void add(int[] unknowns, double[] factors, double target, double weight) {
    for (int i = 0; i < unknowns.length; i++) {
      double weighted = weight * factors[i];
      double[] row = matrix[unknowns[i]];
      for (int j = i; j < unknowns.length; j++) {
        row[unknowns[j] - unknowns[i]] += weighted * factors[j];
      }
      right[unknowns[i]] += weighted * target;
    }
  }

  /** Adds a symmetric block, given as its upper triangle, on or to the right of the diagonal. */
  public void addSymmetric(int row, int column, int width, double[] triangle) {
    int at = 0;
    for (int i = 0; i < width; i++) {
      for (int j = i; j < width; j++) {
        double value = triangle[at++];
        matrix[row + i][column - row + j - i] += value;
        if (column > row && j > i) {
          matrix[row + j][column - row + i - j] += value;
        }
      }
    }
  }

  /** Moves the target of an equation that was added before. */
  public void shift(int first, double[] factors, double change, double weight) {
    for (int i = 0; i < factors.length; i++) {
      right[first + i] += weight * change * factors[i];
    }
  }

  public static double dot(int first, double[] factors, double[] unknowns) {
    double sum = 0;
    for (int i = 0; i < factors.length; i++) {
      sum += factors[i] * unknowns[first + i];
    }
    return sum;
  }

  /** The best solution. */
  public double[] solve() {
    return copy().eliminate();
  }

  /** The best solution that keeps the bounds, to within a millionth of the pull against them. */
  public double[] solve(List<Bound> bounds) {
    boolean[] held = new boolean[bounds.size()];
    for (int round = 0; ; round++) {
      BandedLeastSquares system = copy();
      double stiffness = Math.min(STIFFNESS, Math.pow(10, round - 2));
      for (int b = 0; b < held.length; b++) {
        if (held[b]) {
          Bound bound = bounds.get(b);
          system.add(bound.first, bound.factors, bound.least, stiffness / compliance(bound));
        }
      }
      double[] solution = system.eliminate();
      boolean changed = false;
      for (int b = 0; b < held.length; b++) {
        Bound bound = bounds.get(b);
        boolean broken = dot(bound.first, bound.factors, solution) < bound.least;
        boolean hold = broken || (held[b] && round >= FREE_ROUNDS);
        changed |= hold != held[b] || (hold && stiffness < STIFFNESS);
        held[b] = hold;
      }
      if (!changed) {
        return solution;
      }
    }
  }

  private double compliance(Bound bound) {
    double compliance = 0;
    for (int i = 0; i < bound.factors.length; i++) {
      double diagonal = matrix[bound.first + i][0];
      compliance += diagonal > 0 ? bound.factors[i] * bound.factors[i] / diagonal : 0;
    }
    return compliance;
  }

  private BandedLeastSquares copy() {
    BandedLeastSquares copy = new BandedLeastSquares(size, band);
    for (int i = 0; i < size; i++) {
      System.arraycopy(matrix[i], 0, copy.matrix[i], 0, band);
      // Keeps an unknown that no equation determines at zero.
      copy.matrix[i][0] += 1e-13 * matrix[i][0] + Double.MIN_NORMAL;
    }
    System.arraycopy(right, 0, copy.right, 0, size);
    return copy;
  }

  /** Symmetric Gaussian elimination in place; a positive definite matrix needs no pivoting. */
  private double[] eliminate() {
    for (int i = 0; i < size; i++) {
      double[] pivot = matrix[i];
      for (int j = 1; j < Math.min(band, size - i); j++) {
        double ratio = pivot[j] / pivot[0];
        double[] row = matrix[i + j];
        for (int k = j; k < band; k++) {
          row[k - j] -= ratio * pivot[k];
        }
        right[i + j] -= ratio * right[i];
      }
    }
    double[] solution = Arrays.copyOf(right, size);
    for (int i = size - 1; i >= 0; i--) {
      for (int j = 1; j < Math.min(band, size - i); j++) {
        solution[i] -= matrix[i][j] * solution[i + j];
      }
      solution[i] /= matrix[i][0];
    }
    return solution;
  }
}
