package org.cellrig.store;

import org.jspecify.annotations.Nullable;

/**
 * A step of a recording. While it runs, its end and charge are NaN.
 *
 * @param cyclerStep its number in the schedule of the cycler whose file it came from
 */
public record StoredStep(
    long recording,
    int step,
    int cycle,
    @Nullable Integer cyclerStep,
    String instruction,
    double startS,
    double endS,
    long firstSeq,
    double chargeAh,
    @Nullable String endReason) {}
