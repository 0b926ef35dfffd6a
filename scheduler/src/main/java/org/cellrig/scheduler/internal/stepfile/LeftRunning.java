package org.cellrig.scheduler.internal.stepfile;

import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.internal.stepfile.StepFileChannel;
import org.cellrig.drivers.internal.stepfile.StepFileCycler;
import org.cellrig.scheduler.internal.journal.StateJson;
import org.cellrig.scheduler.internal.outputs.LeftOn;
import org.cellrig.scheduler.internal.outputs.OutputEntry;
import org.cellrig.store.Entry;

/**
 * A step file that has outlived its run, and has now been told to stop.
 *
 * @param outcome an alarm if it could not be reached
 * @param state to be saved, so that the next run knows who stopped it
 */
public record LeftRunning(Entry.Event outcome, Entry.StateSaved state) {
  /** Stops the file that a cell's last run left on this channel, if it is still running there. */
  public static Optional<LeftRunning> stop(
      OutputEntry channel, Map<String, String> saved, LeftOn outputs) {
    String key = StepFileCell.FILE_KEY + channel.cell();
    String stored = saved.get(key);
    StepFileCell.State state =
        stored == null ? null : StateJson.read(stored, StepFileCell.State.class);
    FileTest test = state == null ? null : state.tests.test;
    if (state == null || test == null || !StepFileCycler.runsStepFiles(channel.instrument())) {
      return Optional.empty();
    }
    test.stopReason = "stopped";
    Entry.Level level = Entry.Level.INFO;
    String outcome =
        "Its step file " + test.label + " has been stopped. The next run fetches its records.";
    try (Instrument instrument = outputs.instruments().apply(channel.instrument())) {
      instrument.connect();
      if (!stop(test, ((StepFileCycler) instrument).stepFileChannel(channel.channel()))) {
        return Optional.empty();
      }
    } catch (InstrumentException e) {
      level = Entry.Level.ALARM;
      outcome =
          "Its step file "
              + test.label
              + " may still be running: stop it in the BTS Client. "
              + e.getMessage();
    }
    return Optional.of(
        new LeftRunning(
            new Entry.Event(Instant.now(), channel.cell(), level, outcome),
            new Entry.StateSaved(key, StateJson.write(state))));
  }

  private static boolean stop(FileTest test, StepFileChannel channel) throws InstrumentException {
    long latest = channel.latestTest().id();
    boolean runs = channel.label(latest).equals(test.label) && !channel.status().state().idle();
    if (runs) {
      channel.stop(latest);
    }
    return runs;
  }
}
