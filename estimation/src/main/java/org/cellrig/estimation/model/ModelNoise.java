package org.cellrig.estimation.model;

/**
 * Standard deviations that a fit measured: the error sources of Jiang et al., ACC 2024, eq. 13-14.
 *
 * @param rcOhm of the RC pairs' resistance
 * @param rateHz of 1 / (R C)
 */
public record ModelNoise(
    double ocvV, double voltageV, double currentA, double r0Ohm, double rcOhm, double rateHz) {}
