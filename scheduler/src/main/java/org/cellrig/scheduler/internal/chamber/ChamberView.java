package org.cellrig.scheduler.internal.chamber;

import org.jspecify.annotations.Nullable;

/**
 * A chamber as its cells last saw it.
 *
 * @param setpointC the set-point that it has confirmed, or NaN if cellrig has given none
 * @param inBandSinceS NaN while it is out of band
 * @param danger what trips every cell in it, while that lasts
 */
public record ChamberView(
    String name,
    double readAtS,
    double temperatureC,
    double setpointC,
    double inBandSinceS,
    @Nullable String danger) {
  /** A chamber is slow, so a reading stays good through a short loss of its link. */
  public static final double STALE_S = 60;

  static ChamberView unread(String name) {
    return new ChamberView(
        name, Double.NEGATIVE_INFINITY, Double.NaN, Double.NaN, Double.NaN, null);
  }

  boolean fresh(double nowS) {
    return nowS - readAtS <= STALE_S;
  }

  /** The air's temperature, or NaN if it is not known now. */
  public double temperatureAt(double nowS) {
    return fresh(nowS) ? temperatureC : Double.NaN;
  }
}
