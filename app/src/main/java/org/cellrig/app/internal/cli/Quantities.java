package org.cellrig.app.internal.cli;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cellrig.estimation.Estimate;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads the figures that are typed after a flag. */
public final class Quantities {
  private static final Pattern WITH_UNIT =
      Pattern.compile("\\s*([-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d{1,2})?)\\s*(\\S*)\\s*");

  private Quantities() {}

  /** An SOC or SOH: {@code 80%} or {@code 0.8}. */
  public static final class Fraction implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      double value = read(text, "", "%", 100);
      return checked(value, value >= 0 && value <= 1.5, text, "a share such as 80% or 0.8");
    }
  }

  /** A first guess, with its sigma where that is not 10 points: {@code 80%+-5%}. */
  public static final class Guess implements ITypeConverter<Estimate.Value> {
    @Override
    public Estimate.Value convert(String text) {
      String[] parts = text.split("\\+-", 2);
      Fraction fraction = new Fraction();
      return new Estimate.Value(
          fraction.convert(parts[0]), parts.length > 1 ? fraction.convert(parts[1]) : 0.1);
    }
  }

  /** In ampere-hours, unless it says {@code mAh}. */
  public static final class Capacity implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      double value = read(text, "Ah", "mAh", 1000);
      return checked(value, value > 0, text, "a capacity such as 2.2, 2.2Ah or 2200mAh");
    }
  }

  /** In volts, unless it says {@code mV}. */
  public static final class Voltage implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      double value = read(text, "V", "mV", 1000);
      return checked(value, value > 0, text, "a voltage such as 2.5 or 2.5V");
    }
  }

  /** In degrees Celsius. */
  public static final class Temperature implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      double value = read(text, "degC", "C", 1);
      return checked(value, Math.abs(value) < 200, text, "a temperature such as 25 or 25degC");
    }
  }

  /** A number that is bare or in {@code unit}, or in another unit; NaN for anything else. */
  private static double read(String text, String unit, String other, double othersPerUnit) {
    Matcher match = WITH_UNIT.matcher(text);
    if (!match.matches()) {
      return Double.NaN;
    }
    double number = Double.parseDouble(match.group(1));
    if (match.group(2).isEmpty() || match.group(2).equals(unit)) {
      return number;
    }
    return match.group(2).equals(other) ? number / othersPerUnit : Double.NaN;
  }

  private static double checked(double value, boolean valid, String text, String expected) {
    if (!valid) {
      throw new TypeConversionException("'" + text + "' is not " + expected);
    }
    return value;
  }
}
