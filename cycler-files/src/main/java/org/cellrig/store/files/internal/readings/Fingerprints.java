package org.cellrig.store.files.internal.readings;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * A count of rows and a 64-bit hash of their times, voltages and sizes of current, to the digits
 * that a study keeps. Studies store them, so the method must never change.
 */
public final class Fingerprints {
  private Fingerprints() {}

  /** The fingerprints of the first so many rows, shortest first. */
  public static List<String> of(Readings readings, Set<Integer> lengths) {
    Column time = readings.get(Quantity.TIME);
    Column voltage = readings.get(Quantity.VOLTAGE);
    Column current = readings.get(Quantity.CURRENT);
    List<String> fingerprints = new ArrayList<>();
    long hash = 0;
    int row = 0;
    for (int length : new TreeSet<>(lengths)) {
      for (; row < length; row++) {
        hash = mix(hash + Math.round(1e6 * time.get(row)));
        hash = mix(hash + Math.round(1e6 * voltage.get(row)));
        hash = mix(hash + Math.abs(Math.round(1e9 * current.get(row))));
      }
      fingerprints.add(length + "-" + HexFormat.of().toHexDigits(hash));
    }
    return fingerprints;
  }

  /** The count of rows in a fingerprint, or 0 if the text is none. */
  public static int rows(String fingerprint) {
    return fingerprint.matches("\\d{1,9}-.*")
        ? Integer.parseInt(fingerprint.substring(0, fingerprint.indexOf('-')))
        : 0;
  }

  /** One round of SplitMix64 (Steele, Lea and Flood, OOPSLA 2014). */
  private static long mix(long state) {
    long z = state + 0x9e3779b97f4a7c15L;
    z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
