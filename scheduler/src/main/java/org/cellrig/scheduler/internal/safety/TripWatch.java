package org.cellrig.scheduler.internal.safety;

/** Says when a tripped cell has been calm for long enough to be left unread. */
public final class TripWatch {
  private static final double CALM_S = 600;

  /** A cell can rest above its voltage limit for good. If it stays cool this long, it is left. */
  private static final double LONGEST_OVERCHARGED_S = 3600;

  private double trippedAtS = Double.NaN;
  private double calmFromS = Double.NaN;
  private boolean harmless;

  /**
   * Takes a look at a tripped cell.
   *
   * @param hot whether it is too hot, warms too fast or carries current, or may do so unseen
   * @param untouched whether it has never been given any current
   */
  public void see(double nowS, boolean hot, boolean overcharged, boolean untouched) {
    if (Double.isNaN(trippedAtS)) {
      trippedAtS = nowS;
      calmFromS = nowS;
      harmless = untouched;
    }
    if (hot || (overcharged && nowS - trippedAtS < LONGEST_OVERCHARGED_S)) {
      calmFromS = nowS;
    }
    harmless &= !hot;
  }

  public boolean over(double nowS) {
    return harmless || nowS - calmFromS >= CALM_S;
  }

  public void clear() {
    trippedAtS = Double.NaN;
    calmFromS = Double.NaN;
    harmless = false;
  }
}
