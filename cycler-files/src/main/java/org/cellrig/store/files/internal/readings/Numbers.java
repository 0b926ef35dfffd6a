package org.cellrig.store.files.internal.readings;

import com.fasterxml.jackson.core.io.NumberInput;
import java.text.Normalizer;
import java.util.regex.Pattern;

/** Numbers as cyclers and spreadsheets write them. Anything else is NaN. */
public final class Numbers {
  private static final double[] POWERS = new double[23];
  private static final int EXACT_DIGITS = 15;
  private static final int LONGEST = 400;
  private static final Pattern GROUPED_FOR_POINT = grouped(",", "\\.");
  private static final Pattern GROUPED_FOR_COMMA = grouped(".", ",");
  private static final Pattern EITHER_MARK = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");

  static {
    POWERS[0] = 1;
    for (int power = 1; power < POWERS.length; power++) {
      POWERS[power] = 10 * POWERS[power - 1];
    }
  }

  private Numbers() {}

  private static Pattern grouped(String separator, String mark) {
    return Pattern.compile(
        "[-+]?[1-9]\\d{0,2}([" + separator + " '’\u00a0\u202f]\\d{3})+(" + mark + "\\d*)?");
  }

  public static double parse(char[] chars, int from, int to, char mark) {
    if (from == to || to - from > LONGEST) {
      return Double.NaN;
    }
    double value = plain(chars, from, to, mark);
    return Double.isNaN(value) && mayBeDressed(chars, from, to)
        ? dressed(new String(chars, from, to - from), mark)
        : value;
  }

  /** Spares dates, and words such as N/A, the slow way. */
  private static boolean mayBeDressed(char[] chars, int from, int to) {
    boolean digits = false;
    for (int at = from; at < to; at++) {
      if (chars[at] == ':' || chars[at] == '/') {
        return false;
      }
      digits |= Character.isDigit(chars[at]);
    }
    return digits;
  }

  public static double parse(String text, char mark) {
    return parse(text.toCharArray(), 0, text.length(), mark);
  }

  /** A number whose one point or comma, if it has one, is its decimal mark. */
  public static double either(String text) {
    return parse(text, text.lastIndexOf(',') > text.lastIndexOf('.') ? ',' : '.');
  }

  /** Whether only this decimal mark makes a number of the text. 1,234 proves neither. */
  public static boolean proves(String text, char mark) {
    return !EITHER_MARK.matcher(text).matches()
        && !Double.isNaN(parse(text, mark))
        && Double.isNaN(parse(text, mark == '.' ? ',' : '.'));
  }

  private static double plain(char[] chars, int from, int to, char mark) {
    boolean negative = chars[from] == '-';
    int first = negative || chars[from] == '+' ? from + 1 : from;
    int at = first;
    int markAt = -1;
    long mantissa = 0;
    for (; at < to; at++) {
      char c = chars[at];
      if (c >= '0' && c <= '9') {
        mantissa = 10 * mantissa + (c - '0');
      } else if (c == mark && markAt < 0) {
        markAt = at;
      } else {
        break;
      }
    }
    int digits = at - first - (markAt < 0 ? 0 : 1);
    int exponent = at == to ? 0 : exponent(chars, at, to);
    if (digits == 0 || exponent == Integer.MIN_VALUE) {
      return Double.NaN;
    }
    exponent -= markAt < 0 ? 0 : at - markAt - 1;
    if (digits > EXACT_DIGITS || Math.abs(exponent) >= POWERS.length) {
      return mark == '.'
          ? NumberInput.parseDouble(chars, from, to - from, true)
          : NumberInput.parseDouble(new String(chars, from, to - from).replace(mark, '.'), true);
    }
    // Both operands are exact, so the result is correctly rounded (Clinger, PLDI 1990).
    double size = exponent < 0 ? mantissa / POWERS[-exponent] : mantissa * POWERS[exponent];
    return negative ? -size : size;
  }

  private static int exponent(char[] chars, int from, int to) {
    boolean signed = from + 1 < to && (chars[from + 1] == '-' || chars[from + 1] == '+');
    int first = from + (signed ? 2 : 1);
    if ((chars[from] != 'e' && chars[from] != 'E') || first >= to || to - first > 4) {
      return Integer.MIN_VALUE;
    }
    int exponent = 0;
    for (int at = first; at < to; at++) {
      if (chars[at] < '0' || chars[at] > '9') {
        return Integer.MIN_VALUE;
      }
      exponent = 10 * exponent + (chars[at] - '0');
    }
    return chars[from + 1] == '-' ? -exponent : exponent;
  }

  /** Thousands separators, a typographic minus, and a spreadsheet's ways to keep text. */
  private static double dressed(String original, char mark) {
    String text =
        Normalizer.normalize(original, Normalizer.Form.NFKC)
            .replace('\u2212', '-')
            .replace('\u2013', '-');
    if (text.startsWith("=\"") && text.endsWith("\"") && text.length() > 3) {
      text = text.substring(2, text.length() - 1);
    } else if (text.startsWith("'") && text.length() > 1) {
      text = text.substring(1);
    } else if (text.startsWith("(") && text.endsWith(")")) {
      text = "-" + text.substring(1, text.length() - 1);
    } else if (text.endsWith("-")) {
      text = "-" + text.substring(0, text.length() - 1);
    }
    if ((mark == '.' ? GROUPED_FOR_POINT : GROUPED_FOR_COMMA).matcher(text).matches()) {
      text = text.replaceAll("[^-\\d" + mark + "]", "");
    }
    return text.isEmpty() ? Double.NaN : plain(text.toCharArray(), 0, text.length(), mark);
  }
}
