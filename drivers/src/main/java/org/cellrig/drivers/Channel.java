package org.cellrig.drivers;

/** A cycler channel to which cellrig sends each set-point. */
public interface Channel {
  /**
   * Measures, and feeds the watchdog if one is armed. The scheduler calls it at least every five
   * seconds while current flows. Never switches an output on.
   */
  Reading read() throws InstrumentException;

  /** Sets the instrument's own limits and its watchdog. No current flows yet. */
  void arm(ChannelLimits limits) throws InstrumentException;

  /** Like {@link #arm(ChannelLimits)}, for an instrument that also wants the cell's capacity. */
  default void arm(ChannelLimits limits, double capacityAh) throws InstrumentException {
    arm(limits);
  }

  /** Sends a set-point once. One that the instrument cannot do is refused, never clamped. */
  void apply(Setpoint setpoint) throws InstrumentException;

  /**
   * How long ago the last set-point or off took effect, for a driver that takes several exchanges
   * to apply one. Otherwise NaN, and the middle of the call is assumed.
   */
  default double sinceSwitchS() {
    return Double.NaN;
  }

  /** Opens the circuit, armed or not. Returns only once it has read back that the output is off. */
  void off() throws InstrumentException;
}
