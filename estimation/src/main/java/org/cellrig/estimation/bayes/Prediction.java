package org.cellrig.estimation.bayes;

import org.cellrig.estimation.model.CellModel;
import org.cellrig.estimation.model.Circuit;
import org.cellrig.estimation.model.ErrorModel;

/** The voltage expected of a bin at one SOC and SOH, and what could move it. Reused. */
final class Prediction {
  /** Depletion comes to rival the circuit's own resistance near this SOC, and soars below it. */
  private static final double DEPLETION_SOC = 0.4;

  private static final double EMPTY_SOC = 0.05;

  /** In SOC and in SOH, for central differences. */
  private static final double STEP = 0.01;

  final Circuit circuit = new Circuit();

  double voltageV;
  double perSocV;
  double perSohV;
  double overpotentialV;

  private final CellModel model;
  private final Correction correction;
  private double soc;
  private double pairsPerSocV;
  private double pairsPerSohV;

  Prediction(CellModel model, ErrorModel errors) {
    this.model = model;
    this.correction = new Correction(errors);
  }

  /**
   * Predicts at the likeliest point, and takes the slopes of the RC pairs' voltage there. The
   * circuit does not give those, and they change too slowly to be worth finding for each
   * hypothesis.
   */
  void centre(Bin bin, double atSoc, double soh) {
    pairsPerSocV = (pairsV(bin, atSoc + STEP, soh) - pairsV(bin, atSoc - STEP, soh)) / (2 * STEP);
    pairsPerSohV = (pairsV(bin, atSoc, soh + STEP) - pairsV(bin, atSoc, soh - STEP)) / (2 * STEP);
    at(bin, atSoc, soh);
  }

  private double pairsV(Bin bin, double atSoc, double soh) {
    model.evaluate(atSoc, soh, bin.temperatureC(), circuit);
    return circuit.r1Ohm * bin.fastA() + circuit.r2Ohm * bin.slowA();
  }

  void at(Bin bin, double atSoc, double soh) {
    soc = atSoc;
    Circuit c = circuit;
    model.evaluate(soc, soh, bin.temperatureC(), c);
    correction.evaluate(bin, soc, soh);
    overpotentialV = c.r0Ohm * bin.currentA() + c.r1Ohm * bin.fastA() + c.r2Ohm * bin.slowA();
    voltageV = c.ocvV + c.hysteresisV * bin.branch() + overpotentialV + correction.voltageV;
    perSocV = c.ocvPerSocV + c.r0PerSocOhm * bin.currentA() + pairsPerSocV + correction.perSocV;
    perSohV = c.ocvPerSohV + c.r0PerSohOhm * bin.currentA() + pairsPerSohV + correction.perSohV;
  }

  /** The volts that one unit of an error source would add to the last prediction. */
  double effectV(ErrorSource source, Bin bin) {
    double resistanceOhm = circuit.r0Ohm + circuit.r1Ohm + circuit.r2Ohm;
    return switch (source) {
      case OFFSET, NOISE -> 1;
      case RESISTANCE, LOCAL_RESISTANCE, LOAD_NOISE -> overpotentialV;
      case DEPLETION -> resistanceOhm * bin.laggedA() * depletion(bin);
      case SHIFT, SHIFT_NOISE -> perSocV;
      case RELAXATION -> resistanceOhm * bin.unsettledA();
      case HYSTERESIS -> circuit.hysteresisV * (1 + 2 * bin.branchDoubt());
    };
  }

  private double depletion(Bin bin) {
    return bin.laggedA() < 0 ? Math.pow(DEPLETION_SOC / Math.max(EMPTY_SOC, soc), 4) : 0;
  }
}
