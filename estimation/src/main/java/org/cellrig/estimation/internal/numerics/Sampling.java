package org.cellrig.estimation.internal.numerics;

import java.util.List;
import java.util.stream.IntStream;

/** Bounds the work done on a list that grows with a study. */
public final class Sampling {
  private Sampling() {}

  /** At most so many of a list, its ends among them. */
  public static <V> List<V> evenly(List<V> all, int most) {
    return all.size() <= most
        ? all
        : IntStream.range(0, most)
            .mapToObj(k -> all.get((int) ((long) k * (all.size() - 1) / (most - 1))))
            .toList();
  }
}
