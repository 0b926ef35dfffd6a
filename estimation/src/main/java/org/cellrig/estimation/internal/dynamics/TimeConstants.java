package org.cellrig.estimation.internal.dynamics;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import org.cellrig.estimation.fit.Range;
import org.cellrig.estimation.internal.numerics.Statistics;

/** The time constants of the two RC pairs, and the search for them. */
public record TimeConstants(double fastS, double slowS) {
  public static final TimeConstants START = new TimeConstants(8, 120);

  private static final Range FAST_S = new Range(2, 32);
  private static final Range SLOW_S = new Range(60, 960);

  /** Walks downhill in factors of two, then refines each by a parabola through its neighbours. */
  public static TimeConstants search(ToDoubleFunction<TimeConstants> cost) {
    Map<TimeConstants, Double> known = new HashMap<>();
    ToDoubleFunction<TimeConstants> cached =
        taus ->
            FAST_S.contains(taus.fastS) && SLOW_S.contains(taus.slowS)
                ? known.computeIfAbsent(taus, cost::applyAsDouble)
                : Double.POSITIVE_INFINITY;
    TimeConstants best = START;
    for (boolean moved = true; moved; ) {
      TimeConstants from = best;
      for (TimeConstants next :
          List.of(from.times(1, 2), from.times(2, 1), from.times(1, 0.5), from.times(0.5, 1))) {
        if (best.equals(from) && cached.applyAsDouble(next) < cached.applyAsDouble(from)) {
          best = next;
        }
      }
      moved = !best.equals(from);
    }
    TimeConstants grid = best;
    best =
        grid.times(
            vertex(cached, step -> grid.times(step, 1), 2),
            vertex(cached, step -> grid.times(1, step), 2));
    // Each depends on the other, so the fast one moves again once the slow one has.
    TimeConstants near = best;
    return near.times(vertex(cached, step -> near.times(step, 1), 1.3), 1);
  }

  /** The factor at the lowest point of a parabola through 1 / step, 1 and step, within those. */
  private static double vertex(
      ToDoubleFunction<TimeConstants> cost, DoubleFunction<TimeConstants> moved, double step) {
    double here = cost.applyAsDouble(moved.apply(1));
    double below = cost.applyAsDouble(moved.apply(1 / step)) - here;
    double above = cost.applyAsDouble(moved.apply(step)) - here;
    double steps = below + above > 0 ? (below - above) / (below + above) / 2 : 0;
    return Math.pow(step, Math.max(-1, Math.min(1, Statistics.or(steps, 0))));
  }

  private TimeConstants times(double fast, double slow) {
    return new TimeConstants(fastS * fast, slowS * slow);
  }
}
