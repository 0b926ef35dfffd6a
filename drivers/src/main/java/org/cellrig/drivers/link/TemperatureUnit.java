package org.cellrig.drivers.link;

import java.util.Locale;

/** The unit in which a chamber's controller talks. */
public enum TemperatureUnit {
  CELSIUS("degC"),
  FAHRENHEIT("degF");

  private final String symbol;

  TemperatureUnit(String symbol) {
    this.symbol = symbol;
  }

  public double toCelsius(double value) {
    return this == CELSIUS ? value : (value - 32) / 1.8;
  }

  public double fromCelsius(double temperatureC) {
    return this == CELSIUS ? temperatureC : temperatureC * 1.8 + 32;
  }

  /** A value in this unit, for a message. */
  public String show(double value) {
    return String.format(Locale.ROOT, "%.1f %s", value, symbol);
  }

  @Override
  public String toString() {
    return symbol;
  }
}
