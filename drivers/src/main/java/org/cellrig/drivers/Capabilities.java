package org.cellrig.drivers;

/** What an instrument can do, so that a campaign can be checked against it before it starts. */
public sealed interface Capabilities {
  /**
   * A cycler or source meter.
   *
   * @param shortestPeriodS the fastest rate at which one channel can be read
   * @param shortestStepS the shortest step that it can carry out
   * @param measuresTemperature whether readings carry the cell's temperature
   */
  record Cycler(
      boolean canBeDriven,
      boolean canBeFollowed,
      double minVoltageV,
      double maxVoltageV,
      double maxCurrentA,
      double shortestPeriodS,
      double shortestStepS,
      boolean measuresTemperature,
      IfHostDies ifHostDies)
      implements Capabilities {}

  /** A thermal chamber. */
  record ThermalChamber(double minTemperatureC, double maxTemperatureC) implements Capabilities {}

  /** What limits a driven channel's current once cellrig no longer talks to it. */
  enum IfHostDies {
    /** A watchdog or a step time limit in the instrument stops the current. */
    CURRENT_STOPS,
    /** The current goes on, but the instrument holds the set-point's voltage bound. */
    VOLTAGE_IS_BOUNDED,
    /** Nothing does. */
    NOTHING
  }
}
