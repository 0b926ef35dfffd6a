package org.cellrig.schedules.internal.formats;

import java.math.BigDecimal;
import java.math.MathContext;

/** Numbers as schedule files spell them, whatever the locale. */
final class Digits {
  private static final MathContext FIGURES = new MathContext(9);

  private Digits() {}

  /** With a decimal point if it needs one, and no exponent. */
  static String plain(double value) {
    return new BigDecimal(value, FIGURES).stripTrailingZeros().toPlainString();
  }
}
