package org.cellrig.scheduler.internal.chamber;

import org.cellrig.scheduler.Words;
import org.jspecify.annotations.Nullable;

/** The temperature that a cell needs, its place in the queue, and the soak that is still owed. */
public final class ChamberNeed {
  /** After a drift, a chamber must stay in band this long, so that cells do not flap. */
  private static final double RESETTLE_S = 30;

  /** What keeps a cell from running. */
  public enum Lack {
    /** Its turn has not come, or its soak is not over. */
    NOT_YET,
    /** The chamber has left its band, or does not answer. */
    ASTRAY
  }

  private double targetC = Double.NaN;
  private double soakS;
  private double countFromS;
  private boolean soaked;
  private boolean drifted;
  private double queuedAtS;
  private boolean lapsed;
  private double queuedS;

  /** NaN if the cell takes the chamber as it is. */
  public double targetC() {
    return targetC;
  }

  public double queuedAtS() {
    return queuedAtS;
  }

  /** Asks for a temperature; time in band before {@code fromS} does not count towards the soak. */
  public void ask(double temperatureC, double durationS, double fromS, double nowS) {
    queuedAtS = temperatureC == targetC ? queuedAtS : nowS;
    targetC = temperatureC;
    soakS = durationS;
    countFromS = fromS;
    soaked = false;
    drifted = false;
  }

  /** Goes to the back of the queue, as a cell does between a checkup and its aging. */
  public void queueAgain(double nowS) {
    queuedAtS = nowS;
  }

  /** Says whether the cell keeps its place. One that has given it up queues again. */
  public void keepPlace(boolean keeps, double nowS) {
    queuedAtS = keeps && lapsed ? nowS : queuedAtS;
    lapsed = !keeps;
  }

  public @Nullable Lack check(double nowS, @Nullable ChamberView chamber) {
    if (chamber == null) {
      return null;
    } else if (!hasTurn(chamber, nowS)) {
      soaked = false;
      return Lack.NOT_YET;
    } else if (Double.isNaN(targetC)) {
      return null;
    }
    double inBandS =
        chamber.fresh(nowS) ? nowS - Math.max(chamber.inBandSinceS(), countFromS) : Double.NaN;
    double owedS = !soaked ? soakS : drifted ? Math.min(soakS, RESETTLE_S) : 0;
    if (inBandS >= owedS) {
      soaked = true;
      drifted = false;
      return null;
    }
    drifted = soaked;
    return soaked ? Lack.ASTRAY : Lack.NOT_YET;
  }

  /** Whether the chamber is set as the cell needs, and will stay so for it. */
  public boolean hasTurn(ChamberView chamber, double nowS) {
    return (Double.isNaN(targetC) || chamber.setpointC() == targetC)
        && (lapsed ? nowS : queuedAtS) <= chamber.turnUntilS() + SharedChamber.SAME_TIME_S;
  }

  /** Counts an interval in which the cell has waited, if it was for other cells. */
  public void waited(double intervalS, double nowS, @Nullable ChamberView chamber) {
    queuedS += chamber == null || hasTurn(chamber, nowS) ? 0 : intervalS;
  }

  public double queuedS() {
    return queuedS;
  }

  /** Cuts the soak short, and says whether there was one. */
  public boolean skipSoak(double nowS, @Nullable ChamberView chamber) {
    boolean soaking =
        chamber != null && !soaked && hasTurn(chamber, nowS) && chamber.holds(targetC, nowS);
    soaked |= soaking;
    return soaking;
  }

  public String explain(double nowS, ChamberView chamber) {
    if (!chamber.fresh(nowS)) {
      return (soaked ? "" : "for ")
          + chamber.title()
          + (soaked ? " does not answer" : " to answer");
    }
    String target = Words.quantity(targetC, "degC");
    if (!hasTurn(chamber, nowS)) {
      return "for "
          + chamber.title()
          + " to be free"
          + (Double.isNaN(targetC) ? "" : " for " + target);
    }
    if (soaked) {
      return chamber.title() + " has drifted from " + target;
    }
    return Double.isNaN(chamber.inBandSinceS())
        ? "for " + chamber.title() + " to reach " + target
        : "for its soak at " + target + " to end";
  }
}
