package org.cellrig.scheduler.internal.chamber;

import org.cellrig.scheduler.Words;
import org.cellrig.scheduler.internal.safety.Halt;
import org.jspecify.annotations.Nullable;

/** The temperature that a cell needs, and how much of the soak at it is still owed. */
public final class ChamberNeed {
  /** After a drift, a chamber must stay in band this long, so that cells do not flap. */
  private static final double RESETTLE_S = 30;

  private double targetC = Double.NaN;
  private double soakS;
  private double countFromS;
  private boolean soaked;
  private boolean drifted;

  /** NaN if the cell takes the chamber as it is. */
  public double targetC() {
    return targetC;
  }

  /** Asks for a temperature; time in band before {@code fromS} does not count towards the soak. */
  public void ask(double temperatureC, double durationS, double fromS) {
    targetC = temperatureC;
    soakS = durationS;
    countFromS = fromS;
    soaked = false;
    drifted = false;
  }

  /** What keeps the cell from running, if anything does. */
  public @Nullable Halt check(double nowS, @Nullable ChamberView chamber) {
    if (chamber == null || Double.isNaN(targetC)) {
      return null;
    }
    soaked &= chamber.setpointC() == targetC;
    double inBandS =
        chamber.setpointC() == targetC && chamber.fresh(nowS)
            ? nowS - Math.max(chamber.inBandSinceS(), countFromS)
            : Double.NaN;
    double owedS = !soaked ? soakS : drifted ? Math.min(soakS, RESETTLE_S) : 0;
    if (inBandS >= owedS) {
      soaked = true;
      drifted = false;
      return null;
    }
    drifted = soaked;
    return soaked ? Halt.CHAMBER_ASTRAY : Halt.CHAMBER_WAIT;
  }

  public String explain(double nowS, ChamberView chamber) {
    String name = "chamber " + chamber.name();
    if (!chamber.fresh(nowS)) {
      return name + " does not answer";
    }
    String target = Words.quantity(targetC, "degC");
    if (chamber.setpointC() != targetC) {
      return "for " + name + " to be free for " + target;
    }
    if (soaked) {
      return name + " has drifted from " + target;
    }
    return Double.isNaN(chamber.inBandSinceS())
        ? "for " + name + " to reach " + target
        : "soaking at " + target;
  }
}
