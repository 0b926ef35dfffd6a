package org.cellrig.scheduler.internal.bench;

import java.util.Map;
import java.util.function.Consumer;
import org.cellrig.drivers.simulated.SimulatedBench;
import org.cellrig.labconfig.Lab;
import org.cellrig.scheduler.internal.cell.CellProgress;
import org.cellrig.scheduler.internal.cell.CellTask;
import org.cellrig.scheduler.internal.journal.BenchClock;
import org.cellrig.scheduler.internal.lanes.Task;
import org.cellrig.store.Entry;

/** Stocks a lab's simulated instruments with cells, and keeps their state with the study's. */
public final class SimulatedInstruments {
  private static final String CHANNEL_KEY = "simulated-channel/";
  private static final String CHECKUP_KEY = "simulated-checkup/";
  private static final String CHAMBER_KEY = "simulated-chamber/";

  private final Lab lab;
  private final SimulatedBench simulated;

  public SimulatedInstruments(Lab lab, BenchClock clock, Map<String, String> saved) {
    this.lab = lab;
    simulated = new SimulatedBench(lab.simulation(), clock::nowS);
    for (Lab.ChamberSpec chamber : lab.chambers()) {
      restore(
          saved,
          CHAMBER_KEY + chamber.name(),
          state -> simulated.restoreChamber(chamber.name(), state));
    }
    for (Lab.ChannelSpec channel : lab.channels()) {
      if (isSimulated(channel.instrument())) {
        String chamber = channel.chamber();
        simulated.insertCell(
            channel.instrument(),
            channel.channel(),
            chamber != null && isSimulated(chamber) ? chamber : null);
        restore(
            saved,
            CHANNEL_KEY + channel.name(),
            state -> simulated.restoreChannel(channel.instrument(), channel.channel(), state));
      }
    }
  }

  public SimulatedBench bench() {
    return simulated;
  }

  /** Has each simulated instrument saved together with the task that uses it. */
  public void saveWith(Bench bench) {
    for (CellTask task : bench.cells()) {
      Lab.ChannelSpec channel = task.cell.channel();
      if (isSimulated(channel.instrument())) {
        bench.saveWith(task, latest -> saveCell(task, latest));
      }
    }
    bench
        .chambers()
        .forEach(
            (name, task) -> {
              if (isSimulated(name)) {
                bench.saveWith(
                    task,
                    latest ->
                        Task.saveState(latest, CHAMBER_KEY + name, simulated.saveChamber(name)));
              }
            });
  }

  private void saveCell(CellTask task, Map<String, Entry> latest) {
    Lab.ChannelSpec channel = task.cell.channel();
    String state = simulated.saveChannel(channel.instrument(), channel.channel());
    Task.saveState(latest, CHANNEL_KEY + channel.name(), state);
    CellProgress progress = task.parts.progress();
    if (progress.phase() == CellProgress.Phase.MEASURING) {
      // Kept so that what a checkup measured can be held against what the cell really was.
      Task.saveState(latest, CHECKUP_KEY + channel.name() + "/" + progress.checkups(), state);
    }
  }

  private boolean isSimulated(String name) {
    return lab.instruments().stream()
        .anyMatch(instrument -> instrument.name().equals(name) && instrument.simulated());
  }

  private static void restore(Map<String, String> saved, String key, Consumer<String> restore) {
    String state = saved.get(key);
    if (state != null) {
      restore.accept(state);
    }
  }
}
