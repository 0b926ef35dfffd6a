package org.cellrig.estimation.internal.voltage;

/** The three quadratic B-splines that are not zero at a point. Mutable, to be reused. */
public final class Spline {
  public final double[] value = new double[3];
  public final double[] slope = new double[3];

  /** The index of the first of the three. */
  public int first;

  private final double low;
  private final double high;
  private final int pieces;
  private final double piecesPerUnit;

  /** With no pieces it is the constant one, as its first function. */
  public Spline(double low, double high, int pieces) {
    this.low = low;
    this.high = high;
    this.pieces = pieces;
    this.piecesPerUnit = pieces == 0 ? 0 : pieces / (high - low);
    value[0] = 1;
  }

  public int size() {
    return pieces == 0 ? 1 : pieces + 2;
  }

  public int active() {
    return pieces == 0 ? 1 : 3;
  }

  /** Moves to {@code x}. Past an end it goes straight on for {@code reach}, then stays level. */
  public void at(double x, double reach) {
    if (pieces == 0) {
      return;
    }
    double inside = x < low ? low : x > high ? high : x;
    double position = (inside - low) * piecesPerUnit;
    first = Math.min(pieces - 1, (int) position);
    double t = position - first;
    value[0] = 0.5 * (1 - t) * (1 - t);
    value[1] = 0.5 + t * (1 - t);
    value[2] = 0.5 * t * t;
    slope[0] = (t - 1) * piecesPerUnit;
    slope[1] = (1 - 2 * t) * piecesPerUnit;
    slope[2] = t * piecesPerUnit;
    if (inside != x) {
      double beyond = Math.max(-reach, Math.min(reach, x - inside));
      for (int k = 0; k < 3; k++) {
        value[k] += beyond * slope[k];
        slope[k] = Math.abs(x - inside) > reach ? 0 : slope[k];
      }
    }
  }
}
