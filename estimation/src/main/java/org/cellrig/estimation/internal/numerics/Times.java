package org.cellrig.estimation.internal.numerics;

import java.util.function.IntToDoubleFunction;

/** Finds a place in a series of times that never fall. */
public final class Times {
  private Times() {}

  /** The first index below {@code end} whose time is at or after this one, or else {@code end}. */
  public static int firstAt(double timeS, IntToDoubleFunction timesS, int end) {
    int low = 0;
    int high = end;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (timesS.applyAsDouble(middle) < timeS) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
