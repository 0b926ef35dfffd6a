package org.cellrig.drivers;

import org.jspecify.annotations.Nullable;

/**
 * One measurement of a channel. Voltage and current are always real values: an overflow marker is
 * reported as a garbled reply instead. The one exception is a source meter whose output relay is
 * open, before it is armed and after it is switched off: it cannot see the cell, and gives a
 * voltage of NaN.
 *
 * @param currentA positive charges
 * @param temperatureC the cell's temperature, or NaN without a working sensor
 * @param counterAh the instrument's net charge count, running on across steps, or NaN without one
 * @param outputOn whether the instrument says that it is sourcing or sinking, or is busy in a way
 *     that may be
 * @param fault the instrument's own alarm or tripped limit, if it has one
 */
public record Reading(
    double voltageV,
    double currentA,
    double temperatureC,
    double counterAh,
    boolean outputOn,
    @Nullable String fault) {}
