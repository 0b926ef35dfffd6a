package org.cellrig.scheduler.internal.campaign;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.cellrig.scheduler.internal.bench.Bench;
import org.cellrig.scheduler.internal.cell.CellTask;
import org.cellrig.scheduler.internal.journal.BenchClock;
import org.cellrig.scheduler.internal.journal.Journal;
import org.cellrig.scheduler.internal.lanes.Lane;
import org.cellrig.store.Entry;

/** The threads of a run: one for each lane, one that commits, and one that measures checkups. */
public final class Crew {
  private static final long WATCH_NANOS = TimeUnit.MILLISECONDS.toNanos(50);
  private static final int LAST_COMMIT_TRIES = 5;

  private final Bench bench;
  private final List<Lane> lanes;
  private volatile boolean interrupted;

  public Crew(Bench bench, List<Lane> lanes) {
    this.bench = bench;
    this.lanes = lanes;
  }

  public void interrupt() {
    interrupted = true;
    lanes.forEach(Lane::leave);
  }

  public boolean interrupted() {
    return interrupted;
  }

  /** Returns once every lane has left its instruments safe, and says whether all is stored. */
  public boolean run(Runnable watch) {
    Journal journal = bench.journal();
    boolean realTime = bench.clock() instanceof BenchClock.Real;
    List<Thread> helpers =
        new ArrayList<>(List.of(start("journal", journal::keepCommitting, true)));
    if (realTime) {
      helpers.add(start("checkups", this::keepMeasuring, true));
    }
    List<Thread> threads =
        lanes.stream().map(lane -> start("lane", () -> work(lane), false)).toList();
    try {
      while (threads.stream().anyMatch(Thread::isAlive)) {
        LockSupport.parkNanos(WATCH_NANOS);
        if (Thread.interrupted()) {
          interrupt();
        }
        if (realTime) {
          journal.checkForStall();
          leaveIfAllRest();
        }
        journal.tell();
        watch.run();
      }
    } finally {
      lanes.forEach(Lane::leave);
      threads.forEach(Crew::join);
      helpers.forEach(Thread::interrupt);
      helpers.forEach(Crew::join);
    }
    boolean stored = journal.commit();
    for (int tries = 1; !stored && tries < LAST_COMMIT_TRIES; tries++) {
      LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
      stored = journal.commit();
    }
    journal.tell();
    return stored;
  }

  private void leaveIfAllRest() {
    if (bench.cells().stream().allMatch(CellTask::publishedAtRest)) {
      lanes.forEach(Lane::leave);
    }
  }

  /** Whatever ends a lane's loop, even a lack of memory, its outputs are still turned off. */
  private void work(Lane lane) {
    for (int failures = 0; ; failures++) {
      try {
        lane.run();
        return;
      } catch (RuntimeException | VirtualMachineError | LinkageError e) {
        interrupt();
        lane.leaveNow();
        if (failures == 0) {
          bench.journal().note(Entry.Level.ALARM, "The run is ending on an internal error: " + e);
        } else if (failures > bench.tasks().size() * 10) {
          throw e;
        }
      }
    }
  }

  private void keepMeasuring() {
    while (!Thread.currentThread().isInterrupted()) {
      bench.measurements().work();
      LockSupport.parkNanos(WATCH_NANOS * (bench.measurements().waiting() ? 20 : 1));
    }
  }

  private static Thread start(String name, Runnable work, boolean daemon) {
    Thread thread = new Thread(work, "cellrig-" + name);
    thread.setDaemon(daemon);
    thread.start();
    return thread;
  }

  private static void join(Thread thread) {
    boolean wasInterrupted = false;
    while (thread.isAlive()) {
      try {
        thread.join();
      } catch (InterruptedException e) {
        wasInterrupted = true;
      }
    }
    if (wasInterrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
