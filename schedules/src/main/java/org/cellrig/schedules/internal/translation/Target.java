package org.cellrig.schedules.internal.translation;

import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.CellType;

/**
 * The cycler and the cell for which a file is written.
 *
 * @param capacityAh the capacity to which a step in % SOC refers
 * @param hasSensor whether the cycler itself reads the cell's temperature
 * @param nearest whether a step that the format cannot hold may be written in the form offered
 */
public record Target(
    Dialect dialect,
    CellType cell,
    Campaign.Logging logging,
    double capacityAh,
    boolean hasSensor,
    boolean nearest) {}
