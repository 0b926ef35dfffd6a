package org.cellrig.drivers.cycler;

import java.util.function.Function;
import org.cellrig.drivers.Capabilities;
import org.cellrig.drivers.ChannelLimits;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Setpoint;
import org.jspecify.annotations.Nullable;

/**
 * A set-point as instruments take it: this current until this voltage, then this voltage.
 *
 * @param currentA positive charges, and zero rests
 */
public record CcCv(double currentA, double voltageV) {
  public static final CcCv REST = new CcCv(0, 0);

  /**
   * Converts a set-point, and refuses one that the instrument or the cell cannot take.
   *
   * @param armed null while the channel is not armed
   */
  public static CcCv of(
      Setpoint setpoint,
      Capabilities.Cycler ratings,
      @Nullable ChannelLimits armed,
      Function<String, InstrumentException> refusal)
      throws InstrumentException {
    CcCv asked = REST;
    if (setpoint instanceof Setpoint.Current current) {
      asked = new CcCv(current.currentA(), current.boundV());
    } else if (setpoint instanceof Setpoint.Voltage voltage) {
      asked = new CcCv(voltage.boundA(), voltage.voltageV());
    }
    if (asked.rests()) {
      return REST;
    }
    if (armed == null) {
      throw refusal.apply("the channel is not armed");
    }
    double mostA =
        Math.min(
            ratings.maxCurrentA(), asked.charges() ? armed.maxChargeA() : armed.maxDischargeA());
    double lowestV = Math.max(ratings.minVoltageV(), armed.minVoltageV());
    double highestV = Math.min(ratings.maxVoltageV(), armed.maxVoltageV());
    if (!(Math.abs(asked.currentA) <= mostA
        && asked.voltageV >= lowestV
        && asked.voltageV <= highestV)) {
      throw refusal.apply(
          "%s A to %s V is beyond the instrument's ratings or the cell's limits (%s A, %s to %s V)"
              .formatted(asked.currentA, asked.voltageV, mostA, lowestV, highestV));
    }
    return asked;
  }

  public boolean rests() {
    return currentA == 0;
  }

  public boolean charges() {
    return currentA > 0;
  }

  /** How far a cell at this voltage still is from the bound; negative once it is beyond. */
  public double headroomV(double cellV) {
    return charges() ? voltageV - cellV : cellV - voltageV;
  }
}
