package org.cellrig.scheduler.internal.outputs;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.cellrig.drivers.Channel;
import org.cellrig.drivers.DriverContext;
import org.cellrig.drivers.Drivers;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.simulated.SimulatedBench;
import org.cellrig.drivers.simulated.Simulation;
import org.cellrig.scheduler.Words;
import org.cellrig.store.Entry;
import org.jspecify.annotations.Nullable;

/**
 * Turns off an output that a dead run may have left on. It needs no database, no lab file and no
 * writable disk, and it leaves alone what has become somebody else's.
 */
public record LeftOn(OutputRecord record, Function<InstrumentConfig, Instrument> instruments) {
  /** With the real drivers. */
  public static LeftOn ofThisComputer() {
    SimulatedBench unused = new SimulatedBench(new Simulation(0, 1, 1, 0.5), () -> 0);
    DriverContext context = new DriverContext(unused, System::getenv, null);
    return new LeftOn(
        OutputRecord.ofThisComputer(), config -> Drivers.of(config).create(config, context));
  }

  /** Does so for each of this user's entries that is wanted, and says how that went. */
  public List<Entry.Event> switchOffMine(Predicate<OutputEntry> wanted) {
    return record.mineThatMayBeOn().stream()
        .filter(wanted)
        .flatMap(entry -> switchOff(entry).stream())
        .toList();
  }

  /**
   * Does so over a connection of its own. There is nothing to say if a living run has the output.
   */
  public Optional<Entry.Event> switchOff(OutputEntry entry) {
    try (ChannelLocks locks = new ChannelLocks(record)) {
      return locks.tryToTakeAnyhow(entry.address())
          ? Optional.of(switchOffLocked(entry))
          : Optional.empty();
    }
  }

  /** The same where the caller has the lock. */
  public Entry.Event switchOffLocked(OutputEntry entry) {
    try (Instrument instrument = instruments.apply(entry.instrument())) {
      return switchOff(entry, instrument.connect(), instrument);
    } catch (InstrumentException | RuntimeException e) {
      return unreached(entry, e);
    }
  }

  /** Does so on an instrument that is connected, and has identified itself so. */
  public Entry.Event switchOff(OutputEntry entry, @Nullable String identity, Instrument instrument)
      throws InstrumentException {
    if (entry.identity() != null && !entry.identity().equals(identity)) {
      return leftAlone(
          entry,
          "Another instrument answers there now, and is left alone. Find '"
              + entry.identity()
              + "', and switch it off by hand.");
    }
    Channel channel = instrument.channel(entry.channel());
    try {
      Reading reading = look(channel);
      Signature signature = entry.signature();
      if (reading != null && signature != null && !signature.explains(reading)) {
        return leftAlone(
            entry,
            "It carries "
                + Words.quantity(reading.currentA(), "A")
                + ", which that run never asks for, so it is left alone. Unless that is somebody's test, switch it off by hand.");
      }
      channel.off();
    } catch (InstrumentException e) {
      if (e.kind() != InstrumentException.Kind.REFUSED) {
        throw e;
      }
      return leftAlone(
          entry,
          "It is not as that run left it, so it is left alone. Look at it: " + e.getMessage());
    }
    record.strike(entry);
    return event(entry, Entry.Level.WARNING, ". It is off now.");
  }

  /** The entry stays, and is tried again by the next run or stop. */
  public static Entry.Event unreached(OutputEntry entry, Exception failure) {
    return event(entry, Entry.Level.ALARM, ": switch it off by hand. " + failure.getMessage());
  }

  private static @Nullable Reading look(Channel channel) throws InstrumentException {
    try {
      return channel.read();
    } catch (InstrumentException e) {
      if (e.kind() == InstrumentException.Kind.REFUSED) {
        throw e;
      }
      // What cannot be read is not known to be anybody else's.
      return null;
    }
  }

  private Entry.Event leftAlone(OutputEntry entry, String why) {
    record.strike(entry);
    return event(entry, Entry.Level.ALARM, ". " + why);
  }

  private static Entry.Event event(OutputEntry entry, Entry.Level level, String outcome) {
    return new Entry.Event(
        Instant.now(),
        entry.cell(),
        level,
        "The last run died and may have left " + entry.title() + " on" + outcome);
  }
}
