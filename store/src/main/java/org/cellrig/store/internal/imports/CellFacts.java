package org.cellrig.store.internal.imports;

import org.jspecify.annotations.Nullable;

/**
 * What the user says of the cells that are being imported.
 *
 * @param capacityAh when new, or NaN
 */
public record CellFacts(@Nullable String cellType, double capacityAh) {
  public static final CellFacts NONE = new CellFacts(null, Double.NaN);
}
