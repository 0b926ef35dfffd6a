package org.cellrig.store.internal.samples;

/** Pairs of a lowest and a highest value, which only grow apart. */
public final class Extremes {
  private Extremes() {}

  /** Widens pairs of a low and a high to take in others. */
  public static void widen(double[] pairs, double[] others) {
    for (int k = 0; k < pairs.length; k += 2) {
      if (Double.isNaN(pairs[k]) || others[k] < pairs[k]) {
        pairs[k] = others[k];
      }
      if (Double.isNaN(pairs[k + 1]) || others[k + 1] > pairs[k + 1]) {
        pairs[k + 1] = others[k + 1];
      }
    }
  }

  /** The part of an upsert that lets a pair of extremes grow, where either side may be NULL. */
  static String widening(String low, String high) {
    String pattern = "@ = coalesce(#(@, excluded.@), @, excluded.@)";
    return pattern.replace("#", "min").replace("@", low)
        + ", "
        + pattern.replace("#", "max").replace("@", high);
  }
}
