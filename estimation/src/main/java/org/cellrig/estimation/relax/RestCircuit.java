package org.cellrig.estimation.relax;

import org.cellrig.estimation.model.CellModel;
import org.cellrig.estimation.model.Circuit;
import org.cellrig.estimation.model.ModelNoise;

/** What Algorithm 1 tracks with: the model's OCV, and the R1, R2 and C that one rest showed. */
record RestCircuit(CellModel model, double seriesOhm, double pairOhm, double tauS)
    implements CellModel {
  @Override
  public double newCapacityAh() {
    return model.newCapacityAh();
  }

  @Override
  public void evaluate(double soc, double soh, double temperatureC, Circuit out) {
    model.evaluate(soc, soh, temperatureC, out);
    out.r0Ohm = seriesOhm;
    out.r0PerSocOhm = 0;
    out.r0PerSohOhm = 0;
    out.r1Ohm = pairOhm;
    out.tau1S = tauS;
    out.r2Ohm = 0;
  }

  @Override
  public ModelNoise noise() {
    return model.noise();
  }
}
