package org.cellrig.estimation.study;

import org.cellrig.estimation.model.CellModel;
import org.cellrig.estimation.model.Circuit;
import org.cellrig.estimation.model.ModelNoise;

/** Any model's OCV, with the capacity, fixed circuit and noise that a paper simulates. */
record PaperCell(CellModel ocv, double newCapacityAh, Thevenin circuit, ModelNoise noise)
    implements CellModel {
  // Jiang et al., ACC 2024, Table I.
  static final double JIANG_AH = 2.2;
  static final Thevenin JIANG = new Thevenin(0.080, 0.050, 1 / 8e-3);

  /** The tables come out only if 4 mV of OCV error and 1 mV of noise add plainly, to 5 mV. */
  static final ModelNoise JIANG_NOISE = new ModelNoise(0, 0.005, 0.0005, 0.008, 0.005, 8e-4);

  /** A resistor and one RC pair. */
  record Thevenin(double seriesOhm, double pairOhm, double tauS) {
    void fill(Circuit out) {
      out.hysteresisV = 0;
      out.r0Ohm = seriesOhm;
      out.r0PerSocOhm = 0;
      out.r0PerSohOhm = 0;
      out.r1Ohm = pairOhm;
      out.tau1S = tauS;
      out.r2Ohm = 0;
    }

    /** The pair's voltage after a step of constant current. */
    double relax(double beforeV, double currentA, double stepS) {
      return beforeV - (pairOhm * currentA - beforeV) * Math.expm1(-stepS / tauS);
    }
  }

  @Override
  public void evaluate(double soc, double soh, double temperatureC, Circuit out) {
    ocv.evaluate(soc, soh, temperatureC, out);
    circuit.fill(out);
  }

  double ocvV(double soc, double soh, Circuit scratch) {
    ocv.evaluate(soc, soh, Double.NaN, scratch);
    return scratch.ocvV;
  }
}
