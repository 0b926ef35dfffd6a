package org.cellrig.scheduler.internal.refit;

import java.util.List;
import java.util.Map;
import org.cellrig.store.Entry;

/** What refitting tells estimation: which model version applies at which bench time. */
public final class Versions {
  /** No model has been fitted yet. */
  public static final int NONE = 0;

  private static final View UNKNOWN = new View(List.of(), Double.NEGATIVE_INFINITY);

  /** One cell type's refits so far, and the bench time before which no other can apply. */
  public record View(List<Entry.Refitted> refits, double settledS) {
    public int at(double benchTimeS) {
      for (int k = refits.size() - 1; k >= 0; k--) {
        Integer version = refits.get(k).version();
        if (version != null && benchTimeS >= appliesFromS(refits.get(k).benchTimeS())) {
          return version;
        }
      }
      return NONE;
    }
  }

  private volatile Map<String, View> byType = Map.of();

  /** A sample this late proves that the round was known to be closed when it was committed. */
  static double appliesFromS(double closedS) {
    return closedS + 2 * Rounds.MOMENT_S;
  }

  void publish(Map<String, View> views) {
    byType = Map.copyOf(views);
  }

  public View of(String cellType) {
    return byType.getOrDefault(cellType, UNKNOWN);
  }
}
