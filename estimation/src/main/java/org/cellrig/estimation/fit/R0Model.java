package org.cellrig.estimation.fit;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.Arrays;
import java.util.List;
import org.cellrig.estimation.model.Circuit;

/**
 * The series resistance: the ten-term cubic in SOC and capacity of "Sleek Dual Extended Kalman
 * Filter" (SAE 2024, eq. 19), times exp(perCold cold + perCold2 cold^2), and never below zero.
 * Capacity enters as {@code age}; see {@link Axes}.
 */
public final class R0Model {
  /** The powers of SOC and of age in each term. */
  static final int[][] POWERS = {
    {0, 0}, {1, 0}, {0, 1}, {2, 0}, {1, 1}, {0, 2}, {3, 0}, {2, 1}, {1, 2}, {0, 3}
  };

  /** The cubic's terms, in the order of its coefficients. */
  public static final List<String> TERMS =
      List.of("1", "soc", "age", "soc2", "soc age", "age2", "soc3", "soc2 age", "soc age2", "age3");

  static final R0Model ZERO = new R0Model(new double[POWERS.length], new Range(0, 1), 0, 0);

  private final double[] c;
  private final Range soc;
  private final double perCold;
  private final double perCold2;

  @JsonCreator
  R0Model(
      @JsonProperty("cubic_ohm") double[] cubicOhm,
      @JsonProperty("soc") Range soc,
      @JsonProperty("per_cold") double perCold,
      @JsonProperty("per_cold2") double perCold2) {
    if (cubicOhm.length != POWERS.length
        || !Double.isFinite(Arrays.stream(cubicOhm).sum() + soc.span() + perCold + perCold2)) {
      throw new IllegalArgumentException("expected ten coefficients, and numbers throughout");
    }
    c = cubicOhm.clone();
    this.soc = soc;
    this.perCold = perCold;
    this.perCold2 = perCold2;
  }

  /** The coefficients of the {@link #TERMS}; zero for a term that the data could not carry. */
  @JsonProperty("cubic_ohm")
  public double[] cubicOhm() {
    return c.clone();
  }

  /** The SOC that pulses covered. Beyond it, R0 is that of the nearer end. */
  @JsonProperty("soc")
  public Range soc() {
    return soc;
  }

  @JsonProperty("per_cold")
  public double perCold() {
    return perCold;
  }

  @JsonProperty("per_cold2")
  public double perCold2() {
    return perCold2;
  }

  /** What the temperature multiplies every resistance by. */
  double factor(double cold) {
    return cold == 0 ? 1 : Math.exp(cold * (perCold + cold * perCold2));
  }

  R0Model scaled(double share) {
    return new R0Model(Arrays.stream(c).map(it -> it * share).toArray(), soc, perCold, perCold2);
  }

  /** Sets R0 and its derivatives. {@code aging} is the derivative of age in SOH. */
  void evaluate(double stateOfCharge, double age, double aging, double factor, Circuit out) {
    double z = soc.clamp(stateOfCharge);
    double constant = c[0] + age * (c[2] + age * (c[5] + age * c[9]));
    double linear = c[1] + age * (c[4] + age * c[8]);
    double square = c[3] + age * c[7];
    double value = constant + z * (linear + z * (square + z * c[6]));
    double scale = value > 0 ? factor : 0;
    double perAge =
        c[2] + age * (2 * c[5] + 3 * age * c[9]) + z * (c[4] + 2 * age * c[8] + z * c[7]);
    out.r0Ohm = value > 0 ? factor * value : 0;
    out.r0PerSocOhm = z == stateOfCharge ? scale * (linear + z * (2 * square + 3 * z * c[6])) : 0;
    out.r0PerSohOhm = scale * aging * perAge;
  }
}
