package org.cellrig.scheduler.internal.safety;

import static org.cellrig.scheduler.Words.quantity;

import java.math.BigDecimal;
import java.math.MathContext;
import org.cellrig.drivers.ChannelLimits;
import org.cellrig.drivers.Reading;
import org.cellrig.labconfig.CellType;
import org.jspecify.annotations.Nullable;

/** Holds every reading, of a driven or a followed channel, against the cell type's trip limits. */
public final class LimitWatch {
  /** No cell takes or gives this many times its capacity in one go. */
  private static final double MOST_SWING = 1.25;

  /** A swing is over once this share of the capacity has gone the other way. */
  private static final double REVERSAL = 0.1;

  private static final double NO_CELL_V = 0.3;

  /** What is saved, to go on from after a restart. */
  public static final class State {
    double swingFromAh;
    double swingToAh;
    double riseFromS;
    double riseFromC = Double.NaN;
    double riseFromChamberC = Double.NaN;
  }

  private final State state;
  private CellType cell;
  private CellType.TripLimits trip;

  public LimitWatch(State state, CellType cell) {
    this.state = state;
    this.cell = cell;
    this.trip = cell.trip();
  }

  /** The limits that an instrument is given, to keep by itself. */
  public static ChannelLimits forInstrument(CellType type) {
    CellType.TripLimits trip = type.trip();
    return new ChannelLimits(
        trip.minVoltageV(), trip.maxVoltageV(), trip.maxChargeA(), trip.maxDischargeA());
  }

  /** Holds readings against these limits from now on. */
  public void use(CellType changed) {
    cell = changed;
    trip = changed.trip();
  }

  /** Says that the cell is too hot. */
  public @Nullable String tooHot(double temperatureC) {
    return temperatureC > trip.maxTemperatureC()
        ? "temperature " + above(temperatureC, trip.maxTemperatureC(), "degC")
        : null;
  }

  /** Says that the cell is too hot or warming too fast, which endangers its neighbours too. */
  public @Nullable String overheating(double nowS, double temperatureC, double chamberC) {
    String hot = tooHot(temperatureC);
    if (hot != null) {
      return hot;
    }
    // What the chamber's own ramp explains is not the cell's doing.
    double rampC = chamberC > state.riseFromChamberC ? chamberC - state.riseFromChamberC : 0;
    double riseC = temperatureC - state.riseFromC;
    double minutes = Math.max(1, (nowS - state.riseFromS) / 60);
    boolean fast = riseC - rampC > trip.maxRiseCPerMin() * minutes;
    if (minutes > 1 || fast || !(riseC >= 0)) {
      state.riseFromS = nowS;
      state.riseFromC = temperatureC;
      state.riseFromChamberC = chamberC;
    }
    return fast
        ? "temperature rose by "
            + quantity(riseC, "degC")
            + ", faster than the trip limit of "
            + quantity(trip.maxRiseCPerMin(), "degC")
            + " a minute"
        : null;
  }

  /** Says which other limit the reading has passed. */
  public @Nullable String passed(
      Reading reading, double temperatureC, double netAh, double capacityAh) {
    double voltageV = reading.voltageV();
    if (voltageV > trip.maxVoltageV()) {
      return "voltage " + above(voltageV, trip.maxVoltageV(), "V");
    } else if (voltageV < trip.minVoltageV()) {
      String hint =
          voltageV < -NO_CELL_V
              ? ": the cell is connected the wrong way round"
              : voltageV < NO_CELL_V ? ": the cell is missing, or a lead is off" : "";
      return "voltage " + below(voltageV, trip.minVoltageV(), "V") + hint;
    } else if (reading.currentA() > trip.maxChargeA()) {
      return "charge current " + above(reading.currentA(), trip.maxChargeA(), "A");
    } else if (-reading.currentA() > trip.maxDischargeA()) {
      return "discharge current " + above(-reading.currentA(), trip.maxDischargeA(), "A");
    } else if (temperatureC < trip.minTemperatureC()) {
      return "temperature " + below(temperatureC, trip.minTemperatureC(), "degC");
    }
    return swing(netAh, Math.max(capacityAh, cell.capacityAh()));
  }

  /** Allows for charge that may have gone back unseen, in a gap. */
  public void allowFor(double uncountedAh) {
    double swingAh = state.swingToAh - state.swingFromAh;
    // A little is kept, since its sign is the swing's direction.
    state.swingFromAh += Math.copySign(Math.min(uncountedAh, 0.99 * Math.abs(swingAh)), swingAh);
  }

  private @Nullable String swing(double netAh, double capacityAh) {
    double direction = Math.copySign(1, state.swingToAh - state.swingFromAh);
    double onwardAh = direction * (netAh - state.swingToAh);
    if (onwardAh < -REVERSAL * capacityAh) {
      state.swingFromAh = state.swingToAh;
    } else if (onwardAh <= 0) {
      return null;
    }
    state.swingToAh = netAh;
    double swingAh = netAh - state.swingFromAh;
    if (Math.abs(swingAh) <= MOST_SWING * capacityAh) {
      return null;
    }
    state.swingFromAh = netAh;
    return quantity(Math.abs(swingAh), "Ah")
        + (swingAh > 0 ? " went in" : " came out")
        + ", more than a cell of "
        + quantity(capacityAh, "Ah")
        + " can hold";
  }

  private static String above(double value, double limit, String unit) {
    return beside(value, limit, unit) + " is above the trip limit of " + quantity(limit, unit);
  }

  private static String below(double value, double limit, String unit) {
    return beside(value, limit, unit) + " is below the trip limit of " + quantity(limit, unit);
  }

  /** With as many digits as it takes to tell the value from its limit. */
  private static String beside(double value, double limit, String unit) {
    String shown = quantity(value, unit);
    for (int digits = 5; digits < 10 && shown.equals(quantity(limit, unit)); digits++) {
      shown =
          new BigDecimal(value, new MathContext(digits)).stripTrailingZeros().toPlainString()
              + " "
              + unit;
    }
    return shown;
  }
}
