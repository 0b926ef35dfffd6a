package org.cellrig.scheduler.internal.chamber;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.cellrig.scheduler.internal.lanes.Task;
import org.jspecify.annotations.Nullable;

/**
 * Where a chamber and its cells meet, from any campaign and any thread. Cells take turns at its
 * temperature: once one waits for another set-point, the present one takes on no new work.
 */
public final class SharedChamber implements Thermometer {
  /** Campaigns have clocks of their own, and their times differ in the last digits. */
  static final double SAME_TIME_S = 1e-3;

  /** How much a cell's wish counts. */
  public enum Weight {
    /** It is to keep nobody waiting. */
    NONE,
    /** It is in storage, and gets its temperature whenever no test needs another. */
    STORAGE,
    /** It runs a test, or waits to. */
    TEST
  }

  /**
   * What one cell asks of the chamber.
   *
   * @param targetC NaN for a cell that only needs the chamber to stay as it is
   * @param sinceS the bench time at which it joined the queue
   */
  public record Claim(
      String cell, Weight weight, double targetC, double sinceS, boolean overheated) {
    private boolean suits(double setpointC) {
      return Double.isNaN(targetC) || targetC == setpointC;
    }
  }

  private final Map<Object, Claim> claims = new LinkedHashMap<>();
  private volatile ChamberView view;
  private double setSinceS;
  private @Nullable Claim firstWaiting;

  SharedChamber(ChamberView view) {
    this.view = view;
    setSinceS = view.turnUntilS();
  }

  public ChamberView view() {
    return view;
  }

  /** Takes a view whose turn ends when its set-point was chosen, and lengthens that if it can. */
  synchronized void show(ChamberView latest) {
    boolean changed = Double.compare(latest.setpointC(), view.setpointC()) != 0;
    setSinceS = latest.turnUntilS();
    if (changed) {
      findFirstWaiting(latest.setpointC());
    }
    view = latest.withTurnUntil(turnUntilS());
  }

  @Override
  public double temperatureAt(double nowS) {
    return view.temperatureAt(nowS);
  }

  /** Replaces an owner's claim; null takes it back. */
  public synchronized void claim(Object owner, @Nullable Claim claim) {
    claims.compute(owner, (key, was) -> claim);
    findFirstWaiting(view.setpointC());
    view = view.withTurnUntil(turnUntilS());
  }

  /** A cell in it that has overheated, and whose trip has not been cleared. */
  synchronized @Nullable String overheatedCell() {
    for (Claim claim : claims.values()) {
      if (claim.overheated()) {
        return claim.cell();
      }
    }
    return null;
  }

  /** The set-point to go to: the present one while a cell has its turn, and idle if none asks. */
  synchronized double wantedC(double presentC, double idleC) {
    double turnUntilS = turnUntilS();
    Claim stored = null;
    for (Claim claim : claims.values()) {
      if (claim.weight() == Weight.TEST
          && claim.suits(presentC)
          && claim.sinceS() <= turnUntilS + SAME_TIME_S) {
        return presentC;
      } else if (claim.weight() == Weight.STORAGE
          && (stored == null || (!stored.suits(presentC) && claim.suits(presentC)))) {
        stored = claim;
      }
    }
    Claim next = firstWaiting != null ? firstWaiting : stored;
    if (next != null) {
      return next.suits(presentC) ? presentC : next.targetC();
    }
    return Double.isNaN(presentC) ? presentC : idleC;
  }

  private double turnUntilS() {
    return firstWaiting == null ? Task.NEVER : Math.max(setSinceS, firstWaiting.sinceS());
  }

  private void findFirstWaiting(double setpointC) {
    firstWaiting =
        claims.values().stream()
            .filter(claim -> claim.weight() == Weight.TEST && !claim.suits(setpointC))
            .min(Comparator.comparingDouble(Claim::sinceS))
            .orElse(null);
  }
}
