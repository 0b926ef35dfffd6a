package org.cellrig.protocols.parser;

/**
 * What protocols need to know of a cell type.
 *
 * @param capacityAh the nominal capacity, to which C-rates refer
 * @param maxChargeA the trip limit, as a size; so is {@code maxDischargeA}
 */
public record Ratings(
    double capacityAh,
    double fullV,
    double emptyV,
    double maxChargeA,
    double maxDischargeA,
    double minTemperatureC,
    double maxTemperatureC) {}
