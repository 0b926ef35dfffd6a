package org.cellrig.drivers.simulated;

/**
 * The cells that a simulated bench holds.
 *
 * @param seed decides the cell-to-cell spread and the sensor noise
 * @param capacityAh the cells' nominal capacity; resistance and thermal mass scale with it
 * @param agingFactor how many times faster than a real cell they age
 */
public record Simulation(long seed, double capacityAh, double agingFactor, double initialSoc) {}
