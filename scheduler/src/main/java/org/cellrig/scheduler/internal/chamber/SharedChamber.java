package org.cellrig.scheduler.internal.chamber;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where a chamber and its cells meet. They may be on different threads. */
public final class SharedChamber implements Thermometer {
  /**
   * What one cell asks of the chamber.
   *
   * @param inUse false for a cell that is not to keep others waiting
   * @param targetC NaN for a cell that only needs the chamber to stay as it is
   */
  public record Claim(boolean inUse, double targetC, boolean overheated) {
    public static final Claim NONE = new Claim(false, Double.NaN, false);

    public boolean is(boolean use, double temperatureC, boolean hot) {
      return inUse == use && overheated == hot && Double.compare(targetC, temperatureC) == 0;
    }
  }

  /** Oldest first, which is the order in which they are served. */
  private final Map<String, Claim> claims = new LinkedHashMap<>();

  private volatile ChamberView view;

  SharedChamber(ChamberView view) {
    this.view = view;
  }

  public ChamberView view() {
    return view;
  }

  void show(ChamberView latest) {
    view = latest;
  }

  @Override
  public double temperatureAt(double nowS) {
    return view.temperatureAt(nowS);
  }

  public synchronized void claim(String cell, Claim claim) {
    claims.remove(cell);
    claims.put(cell, claim);
  }

  /** A cell in it that has overheated, and whose trip has not been cleared. */
  synchronized @Nullable String overheatedCell() {
    for (Map.Entry<String, Claim> claim : claims.entrySet()) {
      if (claim.getValue().overheated()) {
        return claim.getKey();
      }
    }
    return null;
  }

  /**
   * The set-point to go to: the present one while any cell needs it, and idle if none needs any.
   */
  synchronized double wantedC(double presentC, double idleC) {
    double nextC = Double.NaN;
    for (Claim claim : claims.values()) {
      if (claim.inUse() && (Double.isNaN(claim.targetC()) || claim.targetC() == presentC)) {
        return presentC;
      }
      nextC = claim.inUse() && Double.isNaN(nextC) ? claim.targetC() : nextC;
    }
    return Double.isNaN(nextC) && !Double.isNaN(presentC) ? idleC : nextC;
  }
}
