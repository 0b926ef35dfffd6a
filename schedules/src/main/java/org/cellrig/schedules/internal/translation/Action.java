package org.cellrig.schedules.internal.translation;

import java.util.List;
import java.util.Optional;
import org.cellrig.protocols.Step;

/**
 * A step of a schedule that takes time.
 *
 * @param currentA the current, or for a hold its limit; positive charges. Zero where there is none.
 * @param voltageV the voltage that is held, or NaN
 * @param stops at most one of each kind; the first one met ends it
 * @param source the protocol's step
 */
public record Action(
    Mode mode, double currentA, double voltageV, List<Stop> stops, Records records, Step source)
    implements Block {
  public Action {
    stops = List.copyOf(stops);
  }

  /**
   * What is applied. Only a flat table has those after {@code PAUSE}, whose values are the
   * source's.
   */
  public enum Mode {
    REST,
    CURRENT,
    CURRENT_THEN_HOLD,
    HOLD,
    PAUSE,
    POWER,
    LOAD,
    PROFILE,
    CHAMBER
  }

  /** What a stop looks at. Time and charge count within the step, and currents are sizes. */
  public enum Quantity {
    TIME,
    CHARGE,
    VOLTAGE_ABOVE,
    VOLTAGE_BELOW,
    CURRENT_BELOW
  }

  /**
   * An end of a step.
   *
   * @param loopsLeft how many of the protocol's loops it leaves
   * @param skipsNext whether it passes over the next step, which is the second half of this one
   */
  public record Stop(Quantity quantity, double value, int loopsLeft, boolean skipsNext) {}

  /** A record is stored after this time or this change. A change of NaN is not asked for. */
  public record Records(double intervalS, double voltageChangeV, double currentChangeA) {}

  public Optional<Stop> stop(Quantity quantity) {
    return stops.stream().filter(stop -> stop.quantity() == quantity).findAny();
  }

  /** The value of a stop, or NaN if it has none of that kind. */
  public double limit(Quantity quantity) {
    return stop(quantity).map(Stop::value).orElse(Double.NaN);
  }

  public boolean charges() {
    return currentA > 0;
  }

  Action withStops(List<Stop> others) {
    return new Action(mode, currentA, voltageV, others, records, source);
  }
}
