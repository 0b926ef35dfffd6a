package org.cellrig.estimation.fit;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A quantity over SOC, SOH and temperature: a uniform quadratic B-spline in SOC, each of whose
 * knots is a sum of the {@link #TERMS} in the variables of {@link Axes}.
 *
 * <p>With x = {@link #INTERVALS} soc, i = floor(x) but at most INTERVALS - 1, and u = x - i, the
 * value is (1 - u)^2 / 2 knot[i] + (1/2 + u - u^2) knot[i + 1] + u^2 / 2 knot[i + 2].
 */
public final class Surface {
  public static final int INTERVALS = 100;
  public static final int KNOTS = INTERVALS + 2;
  public static final List<String> TERMS = List.of("1", "age", "age2", "age3", "cold", "cold2");

  static final int STRIDE = 6;
  static final int COLD = 4;

  private final double[] table;

  /** Takes over a table that holds each knot's terms side by side. */
  Surface(double[] table) {
    this.table = table;
  }

  static Surface zero() {
    return new Surface(new double[KNOTS * STRIDE]);
  }

  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  static Surface of(Map<String, double[]> terms) {
    double[] table = new double[KNOTS * STRIDE];
    terms.forEach(
        (name, knots) -> {
          int term = TERMS.indexOf(name);
          if (term < 0 || knots == null || knots.length != KNOTS) {
            throw new IllegalArgumentException(
                "expected " + KNOTS + " numbers for each of " + TERMS + ", but not so in " + name);
          }
          for (int knot = 0; knot < KNOTS; knot++) {
            table[knot * STRIDE + term] = knots[knot];
          }
        });
    if (!Arrays.stream(table).allMatch(Double::isFinite)) {
      throw new IllegalArgumentException("a knot is not a number");
    }
    return new Surface(table);
  }

  /** The knots of each term that is not zero throughout, in the order of {@link #TERMS}. */
  @JsonValue
  public Map<String, double[]> terms() {
    Map<String, double[]> terms = new LinkedHashMap<>();
    for (int term = 0; term < STRIDE; term++) {
      int column = term;
      double[] knots = new double[KNOTS];
      Arrays.setAll(knots, knot -> table[knot * STRIDE + column]);
      if (Arrays.stream(knots).anyMatch(value -> value != 0)) {
        terms.put(TERMS.get(term), knots);
      }
    }
    return terms;
  }

  /** The value of one of the {@link #TERMS}. */
  static double term(int term, double age, double cold) {
    return switch (term) {
      case 0 -> 1;
      case 1 -> age;
      case 2 -> age * age;
      case 3 -> age * age * age;
      case COLD -> cold;
      default -> cold * cold;
    };
  }

  /** The first of the three knots that bear on an SOC between 0 and 1. */
  static int interval(double soc) {
    return Math.min((int) (soc * INTERVALS), INTERVALS - 1);
  }

  /** The first knot's weight at share {@code u} of an interval. The third's is that at 1 - u. */
  static double outerWeight(double u) {
    return 0.5 * (1 - u) * (1 - u);
  }

  /** The knot that starts at this index of the table, {@link #STRIDE} times its number. */
  double knot(int at, double age, double cold) {
    double value = table[at] + age * (table[at + 1] + age * (table[at + 2] + age * table[at + 3]));
    return cold == 0 ? value : value + cold * (table[at + COLD] + cold * table[at + COLD + 1]);
  }

  double knotPerAge(int at, double age) {
    return table[at + 1] + age * (2 * table[at + 2] + 3 * age * table[at + 3]);
  }

  /** The weighted sum of three knots from this index on, or zero if it is negative. */
  double positive(int at, double w0, double w1, double w2, double age, double cold) {
    double value =
        w0 * knot(at, age, cold)
            + w1 * knot(at + STRIDE, age, cold)
            + w2 * knot(at + 2 * STRIDE, age, cold);
    return value > 0 ? value : 0;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Surface surface && Arrays.equals(table, surface.table);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(table);
  }
}
