package org.cellrig.estimation.internal.recognition;

/** Rounds what is stored, so that its text is short. Significant digits suit any size of cell. */
final class Digits {
  private Digits() {}

  static double significant(double value) {
    if (value == 0 || !Double.isFinite(value)) {
      return value;
    }
    return decimals(value, 5 - (int) Math.floor(Math.log10(Math.abs(value))));
  }

  static double decimals(double value, int decimals) {
    double scale = Math.pow(10, Math.min(decimals, 22));
    return Math.rint(value * scale) / scale;
  }
}
