package org.cellrig.store.internal.life;

import java.util.ArrayList;
import java.util.List;

/**
 * A charge and the discharge after it, as the signal shows them. One of the two may be missing.
 *
 * @param afterStorage whether the cell had rested for days before it
 */
record Cycle(List<Leg> legs, boolean afterStorage) {
  /** A rest this long is calendar aging, and part of no cycle. */
  private static final double STORAGE_S = 5 * 86_400;

  int from() {
    return legs.get(0).from();
  }

  int to() {
    return last().to();
  }

  Leg last() {
    return legs.get(legs.size() - 1);
  }

  static List<Cycle> in(List<Life.Step> steps, double capacityAh) {
    List<Cycle> cycles = new ArrayList<>();
    int from = 0;
    int lastLoad = -1;
    for (int k = 0; k < steps.size(); k++) {
      if (steps.get(k).rests(capacityAh)) {
        continue;
      }
      if (lastLoad >= 0 && steps.get(k).startS() - steps.get(lastLoad).endS() >= STORAGE_S) {
        int to = lastLoad + 1;
        while (to < k && steps.get(to).endS() - steps.get(lastLoad).endS() < STORAGE_S / 10) {
          to++;
        }
        pair(Leg.between(steps, from, to, capacityAh), from > 0, cycles);
        from = k;
      }
      lastLoad = k;
    }
    pair(Leg.between(steps, from, steps.size(), capacityAh), from > 0, cycles);
    return cycles;
  }

  private static void pair(List<Leg> legs, boolean afterStorage, List<Cycle> cycles) {
    int from = 0;
    while (from < legs.size()) {
      int to = Math.min(legs.size(), from + (legs.get(from).charging() ? 2 : 1));
      cycles.add(new Cycle(legs.subList(from, to), afterStorage && from == 0));
      from = to;
    }
  }
}
