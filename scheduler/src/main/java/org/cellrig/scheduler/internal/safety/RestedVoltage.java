package org.cellrig.scheduler.internal.safety;

import org.cellrig.drivers.Reading;
import org.cellrig.labconfig.CellType;
import org.cellrig.scheduler.Words;
import org.jspecify.annotations.Nullable;

/**
 * The voltages that a cell can show at rest, given how it was last seen. One that comes back from a
 * gap outside them is likely another cell.
 */
public final class RestedVoltage {
  /** Hysteresis, a change of temperature and weeks of self-discharge stay within this. */
  private static final double TOLERANCE_V = 0.1;

  /** How quickly a resting cell's remaining relaxation is taken to shrink. */
  private static final double RELAXATION_S = 1800;

  /** Below this share of the span between the cut-offs, a discharged cell recovers a long way. */
  private static final double KNEE = 0.65;

  /** Chemistries with a cut-off below this, such as LFP, fall a long way after a charge. */
  private static final double FLAT_FULL_V = 3.9;

  /** Away from the knees, no cell's OCV is steeper than this many times its mean slope. */
  private static final double STEEPEST = 3;

  private double lowV = Double.NaN;
  private double highV = Double.NaN;
  private double resistanceOhm;
  private double lastV = Double.NaN;
  private double lastA;

  /** Takes a reading, so long after the one before. */
  public void see(Reading reading, double intervalS, CellType type) {
    double voltageV = reading.voltageV();
    double currentA = reading.currentA();
    if (Double.isNaN(voltageV)) {
      return;
    }
    double stepA = currentA - lastA;
    if (Math.abs(stepA) > type.capacityAh() / 25
        && intervalS < 10
        && (voltageV - lastV) / stepA > 0) {
      resistanceOhm = (voltageV - lastV) / stepA;
    }
    // The ohmic drop goes at once, and about as much again in the hour after.
    double dropV = currentA * resistanceOhm;
    double nearLowV = voltageV - dropV - (currentA > 0 ? dropV : 0);
    double nearHighV = voltageV - dropV - (currentA < 0 ? dropV : 0);
    if (Math.abs(currentA) > type.capacityAh() / 100) {
      nearLowV -= currentA > 0 ? fallAfterCharge(nearLowV, type) : 0;
      nearHighV += currentA < 0 ? riseAfterDischarge(nearHighV, type) : 0;
      lowV = nearLowV;
      highV = nearHighV;
    } else {
      double remains = RELAXATION_S / (RELAXATION_S + intervalS);
      lowV = lowV < voltageV ? voltageV - remains * (voltageV - lowV) : voltageV;
      highV = highV > voltageV ? voltageV + remains * (highV - voltageV) : voltageV;
    }
    lastV = voltageV;
    lastA = currentA;
  }

  /** Widens the range for charge that has, or may have, moved since the last reading. */
  public void allowFor(double movedAh, CellType type) {
    double shiftV = STEEPEST * (type.fullV() - type.emptyV()) * movedAh / type.capacityAh();
    if (movedAh > 0) {
      highV += shiftV + riseAfterDischarge(highV, type);
    } else if (movedAh < 0) {
      lowV += shiftV - fallAfterCharge(lowV, type);
      lowV -= 20 * Math.min(riseAfterDischarge(lowV, type), -shiftV);
    }
  }

  /** Says how a voltage at rest is out of the range, if it is. */
  public @Nullable String contradicts(double voltageV) {
    return voltageV < lowV - TOLERANCE_V || voltageV > highV + TOLERANCE_V
        ? "it rests at "
            + Words.quantity(voltageV, "V")
            + ", and was left at "
            + Words.quantity(lastV, "V")
        : null;
  }

  /** Accepts whatever comes next. */
  public void forget() {
    lowV = Double.NaN;
    highV = Double.NaN;
    lastV = Double.NaN;
  }

  private static double riseAfterDischarge(double voltageV, CellType type) {
    return 0.8 * Math.max(0, type.emptyV() + KNEE * (type.fullV() - type.emptyV()) - voltageV);
  }

  private static double fallAfterCharge(double voltageV, CellType type) {
    return type.fullV() < FLAT_FULL_V ? Math.max(0, voltageV - (type.fullV() - 0.35)) : 0;
  }
}
