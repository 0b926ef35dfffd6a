package org.cellrig.scheduler;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import org.cellrig.labconfig.Campaign;
import org.cellrig.scheduler.internal.campaign.LiveOrders;
import org.cellrig.scheduler.internal.campaign.StoredOrders;
import org.cellrig.scheduler.internal.cell.CellTask;
import org.cellrig.scheduler.internal.changes.Change;
import org.cellrig.scheduler.internal.lanes.Task;
import org.cellrig.store.Entry;
import org.cellrig.store.Study;
import org.cellrig.store.StudyReader;

/** One campaign on a {@link LabPc}, against a {@link World}. */
final class Host implements AutoCloseable {
  /** A sample whose commit was acknowledged, and the charge that had really flowed by then. */
  record Committed(String cell, Entry.SampleLogged logged, double deliveredAh) {}

  final World world;
  final LabPc pc;
  final LabPc.Run run;
  final List<Entry.Event> events;
  final List<Committed> committed = new ArrayList<>();

  /** Stands between the journal and the database, for a planted fault. */
  UnaryOperator<List<Entry>> tamper = UnaryOperator.identity();

  private final Map<Entry, Committed> pending = new IdentityHashMap<>();
  private final Map<String, CellTask> cells = new HashMap<>();
  private boolean booted;

  Host(Campaign campaign, Path file, long seed) {
    world = new World(campaign, seed);
    pc = new LabPc(world, file.resolveSibling(file.getFileName() + ".bench"));
    pc.watcher = this::collect;
    run = pc.study(file);
    events = run.events;
    run.store =
        commit ->
            entries -> {
              commit.accept(tamper.apply(entries));
              entries.stream()
                  .map(pending::remove)
                  .filter(Objects::nonNull)
                  .forEach(committed::add);
            };
  }

  /** Starts the program, as a first run or after any kind of end. */
  Host boot(Campaign campaign) {
    crash();
    world.channels.values().forEach(channel -> channel.offSinceBoot = false);
    world.advanceTo(world.nowS() + (booted ? 0.5 : 0));
    booted = true;
    run.start(campaign, run.database.resolveSibling("campaign.yaml"), true);
    run.active.cells().forEach(task -> cells.put(task.name(), task));
    return this;
  }

  /** The process dies at once: nothing more is committed or switched. */
  void crash() {
    pending.clear();
    pc.kill();
  }

  /** Ends the program as Ctrl-C does; false if it is still trying after a minute. */
  boolean leave() {
    run.active.interrupt();
    return runUntil(this::hasLeft, 60);
  }

  boolean hasLeft() {
    return run.active.hasLeft();
  }

  void runFor(double durationS) {
    pc.runFor(durationS);
  }

  boolean runUntil(BooleanSupplier condition, double mostS) {
    return pc.runUntil(condition, mostS);
  }

  Study study() {
    return run.study();
  }

  boolean allAtRest() {
    return run.allAtRest();
  }

  /** Runs a campaign to its end, and ends the program. */
  Host finish() {
    if (!runUntil(this::allAtRest, 300 * 86_400) || !leave()) {
      throw new AssertionError(
          "the campaign does not end: " + cells.keySet().stream().map(this::status).toList());
    }
    commit();
    return this;
  }

  Steering.Reply send(Steering.Command command, String cell) {
    Steering.Reply reply = sendUncommitted(command, cell);
    commit();
    return reply;
  }

  Steering.Reply sendUncommitted(Steering.Command command, String cell) {
    return new LiveOrders(run.active).send(command, cell);
  }

  /** Takes an edited campaign into the run. */
  List<Change> apply(Campaign next) {
    List<Change> changes = run.apply(next);
    run.active.cells().forEach(task -> cells.put(task.name(), task));
    return changes;
  }

  /** Gives a command while the program is not running. */
  Steering.Reply decide(Steering.Command command, String cell) {
    return new StoredOrders(study(), pc.outputs).send(command, cell);
  }

  CellTask.Doing status(String cell) {
    return cells.get(cell).doing();
  }

  boolean is(String cell, String state) {
    return status(cell).state().equals(state);
  }

  void commit() {
    if (run.active != null) {
      run.commit();
    }
  }

  /** Commits, and opens the database as a user would. */
  StudyReader reader() {
    commit();
    return study().reader();
  }

  private void collect(Task task) {
    for (Entry entry : task.outbox.entries()) {
      if (entry instanceof Entry.SampleLogged logged && task instanceof CellTask cell) {
        FaultyChannel channel = world.on(cell.cell().channel().channel());
        pending.put(entry, new Committed(cell.name(), logged, channel.truth().deliveredAh()));
      }
    }
  }

  @Override
  public void close() {
    pc.close();
  }
}
