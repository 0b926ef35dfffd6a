package org.cellrig.protocols.parser;

import static org.cellrig.protocols.text.Dimension.CURRENT;
import static org.cellrig.protocols.text.Dimension.C_RATE;
import static org.cellrig.protocols.text.Dimension.TEMPERATURE;
import static org.cellrig.protocols.text.Dimension.VOLTAGE;

import java.util.function.Function;
import org.cellrig.protocols.Drive;
import org.cellrig.protocols.End;
import org.cellrig.protocols.FileFormatException;
import org.cellrig.protocols.Step;

/** Refuses a step that is beyond the cell's limits, or that might never end. */
record StepCheck(Ratings cell, Function<String, FileFormatException> errors) {
  void check(Step step) {
    if (step instanceof Step.Chamber chamber) {
      checkTemperature(chamber.temperatureC());
    } else if (step instanceof Step.Cell driven) {
      Demand demand = Demand.of(driven, cell);
      checkCurrent(demand.chargeA(), cell.maxChargeA(), "max_charge_current");
      checkCurrent(demand.dischargeA(), cell.maxDischargeA(), "max_discharge_current");
      if (driven.drive() instanceof Drive.Voltage hold) {
        checkVoltage(hold.voltageV());
      }
      driven.ends().forEach(end -> checkEnd(driven.drive(), end));
      if (driven.ends().stream().noneMatch(end -> isSure(driven.drive(), end))) {
        throw errors.apply("this step might never end: " + whyEndless(driven.drive()));
      }
    }
  }

  private void checkTemperature(double temperatureC) {
    if (temperatureC <= cell.minTemperatureC() || temperatureC >= cell.maxTemperatureC()) {
      throw errors.apply(
          "the temperature is not inside the cell's trip limits, %s to %s"
              .formatted(
                  TEMPERATURE.format(cell.minTemperatureC()),
                  TEMPERATURE.format(cell.maxTemperatureC())));
    }
  }

  /** A set-point right at a trip limit would trip on noise, so that is refused too. */
  private void checkCurrent(double currentA, double limitA, String key) {
    if (currentA >= limitA) {
      throw errors.apply(
          "the current reaches %s (%s), and must stay below the cell's trip limit %s, %s"
              .formatted(
                  CURRENT.format(currentA),
                  C_RATE.format(currentA / cell.capacityAh()),
                  key,
                  CURRENT.format(limitA)));
    }
  }

  private void checkVoltage(double voltageV) {
    if (voltageV < cell.emptyV() || voltageV > cell.fullV()) {
      throw errors.apply(
          "%s is beyond the cell's cut-offs, %s (empty) and %s (full)"
              .formatted(
                  VOLTAGE.format(voltageV),
                  VOLTAGE.format(cell.emptyV()),
                  VOLTAGE.format(cell.fullV())));
    }
  }

  private void checkEnd(Drive drive, End end) {
    if (end instanceof End.VoltageAbove above) {
      checkVoltage(above.voltageV());
    } else if (end instanceof End.VoltageBelow below) {
      checkVoltage(below.voltageV());
    }
    boolean onVoltage = end instanceof End.VoltageAbove || end instanceof End.VoltageBelow;
    if (drive instanceof Drive.Rest) {
      if (!onVoltage && !(end instanceof End.Time)) {
        throw errors.apply("no charge moves in a rest, so only a time or a voltage can end it");
      }
    } else if (drive instanceof Drive.Voltage) {
      if (onVoltage
          || ((end instanceof End.Full || end instanceof End.Empty) && !isSure(drive, end))) {
        throw errors.apply("a hold keeps its voltage, so it never reaches another");
      }
    } else if (drive instanceof Drive.Profile) {
      if (end instanceof End.CurrentBelow) {
        throw errors.apply("a profile sets the current, so a current cannot end it");
      }
    } else if (Movement.direction(end) == -Movement.direction(drive)) {
      throw errors.apply(
          Movement.direction(drive) > 0
              ? "a charge raises the voltage and the SOC, so it cannot end on their falling"
              : "a discharge lowers the voltage and the SOC, so it cannot end on their rising");
    } else if (end instanceof End.CurrentBelow below
        && below.currentA() >= Math.abs(Movement.meanCurrentA(drive, cell.emptyV()))
        && !(drive instanceof Drive.Resistance)) {
      throw errors.apply("the current starts at or below the one that ends the step");
    }
  }

  /** Whether this end, or the cut-off behind it, is bound to come. */
  private boolean isSure(Drive drive, End end) {
    if (end instanceof End.Time) {
      return true;
    } else if (drive instanceof Drive.Voltage hold) {
      return end instanceof End.CurrentBelow
          || (end instanceof End.Full && hold.voltageV() == cell.fullV())
          || (end instanceof End.Empty && hold.voltageV() == cell.emptyV());
    } else if (end instanceof End.CurrentBelow) {
      return drive instanceof Drive.CurrentThenHold || drive instanceof Drive.Resistance;
    }
    int direction = Movement.direction(drive);
    return direction != 0 && Movement.direction(end) != -direction;
  }

  private static String whyEndless(Drive drive) {
    if (drive instanceof Drive.Rest) {
      return "a resting cell need not reach any voltage. Add a time";
    } else if (drive instanceof Drive.Voltage) {
      return "the current may die away first. Add a time or a current";
    } else if (drive instanceof Drive.Profile) {
      return switch (Movement.direction(drive)) {
        case 0 -> "the profile moves no net charge. Add a time";
        case 1 ->
            "the profile charges on the whole, since positive values charge. If they are meant to"
                + " discharge, write 'with discharge positive' after the file's name";
        default -> "the profile discharges on the whole";
      };
    }
    return "its current does not taper. Use CC-CV, or a Hold after it";
  }
}
