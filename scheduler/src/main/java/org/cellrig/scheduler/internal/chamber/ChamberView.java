package org.cellrig.scheduler.internal.chamber;

import java.util.Locale;
import org.cellrig.scheduler.internal.journal.BenchClock;
import org.jspecify.annotations.Nullable;

/**
 * A chamber as its cells last saw it.
 *
 * @param setpointC the set-point that it has confirmed, or NaN if cellrig has given none
 * @param inBandSinceS NaN while it is out of band
 * @param turnUntilS a cell that asked for the set-point after this must wait for its next turn
 * @param danger what trips every cell in it, while that lasts
 */
public record ChamberView(
    String name,
    double readAtS,
    double temperatureC,
    double setpointC,
    double inBandSinceS,
    double turnUntilS,
    @Nullable String danger) {
  /** A chamber is slow, so a reading stays good through a short loss of its link. */
  public static final double STALE_S = 60;

  public boolean fresh(double nowS) {
    return nowS - readAtS <= STALE_S;
  }

  /** The air's temperature, or NaN if it is not known now. */
  public double temperatureAt(double nowS) {
    return fresh(nowS) ? temperatureC : Double.NaN;
  }

  /** Whether it is known to be in band at this set-point. */
  public boolean holds(double targetC, double nowS) {
    return setpointC == targetC && fresh(nowS) && !Double.isNaN(inBandSinceS);
  }

  /** The same by a campaign's clock. */
  public ChamberView on(BenchClock clock) {
    double aheadS = clock.aheadS();
    return aheadS == 0
        ? this
        : new ChamberView(
            name,
            readAtS + aheadS,
            temperatureC,
            setpointC,
            inBandSinceS + aheadS,
            turnUntilS + aheadS,
            danger);
  }

  /** Its name in a sentence. */
  public String title() {
    return title(name);
  }

  static String title(String name) {
    return name.toLowerCase(Locale.ROOT).contains("chamber") ? name : "chamber " + name;
  }

  ChamberView withTurnUntil(double timeS) {
    return new ChamberView(name, readAtS, temperatureC, setpointC, inBandSinceS, timeS, danger);
  }
}
