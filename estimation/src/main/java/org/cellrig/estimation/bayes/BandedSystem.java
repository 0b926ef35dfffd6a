package org.cellrig.estimation.bayes;

/** Normal equations whose terms couple only neighbouring unknowns, solved by Cholesky's method. */
final class BandedSystem {
  private final int size;
  private final int width;

  /** Row i holds the entries from the diagonal rightwards. */
  private final double[][] band;

  private final double[] right;

  BandedSystem(int size, int width) {
    this.size = size;
    this.width = width;
    band = new double[size][width];
    right = new double[size];
  }

  /** Adds weight x (sum of factors x unknowns - target) squared. The unknowns must rise. */
  void add(int[] unknowns, double[] factors, double target, double weight) {
    for (int a = 0; a < unknowns.length; a++) {
      double scaled = weight * factors[a];
      double[] row = band[unknowns[a]];
      right[unknowns[a]] += scaled * target;
      for (int b = a; b < unknowns.length; b++) {
        row[unknowns[b] - unknowns[a]] += scaled * factors[b];
      }
    }
  }

  void add(BandedSystem other) {
    for (int i = 0; i < size; i++) {
      right[i] += other.right[i];
      for (int j = 0; j < width; j++) {
        band[i][j] += other.band[i][j];
      }
    }
  }

  /** Uses the system up. */
  double[] solve() {
    for (int i = 0; i < size; i++) {
      double[] pivot = band[i];
      for (int j = 1; j < Math.min(width, size - i); j++) {
        double factor = pivot[j] / pivot[0];
        double[] row = band[i + j];
        for (int k = j; k < width; k++) {
          row[k - j] -= factor * pivot[k];
        }
        right[i + j] -= factor * right[i];
      }
    }
    for (int i = size - 1; i >= 0; i--) {
      for (int j = 1; j < Math.min(width, size - i); j++) {
        right[i] -= band[i][j] * right[i + j];
      }
      right[i] /= band[i][0];
    }
    return right;
  }
}
