package org.cellrig.store.internal.tables;

import com.fasterxml.jackson.annotation.JsonProperty;

/**
 * One pulse of a checkup. Unknown numbers are NaN.
 *
 * @param r0Ohm at the instant of the switch, by a fit of the whole pulse
 * @param powerW the 10 s power at {@code cutOffV}, positive in either direction
 * @param timeS the switch, on the recording's axis
 */
public record PulseRow(
    String cell,
    int checkup,
    double soc,
    double temperatureC,
    double currentA,
    double ocvV,
    @JsonProperty("r0_ohm") double r0Ohm,
    @JsonProperty("r_1s_ohm") double r1sOhm,
    @JsonProperty("r_10s_ohm") double r10sOhm,
    double powerW,
    double cutOffV,
    double durationS,
    double soh,
    long recording,
    String name,
    double timeS) {}
