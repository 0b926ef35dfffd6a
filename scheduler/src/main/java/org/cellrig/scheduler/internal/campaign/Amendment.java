package org.cellrig.scheduler.internal.campaign;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.cellrig.drivers.internal.stepfile.StepFileCycler;
import org.cellrig.labconfig.Campaign;
import org.cellrig.scheduler.RunException;
import org.cellrig.scheduler.internal.bench.Bench;
import org.cellrig.scheduler.internal.bench.SimulatedInstruments;
import org.cellrig.scheduler.internal.cell.CellTask;
import org.cellrig.scheduler.internal.chamber.ChamberTask;
import org.cellrig.scheduler.internal.changes.Change;
import org.cellrig.scheduler.internal.journal.Outbox;
import org.cellrig.scheduler.internal.lanes.Lane;
import org.cellrig.scheduler.internal.outputs.Lease;
import org.cellrig.scheduler.internal.outputs.OutputAddress;
import org.cellrig.scheduler.internal.safety.Interlocks;
import org.cellrig.store.Entry;

/**
 * Takes an edited campaign into its run. All that can refuse comes before the one commit that makes
 * the new files the campaign's. What follows that commit, a start after a kill would do as well.
 */
final class Amendment {
  private final ActiveCampaign run;
  private final Bench bench;
  private final Campaign next;
  private final List<Change> changes;
  private final String user;
  private final Map<String, CellTask> tasks = new LinkedHashMap<>();
  private final Map<String, Lease> taken = new HashMap<>();
  private final List<CellFactory.Wired> arriving = new ArrayList<>();
  private final Map<String, String> saved = new HashMap<>();
  private final Outbox outbox;

  Amendment(ActiveCampaign run, Campaign next, List<Change> changes, String user) {
    this.run = run;
    this.next = next;
    this.changes = changes;
    this.user = user;
    bench = run.bench;
    outbox = new Outbox(run.clock, null);
    run.cells().forEach(task -> tasks.put(task.name(), task));
  }

  /** Refuses what no running campaign can take, without touching an instrument. */
  void checkFiles() {
    for (Change change : changes) {
      if (change.kind() == Change.Kind.INSTRUMENT || change.when().isEmpty()) {
        throw new RunException(
            change.line()
                + ". A running campaign cannot take that change: end the run with Ctrl-C, and start it again with --accept-changes.",
            true);
      }
    }
    if (next.lab().simulated() != run.campaign().lab().simulated()) {
      throw new RunException("simulated and real cells cannot be in one campaign.", true);
    }
    run.refuseChamberConflict(next);
  }

  /** Makes changes that {@link #checkFiles} has passed. */
  void apply() {
    if (!run.journal.commit()) {
      throw new RunException("the database cannot be written at present.", false);
    }
    saved.putAll(run.study.savedStates());
    try {
      reserve();
      List<Entry> entries = new ArrayList<>(run.described(next));
      changes.forEach(
          change ->
              entries.add(new Entry.Change(run.clock.stamp(), change.cell(), change.what(), user)));
      run.study.commit(entries);
    } catch (RuntimeException e) {
      taken
          .values()
          .forEach(
              lease -> {
                lease.markOff();
                lease.close();
              });
      throw e;
    }
    run.adopt(next);
    changes.forEach(
        change ->
            outbox.add(
                new Entry.Event(
                    run.clock.stamp(),
                    change.cell(),
                    change.kind() == Change.Kind.WIDEN_LIMIT
                        ? Entry.Level.WARNING
                        : Entry.Level.INFO,
                    "Changed by " + user + ": " + change.what() + ".")));
    tasks.values().stream().filter(task -> leaves(task.name())).forEach(this::vacate);
    next.cells().forEach(this::take);
    run.commitIdle(outbox.entries(), arriving);
    run.schedule(arriving);
  }

  private boolean has(String cell, Change.Kind kind) {
    return changes.stream().anyMatch(change -> change.kind() == kind && cell.equals(change.cell()));
  }

  private boolean leaves(String cell) {
    return has(cell, Change.Kind.REMOVE_CELL) || has(cell, Change.Kind.MOVE_CELL);
  }

  private boolean concerns(String cell) {
    return changes.stream()
        .anyMatch(
            change ->
                cell.equals(change.cell())
                    || (change.cell() == null && change.kind() == Change.Kind.PLAN));
  }

