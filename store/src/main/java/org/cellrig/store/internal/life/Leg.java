package org.cellrig.store.internal.life;

import java.util.ArrayList;
import java.util.List;

/**
 * The steps from one turning point of a cell's charge to the next, with the rests that follow.
 *
 * @param from the index of its first step in the life
 * @param to one past its last
 * @param chargeAh net, positive for a charge
 * @param currentA the size of its current, weighted by charge, so that a CV tail counts for little
 * @param loads how many of its steps carry current
 * @param endV the voltage at the turning point
 */
record Leg(
    int from, int to, double chargeAh, double currentA, int loads, double endV, boolean gap) {
  /** A reversal of less than this share of the capacity is a pulse, not a turn. */
  static final double TURN = 0.07;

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
        while (steps.get(next).rests(capacityAh)) {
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
    for (int k = from; k < to; k++) {
      Life.Step step = steps.get(k);
      if (step.rests(capacityAh) || step.durationS() <= 0) {
        continue;
      }
      loads++;
      if (k <= turn) {
        chargeAh += step.chargeAh();
        movedAh += Math.abs(step.chargeAh());
        weightedA += step.chargeAh() * step.chargeAh() * 3600 / step.durationS();
        gap |= step.gap() && k > from;
      }
    }
    return new Leg(from, to, chargeAh, weightedA / movedAh, loads, steps.get(turn).endV(), gap);
  }
}
