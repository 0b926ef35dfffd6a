package org.cellrig.estimation;

import java.util.List;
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
    if (!(newCapacityAh > 0 && Double.isFinite(newCapacityAh))) {
      throw new EstimationException("a capacity must be above 0 Ah, not " + newCapacityAh);
    }
    if (soh != null && soh.mean() <= 0) {
      throw new EstimationException("a first guess of SOH must be above 0, not " + soh.mean());
    }
    options = Map.copyOf(options);
  }

  public static Start cold(double newCapacityAh) {
    return new Start(newCapacityAh, null, null, Map.of());
  }

  /** The same start with these options in place of its own. */
  public Start with(Map<String, String> options) {
    return new Start(newCapacityAh, soc, soh, options);
  }

  /** An option that is a number, zero or more. */
  public double number(String key, double fallback) {
    String text = options.get(key);
    if (text == null) {
      return fallback;
    }
    double value;
    try {
      value = Double.parseDouble(text);
    } catch (NumberFormatException e) {
      value = Double.NaN;
    }
    if (!(value >= 0 && Double.isFinite(value))) {
      throw wrong(key, "a number, zero or more, such as 0.005");
    }
    return value;
  }

  /** An option that is one of some words, of which the first is the default. */
  public String choice(String key, String... words) {
    String word = options.getOrDefault(key, words[0]);
    if (!List.of(words).contains(word)) {
      throw wrong(key, String.join(" or ", words));
    }
    return word;
  }

  private EstimationException wrong(String key, String expected) {
    return new EstimationException(
        "option " + key + " must be " + expected + ", not '" + options.get(key) + "'");
  }
}