  /** Takes and checks each channel that is new to the campaign. */
  private void reserve() {
    Preflight preflight = new Preflight(bench, saved, false, outbox);
    for (Campaign.Cell cell : next.cells()) {
      CellTask task = tasks.get(cell.name());
      boolean done = task != null && ActiveCampaign.hasFinished(task);
      if (task != null && !leaves(cell.name()) && !(done && concerns(cell.name()))) {
        continue;
      }
      Lease lease = run.factory.lease(next, cell, user);
      CellFactory.interlocks(
          cell.name(), StepFileCycler.onlyFollowed(lease.entry().instrument()), saved);
      if (task != null) {
        Start.refuseToMoveFollowed(task.lease().entry(), lease.entry());
      }
      if (done && !run.factory.wire(next, cell, lease, saved).needsChannel()) {
        continue;
      }
      Campaign plan = next.planOf(cell);
      run.factory.shared(plan, cell, simulationKept()).stream()
          .filter(ChamberTask.class::isInstance)
          .forEach(chamber -> preflight.chamber((ChamberTask) chamber));
      bench.link(lease.entry().instrument());
      Optional<Lease> holder = bench.leases().on(lease.entry().address());
      if (tasks.values().stream()
          .noneMatch(
              other ->
                  holder.equals(Optional.of(other.lease()))
                      && (leaves(other.name()) || other.equals(task)))) {
        bench.leases().take(lease);
        taken.put(cell.name(), lease);
        run.clearForLease(lease);
        preflight.channel(cell, plan, Preflight.History.NEW, null);
        ActiveCampaign.markOn(lease, bench.link(lease.entry().instrument()).identity());
      }
    }
  }

  /** The saved states without those of simulated cells, which are still alive as they are. */
  private Map<String, String> simulationKept() {
    Map<String, String> states = new HashMap<>(saved);
    tasks
        .values()
        .forEach(task -> states.remove(SimulatedInstruments.keyOf(task.cell().channel())));
    return states;
  }

  private void vacate(CellTask task) {
    Map<String, Entry> states = new HashMap<>();
    Lane lane = bench.lane(task.link);
    boolean off =
        lane.call(
            () -> {
              boolean isOff = lane.interject(task, task::vacate).join();
              task.save(states, run.clock);
              new LaneDuties(run).saveWith(task, states);
              run.unschedule(task);
              return isOff;
            });
    states.values().stream()
        .filter(Entry.StateSaved.class::isInstance)
        .map(Entry.StateSaved.class::cast)
        .forEach(state -> saved.put(state.key(), state.state()));
    OutputAddress address = task.lease().entry().address();
    if (off
        || next.cells().stream()
            .anyMatch(
                cell ->
                    OutputAddress.of(
                            Bench.config(next.lab(), cell.channel().instrument()),
                            cell.channel().channel())
                        .equals(address))) {
      task.release();
    } else {
      task.leaveChamber();
      run.keepTrying(new SwitchOffTask(task));
    }
    if (has(task.name(), Change.Kind.REMOVE_CELL)) {
      run.factory
          .removal(Objects.requireNonNull(task.lastStatus()), next, saved)
          .forEach(outbox::add);
    }
  }

  private void take(Campaign.Cell cell) {
    CellTask task = tasks.get(cell.name());
    boolean moves = has(cell.name(), Change.Kind.MOVE_CELL);
    if (task != null && !moves && !(concerns(cell.name()) && ActiveCampaign.hasFinished(task))) {
      if (concerns(cell.name())) {
        bench
            .lane(task.link)
            .interject(
                task,
                () -> {
                  run.factory.readExtraTest(task.parts, next, cell, task.lease());
                  task.replan(cell, next.planOf(cell));
                  return true;
                })
            .join();
      }
      return;
    }
    if (task != null && !moves) {
      run.unschedule(task);
      task.release();
    }
    Lease lease =
        taken.containsKey(cell.name())
            ? Objects.requireNonNull(taken.get(cell.name()))
            : run.factory.lease(next, cell, user);
    Map<String, String> states = simulationKept();
    if (task != null && moves) {
      states.putAll(SimulatedInstruments.moved(saved, task.cell().channel(), cell.channel()));
    }
    CellFactory.Wired wired = run.factory.wire(next, cell, lease, states);
    if (wired.needsChannel() && !taken.containsKey(cell.name())) {
      bench.leases().take(lease);
    }
    wired.task().moved();
    Interlocks interlocks = wired.task().parts.interlocks();
    if (moves && !interlocks.finished() && !interlocks.followed()) {
      interlocks.setDoubt(
          "for a person to put it on channel "
              + cell.channel().name()
              + ", and to resume it by name");
    }
    arriving.add(wired);
  }
}
