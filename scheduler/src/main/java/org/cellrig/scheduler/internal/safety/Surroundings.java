package org.cellrig.scheduler.internal.safety;

import org.cellrig.scheduler.internal.chamber.ChamberView;
import org.jspecify.annotations.Nullable;

/**
 * What a cell needs to know beyond its own channel.
 *
 * @param temperatureC the cell's, from its own or a borrowed sensor; NaN if there is none now
 */
public record Surroundings(
    double temperatureC, @Nullable ChamberView chamber, boolean storeFailing) {
  public double chamberC(double nowS) {
    return chamber == null ? Double.NaN : chamber.temperatureAt(nowS);
  }

  public @Nullable String danger() {
    return chamber == null ? null : chamber.danger();
  }
}
