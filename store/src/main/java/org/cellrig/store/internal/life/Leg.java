package org.cellrig.store.internal.life;

import java.util.ArrayList;
import java.util.List;

/**
 * The steps from one turning point of a cell's charge to the next, with the rests that follow.
 *
 * @param from the index of its first step in the life
 * @param to one past its last
 * @param chargeAh net, positive for a charge
 * @param currentA the size of its current, weighted by charge and without its CV holds
 * @param loads how many of its steps carry current
 * @param endV the voltage at the turning point
 */
record Leg(
    int from, int to, double chargeAh, double currentA, int loads, double endV, boolean gap) {
  /** A reversal of less than this share of the capacity is a pulse, not a turn. */
  static final double TURN = 0.07;

  /** A step that ends this near the last one's voltage holds it. */
  private static final double HELD_V = 0.005;

  /** A step that moves less than this share, such as a resistance check, begins no leg. */
  private static final double TRACE = 1e-4;

  boolean charging() {
    return chargeAh > 0;
  }

  double movedAh() {
    return Math.abs(chargeAh);
  }

  /** Cuts the steps {@code from} to {@code to - 1} at their turning points. */
  static List<Leg> between(List<Life.Step> steps, int from, int to, double capacityAh) {
    List<Leg> legs = new ArrayList<>();
    int start = from;
    int turn = from;
    int direction = 0;
    double sinceTurnAh = 0;
    for (int k = from; k < to; k++) {
      if (steps.get(k).rests(capacityAh)) {
        continue;
      }
      sinceTurnAh += steps.get(k).chargeAh();
      boolean far = Math.abs(sinceTurnAh) > TURN * capacityAh;
      if (far && direction * sinceTurnAh < 0) {
        int next = turn + 1;
        while (next < k
            && (steps.get(next).rests(capacityAh)
                || Math.abs(steps.get(next).chargeAh()) < TRACE * capacityAh)) {
          next++;
        }
        legs.add(of(steps, start, turn, next, capacityAh));
        start = next;
      }
      if (far || direction * sinceTurnAh > 0) {
        direction = sinceTurnAh > 0 ? 1 : -1;
        turn = k;
        sinceTurnAh = 0;
      }
    }
    if (direction != 0) {
      legs.add(of(steps, start, turn, to, capacityAh));
    }
    return legs;
  }

  private static Leg of(List<Life.Step> steps, int from, int turn, int to, double capacityAh) {
    double chargeAh = 0;
    double movedAh = 0;
    double weightedA = 0;
    int loads = 0;
    boolean gap = false;
    double beforeV = Double.NaN;
    for (int k = from; k < to; k++) {
      Life.Step step = steps.get(k);
      if (step.rests(capacityAh) && step.durationS() > 0) {
        continue;
      }
      boolean holds = Math.abs(step.endV() - beforeV) < HELD_V;
      beforeV = step.endV();
      loads += step.durationS() > 0 ? 1 : 0;
      if (k <= turn) {
        chargeAh += step.chargeAh();
        gap |= step.gap() && k > from;
        if (!holds && step.durationS() > 0) {
          movedAh += Math.abs(step.chargeAh());
          weightedA += step.chargeAh() * step.chargeAh() * 3600 / step.durationS();
        }
      }
    }
    return new Leg(from, to, chargeAh, weightedA / movedAh, loads, steps.get(turn).endV(), gap);
  }
}
