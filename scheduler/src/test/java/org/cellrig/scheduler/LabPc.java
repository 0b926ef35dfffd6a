package org.cellrig.scheduler;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.Lab;
import org.cellrig.scheduler.internal.bench.Bench;
import org.cellrig.scheduler.internal.bench.SimulatedInstruments;
import org.cellrig.scheduler.internal.campaign.ActiveCampaign;
import org.cellrig.scheduler.internal.campaign.LiveOrders;
import org.cellrig.scheduler.internal.campaign.RunLoop;
import org.cellrig.scheduler.internal.cell.CellTask;
import org.cellrig.scheduler.internal.changes.Change;
import org.cellrig.scheduler.internal.journal.BenchClock;
import org.cellrig.scheduler.internal.journal.ComputerTime;
import org.cellrig.scheduler.internal.journal.RealClock;
import org.cellrig.scheduler.internal.lanes.SingleLane;
import org.cellrig.scheduler.internal.lanes.Task;
import org.cellrig.scheduler.internal.outputs.LeftOn;
import org.cellrig.scheduler.internal.outputs.OutputRecord;
import org.cellrig.scheduler.internal.steering.Answer;
import org.cellrig.scheduler.internal.steering.Order;
import org.cellrig.store.Entry;
import org.cellrig.store.Study;

/**
 * The lab PC. It runs the production bench, campaigns and store in one thread, so that a test
 * decides when time passes, when a commit happens, what the clocks say and when the process dies.
 */
final class LabPc implements ComputerTime, AutoCloseable {
  private static final Instant EPOCH = Instant.parse("2026-01-01T00:00:00Z");

  /** The world outside the PC, which goes on when the PC does not. */
  interface Outside {
    double nowS();

    void advanceTo(double timeS);

    Instrument instrument(InstrumentConfig config);
  }

  /** A study on the PC's disk, and its run while there is one. */
  final class Run {
    final Path database;
    final List<Entry.Event> events = new ArrayList<>();
    boolean diskFull;

    /** Stands between the journal and the database. */
    UnaryOperator<Consumer<List<Entry>>> store = UnaryOperator.identity();

    ActiveCampaign active;
    RunLoop loop;
    private Study study;

    private Run(Path database) {
      this.database = database;
    }

    Study study() {
      study = study == null ? Study.open(database, Study.Sync.RELAXED) : study;
      return study;
    }

    /** Takes the campaign onto the bench, which a private run opens for itself. */
    void start(Campaign campaign, Path file, boolean acceptChanges) {
      if (bench == null) {
        BenchClock.Saved saved = ActiveCampaign.savedClock(study().savedStates());
        open(false, campaign.lab(), Bench.startS(saved, false, LabPc.this));
      }
      UnaryOperator<Consumer<List<Entry>>> disk =
          commit ->
              entries -> {
                if (diskFull) {
                  throw new IllegalStateException(database + ": the disk is full");
                }
                store.apply(commit).accept(entries);
              };
      try {
        active =
            ActiveCampaign.prepare(
                bench,
                campaign,
                study(),
                new ActiveCampaign.Terms(file, acceptChanges, "test", "tester", events::add, disk));
      } catch (RunException e) {
        if (!bench.setup().shared()) {
          kill();
        }
        throw e;
      }
      loop = new RunLoop(active);
      active.begin();
      active.journal().tell();
    }

    CellTask cell(String name) {
      return active.cells().stream()
          .filter(task -> task.name().equals(name))
          .findAny()
          .orElseThrow();
    }

    boolean allAtRest() {
      return active.cells().stream().allMatch(CellTask::atRest);
    }

    Answer order(Order.Kind kind, String cell, String text) {
      return new LiveOrders(active).obey(new Order(kind, cell, text, "tester"));
    }

    List<Change> apply(Campaign next) {
      lane.publish();
      List<Change> changes = active.changesIn(next);
      active.apply(next, changes, "tester");
      return changes;
    }

    void commit() {
      lane.publish();
      active.journal().commit();
      loop.keepHouse();
      active.journal().tell();
    }

    /** Ends a run that has left its instruments. */
    void end() {
      commit();
      active.close();
      active = null;
      if (!bench.setup().shared()) {
        kill();
      }
    }

    void closeStudy() {
      if (study != null) {
        study.close();
        study = null;
      }
    }
  }

  final LeftOn outputs;
  final List<Run> runs = new ArrayList<>();
  double wallSkewS;

  /** Sees each task that has run, with its news. */
  Consumer<Task> watcher = task -> {};

  private final Outside outside;
  private Bench bench;
  private SingleLane lane;
  private double suspendedS;
  private double bootedAtS = -1000;

  LabPc(Outside outside, Path benchFolder) {
    this.outside = outside;
    outputs = new LeftOn(new OutputRecord(benchFolder, false), outside::instrument);
  }

  Run study(Path database) {
    Run run = new Run(database);
    runs.add(run);
    return run;
  }

  /** Starts a bench for several campaigns. */
  void openBench(Lab lab) {
    open(true, lab, 0);
    bench.hold(lab);
  }

  private void open(boolean shared, Lab lab, double startS) {
    BenchClock clock = new RealClock(this, startS);
    lane =
        new SingleLane() {
          @Override
          protected void ran(Task task) {
            watcher.accept(task);
          }
        };
    bench =
        new Bench(
            new Bench.Setup(
                shared,
                clock,
                lane,
                new SimulatedInstruments(lab.simulation(), clock),
                outputs,
                new ArrayList<>()));
  }

  boolean alive() {
    return bench != null;
  }

  /** The process dies at once: nothing more is committed or switched. */
  void kill() {
    if (bench != null) {
      bench.close();
    }
    bench = null;
    runs.forEach(run -> run.active = null);
  }

  void reboot() {
    kill();
    bootedAtS = outside.nowS();
    suspendedS = 0;
  }

  void suspend(double durationS) {
    outside.advanceTo(outside.nowS() + durationS);
    suspendedS += durationS;
  }

  void runFor(double durationS) {
    runUntil(() -> false, durationS);
  }

  /** Runs until the condition holds, or else for this long, and says whether it holds. */
  boolean runUntil(BooleanSupplier condition, double mostS) {
    double endS = outside.nowS() + mostS;
    while (!condition.getAsBoolean()) {
      double dueS =
          bench == null
              ? Task.NEVER
              : outside.nowS() + lane.nextDueS() - bench.setup().clock().nowS();
      outside.advanceTo(Math.min(dueS, endS));
      if (dueS > endS || outside.nowS() > endS) {
        return false;
      }
      lane.step();
      for (Run run : runs) {
        if (run.active != null && !run.diskFull) {
          run.loop.measure();
        }
      }
    }
    return true;
  }

  @Override
  public double monotonicS() {
    return outside.nowS() - bootedAtS - suspendedS;
  }

  @Override
  public long wallMillis() {
    return EPOCH.toEpochMilli() + Math.round(1000 * (outside.nowS() + wallSkewS));
  }

  @Override
  public double suspendedS() {
    return suspendedS;
  }

  @Override
  public String computer() {
    return "lab-pc";
  }

  @Override
  public void close() {
    kill();
    runs.forEach(Run::closeStudy);
  }
}
