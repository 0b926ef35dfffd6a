package org.cellrig.estimation;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that an estimator knows of a cell before its first sample.
 *
 * @param newCapacityAh the cell's capacity when new, which is 100 % SOH
 * @param soc a first guess, or null for a cold start
 * @param soh a first guess, or null for a cold start
 * @param options overrides of a method's own settings
 */
public record Start(
    double newCapacityAh,
    Estimate.@Nullable Value soc,
    Estimate.@Nullable Value soh,
    Map<String, String> options) {
  public Start {
    options = Map.copyOf(options);
  }

  public static Start cold(double newCapacityAh) {
    return new Start(newCapacityAh, null, null, Map.of());
  }
}
