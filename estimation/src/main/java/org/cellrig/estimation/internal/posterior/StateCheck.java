package org.cellrig.estimation.internal.posterior;

import org.cellrig.estimation.internal.voltage.ErrorSource;
import org.cellrig.estimation.internal.voltage.Novelty;
import org.jspecify.annotations.Nullable;

/** Tests whether the best explanation of a stream is a cell of the model's type at all. */
final class StateCheck {
  /** Such a cell lies no further than this beyond empty, full or new. */
  private static final double BEYOND = 0.15;

  /** Nor is it this far below the end of life and the oldest training cell. */
  private static final double OLDER = 0.25;

  /** Over more sweeps than these, an offset in the current can widen the range of the count. */
  private static final double MOST_SWEEPS = 3;

  /** Its voltages do not stray by this many times their learned variance. */
  private static final double MOST_MISFIT = 4.5;

  /**
   * The sum of its squared errors, each in its sigma, is about their number, and far below this.
   */
  private static final double MOST_SQUARED_ERRORS = 36;

  /** A series resistance this many times a new cell's own is no longer a poor contact. */
  private static final double MOST_CONTACT = 2;

  /**
   * Under a load this far from any in training, the model's own resistance may be what is wrong.
   */
  private static final double UNTRIED = 0.9;

  private StateCheck() {}

  /**
   * What is impossible about this SOC and SOH, in words, or null.
   *
   * @param span the range of the net charge so far, as a share of the new capacity
   * @param throughput the charge that has moved either way, as the same share
   */
  static @Nullable String fault(
      Posterior posterior, double oldestSoh, double span, double throughput) {
    double slack = BEYOND + Math.min(BEYOND, 2 * Math.sqrt(Math.max(0, posterior.socVariance())));
    if (Math.abs(posterior.soc() - 0.5) > 0.5 + slack) {
      return "it puts the cell well past " + (posterior.soc() < 0 ? "empty" : "full");
    }
    if (posterior.soh() > 1 + BEYOND
        || (span > 1 + 2 * BEYOND && throughput < MOST_SWEEPS * span)) {
      return "the cell holds more charge than a new one";
    }
    return posterior.soh() < Math.min(Prior.END_OF_LIFE, oldestSoh) - OLDER
        ? "the cell holds far less charge than the oldest that was fitted"
        : null;
  }

  /** What is impossible about the errors that a hypothesis needs, in words, or null. */
  static @Nullable String fault(Hypothesis best, double freedom, Novelty novelty) {
    double contact = best.error(ErrorSource.CONTACT);
    if (novelty.untriedLoad() < UNTRIED
        && contact * novelty.sigma(ErrorSource.CONTACT) > MOST_CONTACT) {
      return "it takes over three times the model's resistance";
    }
    double squares = best.poorContact ? -contact * contact : 0;
    for (int state = Hypothesis.ERRORS; state < best.mean.length; state++) {
      squares += best.mean[state] * best.mean[state];
    }
    double misfit = best.misfit / freedom;
    return misfit > MOST_MISFIT || (misfit > 1 && squares > MOST_SQUARED_ERRORS)
        ? "no SOC, age or resistance explains it"
        : null;
  }
}
