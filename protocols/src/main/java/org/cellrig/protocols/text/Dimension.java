package org.cellrig.protocols.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;

/** What a quantity measures. Its value is held in the first of the units listed. */
public enum Dimension {
  TIME("a time", "10 minutes", "s", "ms", "seconds", "minutes", "hours", "days", "weeks"),
  CURRENT("a current", "500 mA", "A", "mA", "uA", "nA"),
  C_RATE("a C-rate", "0.5C", "C"),
  VOLTAGE("a voltage", "4.2 V", "V", "mV"),
  POWER("a power", "5 W", "W", "mW"),
  RESISTANCE("a resistance", "4 Ohm", "Ohm", "mOhm", "kOhm"),
  CHARGE("a charge", "2.2 Ah", "Ah", "mAh", "uAh"),
  /** Typed in percent, held as a fraction. */
  FRACTION("a percentage", "80%", "%"),
  TEMPERATURE("a temperature", "25 degC", "degC"),
  HEATING_RATE("a rate of warming", "5 degC/min", "degC/min");

  private final String noun;
  private final String example;
  private final String units;

  Dimension(String noun, String example, String... units) {
    this.noun = noun;
    this.example = example;
    this.units = String.join(" ", units);
  }

  /** A value with its unit, to six figures, for messages. */
  public String format(double value) {
    double shown = this == FRACTION ? 100 * value : value;
    String digits =
        Double.isFinite(shown)
            ? new BigDecimal(shown, new MathContext(6)).stripTrailingZeros().toPlainString()
            : String.valueOf(shown);
    return digits + " " + units().get(0);
  }

  String noun() {
    return noun;
  }

  String description() {
    return noun + " such as " + example;
  }

  List<String> units() {
    return List.of(units.split(" "));
  }
}
