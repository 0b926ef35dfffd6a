package org.cellrig.store.internal.life;

import java.util.function.Consumer;
import org.cellrig.store.files.CyclerFile;

/** Tells, from its steps alone, whether a file holds too many cycles to be one checkup. */
public final class LifeHint implements Consumer<CyclerFile.Step> {
  /** No checkup empties a cell this often, rate tests included. */
  private static final int MOST_DISCHARGES = 15;

  private double dischargedAh;
  private double depthAh;
  private double deepestAh;

  @Override
  public void accept(CyclerFile.Step step) {
    dischargedAh += Math.max(0, -step.chargeAh());
    depthAh = Math.max(0, depthAh - step.chargeAh());
    deepestAh = Math.max(deepestAh, depthAh);
  }

  public boolean looksLikeALife() {
    return dischargedAh > MOST_DISCHARGES * deepestAh;
  }
}
