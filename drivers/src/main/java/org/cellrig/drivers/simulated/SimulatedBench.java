package org.cellrig.drivers.simulated;

import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleSupplier;
import org.cellrig.drivers.Chamber;
import org.cellrig.drivers.Channel;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.StandIns;
import org.jspecify.annotations.Nullable;

/** Simulated cells in simulated chambers, all on one clock. Safe to use from several threads. */
public final class SimulatedBench implements StandIns {
  private final Simulation simulation;
  private final DoubleSupplier clockS;
  private final SimulatedChamber room;
  private final Map<String, SimulatedChamber> chambers = new ConcurrentHashMap<>();
  private final Map<Slot, SimulatedChannel> channels = new ConcurrentHashMap<>();

  /** Makes an empty bench on a clock that gives seconds and never runs backwards. */
  public SimulatedBench(Simulation simulation, DoubleSupplier clockS) {
    this.simulation = simulation;
    this.clockS = clockS;
    room = new SimulatedChamber(simulation.seed(), "room", clockS);
  }

  /** Puts a new cell on an empty channel, in the named chamber or else in the room, at 25 degC. */
  public void insertCell(String instrument, String channel, @Nullable String chamber) {
    Chemistry chemistry = Objects.requireNonNullElse(simulation.chemistry(), Chemistry.NMC);
    insertCell(instrument, channel, chamber, simulation.capacityAh(), chemistry);
  }

  /** Inserts a cell of its own nominal capacity and chemistry, for a bench of several types. */
  public synchronized void insertCell(
      String instrument,
      String channel,
      @Nullable String chamber,
      double capacityAh,
      Chemistry chemistry) {
    Slot slot = new Slot(instrument, channel);
    if (channels.containsKey(slot)) {
      throw new IllegalArgumentException(slot.name() + " already holds a simulated cell");
    }
    SimulatedChamber place = chamber == null ? room : chamberNamed(chamber);
    Simulation ofCell =
        new Simulation(
            simulation.seed(),
            capacityAh,
            simulation.agingFactor(),
            simulation.initialSoc(),
            chemistry);
    channels.put(slot, place.insertCell(ofCell, slot.name()));
  }

  /** The channel on which a cell was inserted. It has no limits until it is armed. */
  @Override
  public Channel channel(String instrument, String channel) {
    return find(instrument, channel);
  }

  /** The named chamber, which comes into being at room temperature on first use. */
  @Override
  public Chamber chamber(String name) {
    return chamberNamed(name);
  }

  /** What a cell really is at this moment, for tests to compare with. Asking changes nothing. */
  public Truth truth(String instrument, String channel) {
    return find(instrument, channel).truth();
  }

  /** The instantaneous resistance that a cell has, at its present age, at a SOC and temperature. */
  public double trueR0Ohm(String instrument, String channel, double soc, double temperatureC) {
    return find(instrument, channel).trueR0Ohm(soc, temperatureC);
  }

  /** The whole state of a channel and its cell, noise included. Saving changes nothing. */
  public String saveChannel(String instrument, String channel) {
    return find(instrument, channel).save();
  }

  /**
   * Puts an inserted cell back as it was saved, on a bench of the same {@link Simulation}. From the
   * saved time to the clock's, it goes on under its saved set-point. The cell is the one that was
   * saved, with its chemistry, even if that was on another channel.
   */
  public void restoreChannel(String instrument, String channel, String saved) {
    restoreChannel(instrument, channel, saved, 0);
  }

  /** Restores a channel that was saved on a clock which is {@code shiftS} behind this bench's. */
  public void restoreChannel(String instrument, String channel, String saved, double shiftS) {
    find(instrument, channel).restore(saved, shiftS);
  }

  public String saveChamber(String name) {
    return chamberNamed(name).save();
  }

  public void restoreChamber(String name, String saved) {
    restoreChamber(name, saved, 0);
  }

  /** Restores a chamber that was saved on a clock which is {@code shiftS} behind this bench's. */
  public void restoreChamber(String name, String saved, double shiftS) {
    chamberNamed(name).restore(saved, shiftS);
  }

  /** A cycler has one link, so it cannot be connected while any of its channels has lost it. */
  void requireLink(String instrument) throws InstrumentException {
    for (Map.Entry<Slot, SimulatedChannel> each : channels.entrySet()) {
      if (each.getKey().instrument().equals(instrument)) {
        each.getValue().requireLink();
      }
    }
  }

  private SimulatedChamber chamberNamed(String name) {
    return chambers.computeIfAbsent(name, n -> new SimulatedChamber(simulation.seed(), n, clockS));
  }

  private SimulatedChannel find(String instrument, String channel) {
    Slot slot = new Slot(instrument, channel);
    SimulatedChannel found = channels.get(slot);
    if (found == null) {
      throw new IllegalArgumentException(slot.name() + " holds no simulated cell");
    }
    return found;
  }

  private record Slot(String instrument, String channel) {
    String name() {
      return instrument + " channel " + channel;
    }
  }

  /**
   * A simulated cell's real state, free of sensor error.
   *
   * @param capacityAh the charge between the open-circuit voltages of its {@link Chemistry}
   * @param soh that capacity over this cell's own when new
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
