package org.cellrig.estimation.kalman;

import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.model.CellModel;
import org.cellrig.estimation.model.Circuit;
import org.cellrig.estimation.model.Hysteresis;

/** The physics that the filters share: the model, under the conditions of the latest sample. */
final class Cell {
  /** The current, in C, that may have flowed just before a stream opens at rest. */
  private static final double UNSEEN_C_RATE = 0.2;

  private static final double LOWEST_SOC = -0.05;
  private static final double HIGHEST_SOC = 1.05;

  final Circuit circuit = new Circuit();
  final double newCapacityAs;
  final double oneC;
  double currentA;
  boolean atRest;

  private final CellModel model;
  private final double socPerAs;
  private double temperatureC = Double.NaN;

  /** From -1 on the discharge curve to 1 on the charge curve. */
  private double branch;

  /** Found once a sample, with the R0 of the sample before, as it hardly depends on the state. */
  private double kineticV;

  Cell(CellModel model, double newCapacityAh) {
    this.model = model;
    oneC = newCapacityAh;
    newCapacityAs = 3600 * newCapacityAh;
    socPerAs = 1 / newCapacityAs;
  }

  /** Takes a sample's conditions. A temperature holds until the next one is known. */
  void follow(Sample sample, double movedAs) {
    currentA = sample.currentA();
    atRest = sample.atRest(oneC);
    double nowC = sample.knownTemperatureC();
    temperatureC = Double.isFinite(nowC) ? nowC : temperatureC;
    kineticV = circuit.kinetics.voltageV(circuit.r0Ohm, currentA);
    branch = Hysteresis.next(branch, movedAs * socPerAs);
  }

  /** Forgets the past: only the present current says which curve the cell is on. */
  void forget() {
    branch = atRest ? 0 : Math.signum(currentA);
  }

  void putOnChargeCurve() {
    branch = 1;
  }

  /** Evaluates {@link #circuit}, and returns the terminal voltage less that of the RC pairs. */
  double voltageAt(double soc, double soh) {
    model.evaluate(soc, soh, temperatureC, circuit);
    return ocvV() + circuit.r0Ohm * currentA + kineticV;
  }

  double ocvV() {
    return circuit.ocvV + branch * circuit.hysteresisV;
  }

  double voltsPerSoc() {
    return circuit.ocvPerSocV + circuit.r0PerSocOhm * currentA;
  }

  double voltsPerSoh() {
    return circuit.ocvPerSohV + circuit.r0PerSohOhm * currentA;
  }

  /** A pair's voltage when its past is unknown: midway between empty and settled. */
  double guessV(double pairOhm) {
    return pairOhm * currentA / 2;
  }

  /** The terminal voltage with that guess for both pairs. */
  double guessAt(double soc, double soh) {
    return voltageAt(soc, soh) + guessV(circuit.r1Ohm + circuit.r2Ohm);
  }

  /** The doubt about that guess, which a stream that opens at a known SOC has only under load. */
  double guessSigmaV(double pairOhm, boolean cold) {
    return pairOhm * Math.max(Math.abs(currentA) / 2, cold ? UNSEEN_C_RATE * oneC : 0);
  }

  /** The SOC that one voltage implies. Its spread spans a plateau, where a slope would not. */
  Estimate.Value socAt(double voltageV, double soh, Noise noise) {
    double soc = invert(voltageV, soh);
    double variance =
        noise.voltageVariance(currentA, circuit.r0Ohm)
            + Noise.square(guessSigmaV(circuit.r1Ohm + circuit.r2Ohm, true))
            + Noise.square((1 - Math.abs(branch)) * circuit.hysteresisV);
    double marginV = 2 * Math.sqrt(variance);
    double reach =
        Math.max(invert(voltageV + marginV, soh) - soc, soc - invert(voltageV - marginV, soh));
    return new Estimate.Value(soc, Math.max(0, reach / 2));
  }

  /** Bisects, and leaves {@link #circuit} at the answer. */
  private double invert(double voltageV, double soh) {
    double low = LOWEST_SOC;
    double high = HIGHEST_SOC;
    while (high - low > 1e-7) {
      double middle = (low + high) / 2;
      if (guessAt(middle, soh) < voltageV) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
