package org.cellrig.schedules.internal.translation;

import org.cellrig.labconfig.CellType;
import org.cellrig.protocols.End;
import org.cellrig.protocols.Step;
import org.cellrig.schedules.internal.translation.Action.Mode;
import org.cellrig.schedules.internal.translation.Action.Quantity;

/**
 * What is known beforehand of a cell between two steps. What is not known is NaN.
 *
 * @param currentA the current of the step that led to this voltage, or 0
 * @param channelMaxA the most that its channel can give
 */
public record CellState(double soc, double voltageV, double currentA, double channelMaxA) {
  /** A step this short is a pulse, and says nothing of full or empty. */
  public static final double PULSE_S = 60;

  public static final CellState UNKNOWN =
      new CellState(Double.NaN, Double.NaN, 0, Double.POSITIVE_INFINITY);

  CellState withSoc(double other) {
    return new CellState(other, Double.NaN, 0, channelMaxA);
  }

  /** The state in which a step leaves the cell. */
  CellState after(Action action, Target target) {
    if (action.mode() == Mode.REST || action.mode() == Mode.PAUSE) {
      return withSoc(soc);
    }
    CellType cell = target.cell();
    double reachedV = reachedV(action);
    boolean ranToItsEnd = action.stops().size() == 1 && action.stop(Quantity.TIME).isEmpty();
    double newSoc =
        ranToItsEnd && (reachedV >= cell.fullV() || reachedV <= cell.emptyV())
            ? (reachedV >= cell.fullV() ? 1 : 0)
            : soc + fixedAh(action) / target.capacityAh();
    return new CellState(
        newSoc, reachedV, Double.isNaN(reachedV) ? 0 : action.currentA(), channelMaxA);
  }

  /** The voltage at which a step is sure to end. */
  private static double reachedV(Action action) {
    if (action.mode() == Mode.HOLD) {
      return action.voltageV();
    } else if (action.stops().size() != 1) {
      return Double.NaN;
    }
    Action.Stop only = action.stops().get(0);
    return switch (only.quantity()) {
      case VOLTAGE_ABOVE, VOLTAGE_BELOW -> only.value();
      case CURRENT_BELOW -> action.voltageV();
      case TIME, CHARGE -> Double.NaN;
    };
  }

  /** The charge that a step is sure to move, short of a cut-off; NaN if it names another end. */
  static double fixedAh(Action action) {
    boolean open =
        !(action.source() instanceof Step.Cell step)
            || step.ends().stream().anyMatch(CellState::dependsOnTheCell);
    return open ? Double.NaN : plannedAh(action);
  }

  /**
   * The charge that a step moves if it ends on its time or its charge; NaN if that is not fixed.
   */
  static double plannedAh(Action action) {
    if (action.mode() == Mode.REST) {
      return 0;
    }
    double chargeAh = action.limit(Quantity.CHARGE);
    double timedAh = Math.abs(action.currentA()) * action.limit(Quantity.TIME) / 3600;
    if (action.currentA() == 0 || (action.mode() != Mode.CURRENT && !Double.isNaN(timedAh))) {
      return Double.NaN;
    }
    return Math.copySign(
        Double.isNaN(chargeAh) || timedAh < chargeAh ? timedAh : chargeAh, action.currentA());
  }

  /** Whether only the cell's voltage or current can tell when this end is met. */
  static boolean dependsOnTheCell(End end) {
    return end instanceof End.Full
        || end instanceof End.Empty
        || end instanceof End.VoltageAbove
        || end instanceof End.VoltageBelow
        || end instanceof End.CurrentBelow;
  }
}
