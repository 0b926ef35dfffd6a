package org.cellrig.estimation.validation;

/**
 * One stretch of a held-out recording, and the truth at its end.
 *
 * @param rate the test's current over the cell's capacity when new
 * @param temperatureC the test's temperature, or NaN
 * @param fromS where it opens, on the recording's time axis
 * @param baselineSoh the mean SOH of the checkups that its model was fitted on
 */
public record Case(
    CaseKind kind,
    String cell,
    int checkup,
    String recording,
    boolean charging,
    double rate,
    double temperatureC,
    double fromS,
    double toS,
    double soc,
    double soh,
    double baselineSoh) {}
