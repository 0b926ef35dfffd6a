package org.cellrig.estimation.model;

/**
 * Where a cell is between its discharge curve (-1) and its charge curve (1). The voltage at rest is
 * {@link Circuit#ocvV} plus this state times {@link Circuit#hysteresisV}.
 */
public final class Hysteresis {
  /** The change in SOC that takes the state from midway to either curve. */
  private static final double HALF_WIDTH_SOC = 0.02;

  private Hysteresis() {}

  /** The state after SOC has moved. It follows net charge, so brief reversals hardly shift it. */
  public static double next(double state, double socChange) {
    double moved = state + socChange * (1 / HALF_WIDTH_SOC);
    return moved > 1 ? 1 : moved < -1 ? -1 : moved;
  }
}
