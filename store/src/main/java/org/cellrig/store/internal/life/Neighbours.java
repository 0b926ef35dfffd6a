package org.cellrig.store.internal.life;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.cellrig.estimation.internal.cycles.CheckupRule;

/**
 * The legs of one direction in the cycles around one, which show what is ordinary at that age. A
 * whole life cannot, because the capacity fades and the schedule may change.
 */
final class Neighbours {
  private static final int CYCLES_EACH_SIDE = 15;

  /** So many more switchings of the current than usual are pulses, and not an interruption. */
  private static final int PULSES = 5;

  /** A test of a cell that ages in an SOC window moves this much more charge than its cycles. */
  private static final double DEEPER = 1.15;

  /** Rows are sparse, so the last one of a step may be this short of a cut-off. */
  private static final double NEAR_CUT_OFF_V = 0.05;

  /** A discharge that is this share off the usual was cut short, or followed a faulty charge. */
  private static final double UNUSUAL = 0.1;

  private final List<Leg> legs;

  Neighbours(List<Cycle> cycles, int at, boolean charging) {
    int from = Math.max(0, Math.min(at - CYCLES_EACH_SIDE, cycles.size() - 2 * CYCLES_EACH_SIDE));
    legs =
        cycles.subList(from, Math.min(cycles.size(), from + 2 * CYCLES_EACH_SIDE + 1)).stream()
            .flatMap(cycle -> cycle.legs().stream())
            .filter(leg -> leg.charging() == charging)
            .toList();
  }

  /** Whether a leg is slower than these, or has pulses that they lack. */
  boolean showsTest(Leg leg) {
    double usualAh = quantile(Leg::movedAh, 0.5);
    boolean slow =
        leg.movedAh() >= usualAh / 2
            && CheckupRule.isSlow(1 / leg.currentA(), 1 / quantile(Leg::currentA, 0.75));
    double usualLoads = quantile(Leg::loads, 0.25);
    boolean pulsed = leg.loads() >= Math.max(2 * usualLoads, usualLoads + PULSES);
    return slow || pulsed;
  }

  /** Whether a leg moves clearly more charge than these. */
  boolean showsDeeper(Leg leg) {
    return leg.movedAh() >= DEEPER * quantile(Leg::movedAh, 0.5);
  }

  /** Whether a leg ends beyond the voltage at which these do. */
  boolean showsFurther(Leg leg) {
    return furtherV(leg) > NEAR_CUT_OFF_V;
  }

  /** Whether a leg was seen whole, and went as far as these. */
  boolean showsComplete(Leg leg) {
    return !leg.gap()
        && furtherV(leg) > -NEAR_CUT_OFF_V
        && leg.movedAh() >= (1 - UNUSUAL) * quantile(Leg::movedAh, 0.25);
  }

  private double furtherV(Leg leg) {
    return Math.signum(leg.chargeAh()) * (leg.endV() - quantile(Leg::endV, 0.5));
  }

  private double quantile(ToDoubleFunction<Leg> quantity, double share) {
    double[] sorted = legs.stream().mapToDouble(quantity).sorted().toArray();
    return sorted[(int) Math.round(share * (sorted.length - 1))];
  }
}
