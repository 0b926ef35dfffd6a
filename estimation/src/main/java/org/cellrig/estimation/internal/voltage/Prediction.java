package org.cellrig.estimation.internal.voltage;

import org.cellrig.estimation.model.CellModel;
import org.cellrig.estimation.model.Circuit;
import org.cellrig.estimation.model.ErrorModel;

/** The voltage expected of a bin at one SOC and SOH, and what could move it. Reused. */
public final class Prediction {
  /** Depletion comes to rival the circuit's own resistance near this SOC, and soars below it. */
  private static final double DEPLETION_SOC = 0.4;

  private static final double EMPTY_SOC = 0.05;

  /** The share by which resistance usually falls in a degree: 18 kJ/mol at room temperature. */
  private static final double RESISTANCE_PER_C = 0.025;

  private static final double FURTHEST_C = 50;

  /** In SOC and in SOH, for central differences. */
  private static final double STEP = 0.01;

  /**
   * Past the oldest training cell, lost capacity may shrink the whole curve, or only cut off its
   * lower end, as lost lithium does. Midway is expected, give or take as much.
   */
  private static final double CUT_OFF = 0.5;

  /** The part of the curve, in SOC, over which a lower end that was cut off rejoins the model's. */
  private static final double KNEE_SOC = 0.12;

  /**
   * There, resistance grows by this share for each share of lost capacity, give or take as much.
   */
  private static final double RESISTANCE_PER_AGE = 2;

  public final Circuit circuit = new Circuit();
  public final Correction correction;

  /** A new cell's resistance to a lasting current, in mid SOC. */
  public final double usualOhm;

  public double voltageV;
  public double perSocV;
  public double perSohV;
  public double overpotentialV;

  /** How far SOH is below any that was learned from. */
  public double unseenAge;

  /** What one sigma of the unknown way of aging adds, for each unit of {@link #unseenAge}. */
  public double cutOffV;

  public double growthV;

  /** The derivative in SOC of {@link #cutOffV}, over {@link #perSocV}. */
  public double cutOffPerSoc;

  private final CellModel model;
  private final ErrorModel.Experience seen;
  private final double oldestSoh;
  private final Circuit middle = new Circuit();
  private double warmth = 1;
  private double soc;
  private double pairsPerSocV;
  private double pairsPerSohV;

  public Prediction(CellModel model, ErrorModel errors) {
    this.model = model;
    seen = errors.experience();
    correction = new Correction(errors);
    // A model that was not fitted to measurements is taken to know how its cell ages.
    oldestSoh = seen.ratesBySoc().isEmpty() ? 0 : errors.sohLow();
    usualOhm = middleOhm(Double.NaN);
  }

  /**
   * Predicts at the likeliest point, and takes the slopes of the RC pairs' voltage there. The
   * circuit does not give those, and they change too slowly to be worth finding for each
   * hypothesis.
   */
  public void centre(Bin bin, double atSoc, double soh) {
    warmth = beyondExperience(bin.temperatureC());
    pairsPerSocV = (pairsV(bin, atSoc + STEP, soh) - pairsV(bin, atSoc - STEP, soh)) / (2 * STEP);
    pairsPerSohV = (pairsV(bin, atSoc, soh + STEP) - pairsV(bin, atSoc, soh - STEP)) / (2 * STEP);
    at(bin, atSoc, soh);
  }

  /** The circuit stops changing where the data did. A real cell's resistance goes on. */
  private double beyondExperience(double temperatureC) {
    double beyondC = temperatureC - Math.max(seen.coldC(), Math.min(seen.hotC(), temperatureC));
    return Double.isNaN(beyondC)
        ? 1
        : Math.exp(-RESISTANCE_PER_C * Math.max(-FURTHEST_C, Math.min(FURTHEST_C, beyondC)));
  }

  private double pairsV(Bin bin, double atSoc, double soh) {
    model.evaluate(atSoc, soh, bin.temperatureC(), circuit);
    return warmth * (circuit.r1Ohm * bin.fastA() + circuit.r2Ohm * bin.slowA());
  }

  public void at(Bin bin, double atSoc, double soh) {
    soc = atSoc;
    unseenAge = Math.max(0, oldestSoh - soh);
    double known = soh + unseenAge;
    double rejoined = unseenAge > 0 && soc > 0 && soc < 1 ? 1 - Math.exp(-soc / KNEE_SOC) : 0;
    double shift = CUT_OFF * (1 - soc) * rejoined;
    cutOffPerSoc = rejoined == 0 ? 0 : CUT_OFF * ((1 - soc) * (1 - rejoined) / KNEE_SOC - rejoined);
    Circuit c = circuit;
    model.evaluate(soc + unseenAge * shift, known, bin.temperatureC(), c);
    correction.evaluate(bin, soc + unseenAge * shift, known);
    double grown = 1 + RESISTANCE_PER_AGE * unseenAge;
    scaleResistances(warmth * grown);
    overpotentialV =
        c.r0Ohm * bin.currentA() + bin.kineticV() + c.r1Ohm * bin.fastA() + c.r2Ohm * bin.slowA();
    voltageV = c.ocvV + c.hysteresisV * bin.branch() + overpotentialV + correction.voltageV;
    double slopeV =
        c.ocvPerSocV + c.r0PerSocOhm * bin.currentA() + pairsPerSocV + correction.perSocV;
    perSocV = slopeV * (1 + unseenAge * cutOffPerSoc);
    cutOffV = slopeV * shift;
    growthV = overpotentialV * RESISTANCE_PER_AGE / grown;
    perSohV =
        unseenAge > 0
            ? -cutOffV - growthV
            : c.ocvPerSohV + c.r0PerSohOhm * bin.currentA() + pairsPerSohV + correction.perSohV;
  }

  private void scaleResistances(double factor) {
    circuit.r0Ohm *= factor;
    circuit.r0PerSocOhm *= factor;
    circuit.r0PerSohOhm *= factor;
    circuit.r1Ohm *= factor;
    circuit.r2Ohm *= factor;
  }

  /** The volts that one unit of an error source would add to the last prediction. */
  public double effectV(ErrorSource source, Bin bin) {
    double resistanceOhm = circuit.r0Ohm + circuit.r1Ohm + circuit.r2Ohm;
    return switch (source) {
      case OFFSET, NOISE -> 1;
      case RESISTANCE, LOCAL_RESISTANCE, LOAD_NOISE -> overpotentialV;
      case CONTACT -> usualOhm * bin.currentA();
      case DEPLETION -> resistanceOhm * bin.laggedA() * depletion(bin);
      case COLD_DIFFUSION ->
          Math.max(0, warmth * middleOhm(bin.temperatureC()) - usualOhm) * bin.lastingA();
      case SHIFT, SHIFT_NOISE -> perSocV;
      case RELAXATION -> resistanceOhm * bin.unsettledA();
      case HYSTERESIS -> circuit.hysteresisV * (1 + 2 * bin.branchDoubt());
    };
  }

  private double middleOhm(double temperatureC) {
    model.evaluate(0.5, 1, temperatureC, middle);
    return middle.r0Ohm + middle.r1Ohm + middle.r2Ohm;
  }

  private double depletion(Bin bin) {
    return bin.laggedA() < 0 ? Math.pow(DEPLETION_SOC / Math.max(EMPTY_SOC, soc), 4) : 0;
  }
}
