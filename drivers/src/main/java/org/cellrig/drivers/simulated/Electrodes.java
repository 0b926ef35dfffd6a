package org.cellrig.drivers.simulated;

import static java.lang.StrictMath.exp;
import static java.lang.StrictMath.tanh;

/**
 * What is left of a cell's two electrodes and of the lithium that they share. The cell's charge is
 * the lithium in the negative electrode, in ampere-hours.
 */
record Electrodes(double negativeAh, double positiveAh, double lithiumAh) {
  /** A new LG M50: Chen et al., J. Electrochem. Soc. 167 (2020) 080534, as are the two curves. */
  static final Electrodes M50 = new Electrodes(5.83, 8.73, 7.61);

  private static final double EMPTY_V = 2.75;
  private static final double FULL_V = 4.2;
  private static final Curve NEGATIVE_V = new Curve(0, 1, 2048, Electrodes::negativeV);
  private static final Curve POSITIVE_V = new Curve(0, 1, 1024, Electrodes::positiveV);

  Electrodes times(double negative, double positive, double lithium) {
    return new Electrodes(negativeAh * negative, positiveAh * positive, lithiumAh * lithium);
  }

  double negativeFraction(double chargeAh) {
    return chargeAh / negativeAh;
  }

  double positiveFraction(double chargeAh) {
    return (lithiumAh - chargeAh) / positiveAh;
  }

  double openCircuitV(double chargeAh) {
    return POSITIVE_V.at(positiveFraction(chargeAh)) - NEGATIVE_V.at(negativeFraction(chargeAh));
  }

  /** The charge between the open-circuit voltages of empty and full. */
  double capacityAh() {
    return chargeAtVoltage(FULL_V) - chargeAtVoltage(EMPTY_V);
  }

  double soc(double chargeAh) {
    return (chargeAh - chargeAtVoltage(EMPTY_V)) / capacityAh();
  }

  double chargeAtSoc(double soc) {
    return chargeAtVoltage(EMPTY_V) + soc * capacityAh();
  }

  private double chargeAtVoltage(double voltageV) {
    double low = -negativeAh;
    double high = lithiumAh;
    for (int i = 0; i < 40; i++) {
      double middle = (low + high) / 2;
      if (openCircuitV(middle) < voltageV) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return (low + high) / 2;
  }

  private static double negativeV(double x) {
    return 1.9793 * exp(-39.3631 * x)
        + 0.2482
        - 0.0909 * tanh(29.8538 * (x - 0.1234))
        - 0.04478 * tanh(14.9159 * (x - 0.2769))
        - 0.0205 * tanh(30.4444 * (x - 0.6103));
  }

  private static double positiveV(double y) {
    return 4.4875
        - 0.8090 * y
        - 0.0428 * tanh(18.5138 * (y - 0.5542))
        - 17.7326 * tanh(15.7890 * (y - 0.3117))
        + 17.5842 * tanh(15.9308 * (y - 0.3120));
  }
}
