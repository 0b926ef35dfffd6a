package org.cellrig.estimation.signal;

import com.fasterxml.jackson.annotation.JsonFormat;

/**
 * A rest long enough to show where the voltage is going.
 *
 * @param from the recording's first sample at rest
 * @param to one past its last
 * @param timeS when it ended
 * @param ocvV the limit of an exponential fit
 * @param lastV the fit's value at the end of the rest
 */
@JsonFormat(shape = JsonFormat.Shape.ARRAY)
public record Rest(
    int from,
    int to,
    double timeS,
    double chargeAh,
    double temperatureC,
    double ocvV,
    double lastV) {}
