package org.cellrig.estimation.internal.modes;

/**
 * A share that was lost since a cell's first checkup, and its 95 % interval.
 *
 * @param value NaN where the curve cannot tell it
 * @param low NaN or infinite where nothing bounds it, as {@code high} may be
 */
public record Mode(double value, double low, double high) {
  /** A mode that could be further than this from its best value is not given. */
  private static final double WIDEST = 0.10;

  /** That of the first checkup itself. */
  static final Mode NONE = new Mode(0, 0, 0);

  static final Mode UNKNOWN = new Mode(Double.NaN, Double.NaN, Double.NaN);

  /** The two fits' errors are taken as independent, though part of them is shared and cancels. */
  static Mode between(BalanceFit.Amount first, BalanceFit.Amount now) {
    double left = now.ah() / first.ah();
    double value = 1 - left;
    double low = 1 - left * Math.exp(Math.hypot(now.above(), first.below()));
    double high = 1 - left * Math.exp(-Math.hypot(now.below(), first.above()));
    boolean told = value - low <= WIDEST && high - value <= WIDEST;
    return new Mode(told ? value : Double.NaN, low, high);
  }

  public boolean known() {
    return !Double.isNaN(value);
  }
}
