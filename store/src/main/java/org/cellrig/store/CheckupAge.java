package org.cellrig.store;

/**
 * How old a cell was at a checkup. What the study does not show is NaN.
 *
 * @param days since the cell's first checkup
 * @param throughputAh the charge that had moved, in and out, before the checkup began
 * @param equivalentCycles that charge over twice the cell's nominal capacity, or else its first
 */
public record CheckupAge(
    String cell, int checkup, double days, double throughputAh, double equivalentCycles) {}
