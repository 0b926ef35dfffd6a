package org.cellrig.estimation.bayes;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The hypotheses that are still alive, and the rules that keep them few. */
final class Mixture {
  /** A hypothesis this much less likely than the best, in log units, is dropped. */
  private static final double REFUTED = 8;

  /** Two within this squared Mahalanobis distance have come to agree. */
  private static final double SAME_DISTANCE = 1;

  private static final int MOST = 500;

  private static final Comparator<Hypothesis> BEST_FIRST =
      (a, b) -> Double.compare(b.logWeight, a.logWeight);

  private final ArrayList<Hypothesis> hypotheses = new ArrayList<>();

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
      hypotheses.removeIf(hypothesis -> hypothesis.steady);
    }
  }

  /** Drops the refuted, and puts the best at a log weight of zero. */
  void prune() {
    double top = best().logWeight;
    hypotheses.removeIf(hypothesis -> hypothesis.logWeight < top - REFUTED);
    for (Hypothesis hypothesis : hypotheses) {
      hypothesis.logWeight -= top;
    }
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
