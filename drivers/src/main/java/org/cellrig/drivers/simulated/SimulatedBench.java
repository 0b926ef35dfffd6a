package org.cellrig.drivers.simulated;

import java.util.function.DoubleSupplier;
import org.cellrig.drivers.Chamber;
import org.cellrig.drivers.Channel;
import org.jspecify.annotations.Nullable;

/** Simulated cells in simulated chambers, all on one clock. Safe to use from several threads. */
public final class SimulatedBench {
  /** Makes an empty bench on a clock that gives seconds and never runs backwards. */
  public SimulatedBench(Simulation simulation, DoubleSupplier clockS) {}

  /** Puts a new cell on a channel, in the named chamber or else in the room. */
  public void insertCell(String instrument, String channel, @Nullable String chamber) {}

  public Channel channel(String instrument, String channel) {
    throw new UnsupportedOperationException();
  }

  /** The named chamber, which comes into being at room temperature on first use. */
  public Chamber chamber(String name) {
    throw new UnsupportedOperationException();
  }

  /** What a cell really is at this moment, for tests to compare with. */
  public Truth truth(String instrument, String channel) {
    throw new UnsupportedOperationException();
  }

  /** The whole state of a channel and its cell, noise included. Saving changes nothing. */
  public String saveChannel(String instrument, String channel) {
    throw new UnsupportedOperationException();
  }

  public void restoreChannel(String instrument, String channel, String saved) {}

  public String saveChamber(String name) {
    throw new UnsupportedOperationException();
  }

  public void restoreChamber(String name, String saved) {}

  /**
   * A simulated cell's real state, free of sensor error.
   *
   * @param deliveredAh the net charge that has flowed into it
   */
  public record Truth(
      double voltageV,
      double currentA,
      double temperatureC,
      double soc,
      double capacityAh,
      double soh,
      double deliveredAh,
      boolean outputOn) {}
}
