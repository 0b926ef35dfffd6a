package org.cellrig.drivers.simulated;

import org.jspecify.annotations.Nullable;

/**
 * The cells that a simulated bench holds.
 *
 * @param seed decides the cell-to-cell spread and the sensor noise
 * @param capacityAh the cells' nominal capacity; resistance and thermal mass scale with it
 * @param agingFactor how many times faster than a real cell they age
 * @param chemistry null to go by each cell's type, and for NMC where no type is known
 */
public record Simulation(
    long seed,
    double capacityAh,
    double agingFactor,
    double initialSoc,
    @Nullable Chemistry chemistry) {
  /** LFP cells are charged to at most 3.8 V, and the layered oxides to at least 3.9 V. */
  private static final double HIGHEST_LFP_CUTOFF_V = 3.85;

  public Simulation(long seed, double capacityAh, double agingFactor, double initialSoc) {
    this(seed, capacityAh, agingFactor, initialSoc, null);
  }

  /** The chemistry that stands in for a cell type that is charged to this voltage. */
  public Chemistry chemistryFor(double fullV) {
    if (chemistry != null) {
      return chemistry;
    }
    return fullV < HIGHEST_LFP_CUTOFF_V ? Chemistry.LFP : Chemistry.NMC;
  }
}
