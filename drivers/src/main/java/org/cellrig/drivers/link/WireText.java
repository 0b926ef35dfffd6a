package org.cellrig.drivers.link;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HexFormat;

/** Plain ASCII for what goes on the wire and what came from it. */
public final class WireText {
  private WireText() {}

  /** Text with its line ends escaped, or else hexadecimal with {@code 00*n} for n zero bytes. */
  public static String of(byte[] bytes) {
    StringBuilder text = new StringBuilder();
    for (byte b : bytes) {
      switch (b) {
        case '\r' -> text.append("\\r");
        case '\n' -> text.append("\\n");
        case '\t' -> text.append("\\t");
        default -> {
          if (b < ' ' || b > '~') {
            return hex(bytes);
          }
          text.append((char) b);
        }
      }
    }
    return text.toString();
  }

  /** The start of {@link #of}, short enough for a message. */
  public static String excerpt(byte[] bytes) {
    String text = of(bytes);
    return "'" + (text.length() > 80 ? text.substring(0, 80) + "..." : text) + "'";
  }

  /** A finite number to seven digits, with no exponent and no trailing zeros. */
  public static String decimal(double value) {
    return new BigDecimal(value, MathContext.DECIMAL32).stripTrailingZeros().toPlainString();
  }

  private static String hex(byte[] bytes) {
    StringBuilder text = new StringBuilder();
    int at = 0;
    while (at < bytes.length) {
      int zeros = 0;
      while (at + zeros < bytes.length && bytes[at + zeros] == 0) {
        zeros++;
      }
      text.append(zeros > 3 ? "00*" + zeros : HexFormat.of().toHexDigits(bytes[at])).append(' ');
      at += zeros > 3 ? zeros : 1;
    }
    return text.toString().strip();
  }
}
