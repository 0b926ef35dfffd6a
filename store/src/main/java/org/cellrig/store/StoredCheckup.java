package org.cellrig.store;

import org.jspecify.annotations.Nullable;

/**
 * A row of the {@code checkups} view. Unknown numbers are NaN.
 *
 * @param capacityMethod the kind of test that gave the capacity
 * @param benchTimeS when it ended; unknown for an import
 */
public record StoredCheckup(
    String cell,
    int number,
    double capacityAh,
    double soh,
    @Nullable String capacityMethod,
    @Nullable Integer cycle,
    double benchTimeS) {}
