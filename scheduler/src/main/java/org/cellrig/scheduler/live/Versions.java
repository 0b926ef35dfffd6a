package org.cellrig.scheduler.live;

import java.util.List;
import org.cellrig.store.Entry;

/** What refitting tells estimation: which model version applies at which bench time. */
final class Versions {
  /** No model has been fitted yet. */
  static final int NONE = 0;

  /** The refits so far, and the bench time before which no other can apply. */
  record View(List<Entry.Refitted> refits, double settledS) {
    int at(double benchTimeS) {
      for (int k = refits.size() - 1; k >= 0; k--) {
        Integer version = refits.get(k).version();
        if (version != null && benchTimeS >= appliesFromS(refits.get(k).benchTimeS())) {
          return version;
        }
      }
      return NONE;
    }
  }

  private final boolean virtualClock;
  private volatile View view = new View(List.of(), Double.NEGATIVE_INFINITY);

  Versions(boolean virtualClock) {
    this.virtualClock = virtualClock;
  }

  /** A sample this late proves that the round was known to be closed when it was committed. */
  static double appliesFromS(double closedS) {
    return closedS + 2 * Rounds.MOMENT_S;
  }

  void publish(List<Entry.Refitted> refits, double settledS) {
    // In real time nothing waits: a model takes over when it is there.
    view = new View(List.copyOf(refits), virtualClock ? settledS : Double.POSITIVE_INFINITY);
  }

  View view() {
    return view;
  }
}
