package org.cellrig.estimation.fit;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** The time constants of the two RC pairs, and the search for them. */
record TimeConstants(double fastS, double slowS) {
  static final TimeConstants START = new TimeConstants(8, 120);

  private static final Range FAST_S = new Range(2, 32);
  private static final Range SLOW_S = new Range(60, 960);

  /** Walks downhill in factors of two, then refines each by a parabola through its neighbours. */
  static TimeConstants search(ToDoubleFunction<TimeConstants> cost) {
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
    return best.times(
        vertex(cached, best.times(0.5, 1), best, best.times(2, 1)),
        vertex(cached, best.times(1, 0.5), best, best.times(1, 2)));
  }

  private static double vertex(
      ToDoubleFunction<TimeConstants> cost, TimeConstants a, TimeConstants b, TimeConstants c) {
    double below = cost.applyAsDouble(a) - cost.applyAsDouble(b);
    double above = cost.applyAsDouble(c) - cost.applyAsDouble(b);
    return Math.pow(2, Statistics.or((below - above) / (below + above) / 2, 0));
  }

  private TimeConstants times(double fast, double slow) {
    return new TimeConstants(fastS * fast, slowS * slow);
  }
}
