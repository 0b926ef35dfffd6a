package org.cellrig.estimation.internal.posterior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** The hypotheses that are still alive, and the rules that keep them few. */
final class Mixture {
  /** A hypothesis this much less likely than the best of its kind, in log units, is dropped. */
  private static final double REFUTED = 8;

  /** A poor contact may show only at the next change of load, so that kind is kept this long. */
  private static final double KIND_REFUTED = 30;

  /** Two within this squared Mahalanobis distance have come to agree. */
  private static final double SAME_DISTANCE = 2;

  private static final int MOST = 700;

  /** With half of the prior taken off, so that a crowd of likely ages leaves room for the rest. */
  private static final Comparator<Hypothesis> BEST_FIRST =
      (a, b) -> Double.compare(b.logWeight - b.logPrior / 2, a.logWeight - a.logPrior / 2);

  private final ArrayList<Hypothesis> hypotheses = new ArrayList<>();

  // By kind of contact: the best log weight, and the best without its prior.
  private final double[] top = new double[2];
  private final double[] topFit = new double[2];

  List<Hypothesis> hypotheses() {
    return hypotheses;
  }

  void add(Hypothesis hypothesis) {
    hypotheses.add(hypothesis);
  }

  Hypothesis best() {
    Hypothesis best = hypotheses.get(0);
    for (Hypothesis hypothesis : hypotheses) {
      best = hypothesis.logWeight > best.logWeight ? hypothesis : best;
    }
    return best;
  }

  void dropSteady() {
    if (!hypotheses.stream().allMatch(hypothesis -> hypothesis.steady)) {
      hypotheses.removeIf(hypothesis -> hypothesis.steady && !hypothesis.poorContact);
    }
  }

  /**
   * Drops what the voltages have refuted, never what was only unlikely from the start, and puts the
   * best at a log weight of zero.
   */
  void prune() {
    Arrays.fill(top, Double.NEGATIVE_INFINITY);
    Arrays.fill(topFit, Double.NEGATIVE_INFINITY);
    for (Hypothesis it : hypotheses) {
      top[kind(it)] = Math.max(top[kind(it)], it.logWeight);
      topFit[kind(it)] = Math.max(topFit[kind(it)], it.logWeight - it.logPrior);
    }
    double best = Math.max(top[0], top[1]);
    hypotheses.removeIf(
        it ->
            it.logWeight < best - KIND_REFUTED
                || (it.logWeight < top[kind(it)] - REFUTED
                    && it.logWeight - it.logPrior < topFit[kind(it)] - REFUTED));
    for (Hypothesis hypothesis : hypotheses) {
      hypothesis.logWeight -= best;
    }
  }

  private static int kind(Hypothesis hypothesis) {
    return hypothesis.poorContact ? 1 : 0;
  }

  void merge() {
    hypotheses.sort(BEST_FIRST);
    int kept = 0;
    for (int k = 0; k < hypotheses.size() && kept < MOST; k++) {
      Hypothesis next = hypotheses.get(k);
      int twin = 0;
      while (twin < kept && !hypotheses.get(twin).agreesWith(next, SAME_DISTANCE)) {
        twin++;
      }
      if (twin < kept) {
        hypotheses.get(twin).absorb(next);
      } else {
        hypotheses.set(kept++, next);
      }
    }
    hypotheses.subList(kept, hypotheses.size()).clear();
    hypotheses.trimToSize();
  }
}
