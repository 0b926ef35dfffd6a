package org.cellrig.drivers.simulated;

/**
 * What is left of a cell's two electrodes and of the lithium that they share. The cell's charge is
 * the lithium in the negative electrode, in ampere-hours.
 */
record Electrodes(Materials materials, double negativeAh, double positiveAh, double lithiumAh) {
  /** A new LG M50: Chen et al., J. Electrochem. Soc. 167 (2020) 080534. */
  static final Electrodes M50 = new Electrodes(Materials.NMC, 5.83, 8.73, 7.61);

  /** Lithium runs out at both ends, as it does in commercial LFP cells. */
  static final Electrodes LFP = new Electrodes(Materials.LFP, 6.3, 6.1, 5.3);

  static Electrodes of(Chemistry chemistry) {
    return switch (chemistry) {
      case NMC -> M50;
      case LFP -> LFP;
    };
  }

  Electrodes times(double negative, double positive, double lithium) {
    return new Electrodes(
        materials, negativeAh * negative, positiveAh * positive, lithiumAh * lithium);
  }

  double negativeFraction(double chargeAh) {
    return chargeAh / negativeAh;
  }

  double positiveFraction(double chargeAh) {
    return (lithiumAh - chargeAh) / positiveAh;
  }

  double openCircuitV(double chargeAh) {
    return materials.positiveV().at(positiveFraction(chargeAh))
        - Materials.NEGATIVE_V.at(negativeFraction(chargeAh));
  }

  /** The charge between the open-circuit voltages of empty and full. */
  double capacityAh() {
    return chargeAtVoltage(materials.chemistry().fullV()) - emptyAh();
  }

  double soc(double chargeAh) {
    return (chargeAh - emptyAh()) / capacityAh();
  }

  double chargeAtSoc(double soc) {
    return emptyAh() + soc * capacityAh();
  }

  private double emptyAh() {
    return chargeAtVoltage(materials.chemistry().emptyV());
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
}
