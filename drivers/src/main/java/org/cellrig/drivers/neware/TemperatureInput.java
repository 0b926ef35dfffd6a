package org.cellrig.drivers.neware;

import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.Setting;
import org.cellrig.drivers.cycler.Cyclers;
import org.cellrig.drivers.link.Link;
import org.w3c.dom.Element;

/**
 * The auxiliary input that reads a channel's cell. The attribute {@code auxtemp} is of no use:
 * records lack it, and it is 0 on a channel with no sensor.
 *
 * @param attribute such as {@code T1}, in records and live values alike
 * @param promised whether the lab file says that there is a sensor
 */
record TemperatureInput(String attribute, double countsPerDegree, boolean promised) {
  static final Setting PRESENT =
      Setting.of(
          "reports_temperature",
          Setting.Kind.BOOLEAN,
          "false",
          "true if each channel's first auxiliary input reads its cell");
  static final Setting UNIT =
      Setting.choice(
          "temperature_unit",
          "degC, or tenths if the API gives 253 for 25.3 degC",
          "degC",
          "tenths");

  static TemperatureInput of(InstrumentConfig config) {
    long input = Math.round(Cyclers.TEMPERATURE_INPUT.number(config));
    return new TemperatureInput(
        "T" + Math.max(1, input),
        UNIT.text(config).equals("tenths") ? 10 : 1,
        input > 0 || PRESENT.flag(config));
  }

  /** The temperature of a record or a live reading; NaN if it has none. */
  double celsius(Element element) {
    double counts = Bts.number(element, attribute);
    return Link.isMeasurement(counts) ? counts / countsPerDegree : Double.NaN;
  }
}
