package org.cellrig.drivers.maccor;

import org.jspecify.annotations.Nullable;

/** Joins the tester's unsigned counts per step into one net count. */
final class NetCharge {
  /** For longer than this before a step began, whole steps may have gone unseen. */
  private static final double LONGEST_UNSEEN_S = 15;

  private @Nullable ChannelStatus last;
  private double netAh;

  /** The net charge so far; NaN for the one status that follows a stretch that was not counted. */
  double update(ChannelStatus now) {
    ChannelStatus before = last;
    last = now;
    if (before == null) {
      return netAh;
    }
    double riseAh = now.capacityAh() - before.capacityAh();
    double elapsedS = now.testTimeS() - before.testTimeS();
    boolean sameStep =
        now.step() == before.step()
            && now.cycle() == before.cycle()
            && elapsedS >= 0
            && riseAh >= 0;
    if (sameStep && (now.direction() == before.direction() || !now.inUse())) {
      netAh += before.direction() * riseAh;
      return netAh;
    }
    if (elapsedS < 0) {
      elapsedS = now.testTimeS();
    }
    double inStepS = Math.min(elapsedS, now.stepTimeS());
    double unseenS = elapsedS - inStepS;
    if (unseenS > LONGEST_UNSEEN_S) {
      return Double.NaN;
    }
    // Whether the count restarts with a new mode depends on the tester: take what fits the current.
    double expectedAh = Math.abs(now.currentA()) * inStepS / 3600;
    boolean ranOn =
        riseAh >= 0 && Math.abs(riseAh - expectedAh) < Math.abs(now.capacityAh() - expectedAh);
    netAh += before.direction() * Math.abs(before.currentA()) * unseenS / 3600;
    netAh += now.direction() * (ranOn ? riseAh : now.capacityAh());
    return netAh;
  }
}
