package org.cellrig.scheduler;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import org.cellrig.labconfig.Campaign;
import org.cellrig.scheduler.internal.bench.Bench;
import org.cellrig.scheduler.internal.cell.CellTask;
import org.cellrig.scheduler.internal.journal.BenchClock;
import org.cellrig.scheduler.internal.journal.Journal;
import org.cellrig.scheduler.internal.journal.Measurements;
import org.cellrig.scheduler.internal.journal.StateJson;
import org.cellrig.scheduler.internal.lanes.Agenda;
import org.cellrig.scheduler.internal.lanes.Task;
import org.cellrig.scheduler.internal.safety.Interlocks;
import org.cellrig.store.Entry;
import org.cellrig.store.Study;
import org.cellrig.store.StudyReader;

/**
 * The lab PC. It runs the production scheduler and store in one thread against a {@link World}, so
 * that a test decides when time passes, when a commit happens and when the process dies.
 */
final class Host implements AutoCloseable {
  private static final Instant EPOCH = Instant.parse("2026-01-01T00:00:00Z");

  /** A sample whose commit was acknowledged, and the charge that had really flowed by then. */
  record Committed(String cell, Entry.SampleLogged logged, double deliveredAh) {}

  final World world;
  final List<Entry.Event> events = new ArrayList<>();
  final List<Committed> committed = new ArrayList<>();
  boolean diskFull;
  double wallSkewS;

  /** Stands between the journal and the database, for a planted fault. */
  UnaryOperator<List<Entry>> tamper = UnaryOperator.identity();

  private final Path file;
  private final Map<Entry, Committed> pending = new IdentityHashMap<>();
  private final Map<String, CellTask> cells = new HashMap<>();
  private final List<Entry> bundle = new ArrayList<>();
  private Study study;
  private Bench bench;
  private Agenda agenda;
  private double benchAheadS;

  Host(Campaign campaign, Path file, long seed) {
    this.file = file;
    world = new World(campaign, seed);
  }

  /** Starts the program, as a first run or after any kind of end. */
  Host boot(Campaign campaign) {
    study = study == null ? Study.open(file, Study.Sync.RELAXED) : study;
    world.channels.values().forEach(channel -> channel.offSinceBoot = false);
    Map<String, String> saved = study.savedStates();
    String savedClock = saved.get(BenchClock.Saved.KEY);
    double resumedS =
        savedClock == null
            ? 0
            : StateJson.read(savedClock, BenchClock.Saved.class).resumedAtS(wall());
    // Starting a process takes time, whatever the wall clock says.
    benchAheadS = resumedS - world.nowS();
    world.advanceTo(world.nowS() + (savedClock == null ? 0 : 0.5));
    BenchClock clock =
        new BenchClock() {
          @Override
          public double nowS() {
            return world.nowS() + benchAheadS;
          }

          @Override
          public Instant stamp() {
            return wall();
          }

          @Override
          public Instant wall() {
            return Host.this.wall();
          }
        };
    Journal journal = new Journal(this::store, events::add);
    bench =
        new Bench(
            campaign,
            new Bench.Footing(
                clock,
                journal,
                new Measurements(study::measureCheckup, journal),
                saved,
                study.lastRecordingId(),
                world::instrument));
    bench.cells().forEach(task -> cells.put(task.cell.name(), task));
    agenda = new Agenda(bench.tasks());
    campaign.cells().forEach(cell -> bundle.add(new Entry.CellAdded(cell.name(), 5, 4.2, 2.75)));
    commit();
    return this;
  }

  /** The process dies at once: nothing more is committed or switched. */
  void crash() {
    bundle.clear();
    pending.clear();
    bench = null;
  }

  /** Ends the program as Ctrl-C does; false if it is still trying after a minute. */
  boolean leave() {
    agenda.leave(bench.clock().nowS());
    return runUntil(this::hasLeft, 60);
  }

  boolean hasLeft() {
    return agenda.nextDueS() == Task.NEVER;
  }

  void runFor(double durationS) {
    runUntil(() -> false, durationS);
  }

  /** Runs until the condition holds, or else for this long, and says whether it holds. */
  boolean runUntil(BooleanSupplier condition, double mostS) {
    double endS = world.nowS() + mostS;
    while (!condition.getAsBoolean()) {
      double dueS = agenda.nextDueS() - benchAheadS;
      world.advanceTo(Math.min(dueS, endS));
      if (dueS > endS) {
        return false;
      }
      Task task = agenda.runNext();
      collect(task);
      if (task instanceof CellTask cell && cell.endedCheckup()) {
        commit();
      }
      if (bench.measurements().waiting() && !diskFull) {
        bench.measurements().work();
      }
    }
    return true;
  }

  Study study() {
    return study;
  }

  boolean allAtRest() {
    return bench.cells().stream().allMatch(CellTask::atRest);
  }

  /** Runs a campaign to its end, and ends the program. */
  Host finish() {
    if (!runUntil(this::allAtRest, 30 * 86_400) || !leave()) {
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
    CellTask task = cells.get(cell);
    Steering.Reply reply = agenda.interject(task, () -> task.obey(command));
    collect(task);
    return reply;
  }

  /** Gives a command while the program is not running. */
  void decide(Steering.Command command, String cell) {
    Interlocks interlocks =
        StateJson.read(study.savedStates().get(Interlocks.KEY + cell), Interlocks.class);
    interlocks.obey(command);
    study.commit(List.of(new Entry.StateSaved(Interlocks.KEY + cell, StateJson.write(interlocks))));
  }

  CellTask.Doing status(String cell) {
    return cells.get(cell).doing();
  }

  boolean is(String cell, String state) {
    return status(cell).state().equals(state);
  }

  void commit() {
    bench.publish(bundle, bench.tasks(), true);
    bench.journal().commit();
    bench.journal().tell();
  }

  /** Commits, and opens the database as a user would. */
  StudyReader reader() {
    if (bench != null) {
      commit();
    }
    return study.reader();
  }

  private void collect(Task task) {
    int from = bundle.size();
    task.outbox.moveTo(bundle);
    for (Entry entry : bundle.subList(from, bundle.size())) {
      if (entry instanceof Entry.SampleLogged logged && task instanceof CellTask cell) {
        String name = cell.cell.name();
        pending.put(
            entry, new Committed(name, logged, world.channels.get(name).truth().deliveredAh()));
      }
    }
  }

  private void store(List<Entry> entries) {
    if (diskFull) {
      throw new IllegalStateException(file + ": the disk is full");
    }
    study.commit(tamper.apply(entries));
    for (Entry entry : entries) {
      Committed sample = pending.remove(entry);
      if (sample != null) {
        committed.add(sample);
      }
    }
  }

  private Instant wall() {
    return EPOCH.plusMillis(Math.round(1000 * (world.nowS() + wallSkewS)));
  }

  @Override
  public void close() {
    study.close();
  }
}
