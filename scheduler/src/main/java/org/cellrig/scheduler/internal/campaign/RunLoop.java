package org.cellrig.scheduler.internal.campaign;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.cellrig.scheduler.CampaignRun;
import org.cellrig.scheduler.Follower;
import org.cellrig.scheduler.internal.cell.CellTask;
import org.cellrig.scheduler.internal.journal.Journal;
import org.cellrig.store.Entry;
import org.jspecify.annotations.Nullable;

/**
 * Sees a campaign through its time on a bench, with a thread that commits and one that measures.
 */
public final class RunLoop {
  private static final long WATCH_NANOS = TimeUnit.MILLISECONDS.toNanos(50);
  private static final int LAST_COMMIT_TRIES = 5;
  private static final double RENEW_S = 5;

  private final ActiveCampaign run;
  private final Journal journal;
  private final StoreTrouble trouble;
  private double renewedAtS = Double.NEGATIVE_INFINITY;
  private @Nullable String lastJump;

  public RunLoop(ActiveCampaign run) {
    this.run = run;
    journal = run.journal;
    trouble = new StoreTrouble(run);
    journal.onFailure(trouble::take);
    lastJump = run.clock.lastJump();
  }

  /**
   * Runs until every cell has finished, is stopped or is safely tripped, or until it is
   * interrupted.
   *
   * @param followers are woken after each commit; finishing them is left to the caller
   * @param watcher is shown the cells' statuses a few times a second
   */
  public CampaignRun.Result run(
      List<Follower> followers, Consumer<List<Entry.CellStatus>> watcher) {
    journal.followedBy(followers);
    boolean realTime = !run.clock.virtual();
    List<Thread> helpers = new ArrayList<>(List.of(start("journal", journal::keepCommitting)));
    if (realTime) {
      helpers.add(start("checkups", this::keepMeasuring));
    }
    try {
      run.begin();
      while (!run.hasLeft()) {
        LockSupport.parkNanos(WATCH_NANOS);
        if (Thread.interrupted()) {
          run.interrupt();
        }
        keepHouse();
        if (realTime) {
          run.leaveIf(CellTask::publishedAtRest);
        }
        journal.tell();
        watcher.accept(run.statuses());
      }
    } finally {
      run.leave();
      while (!run.hasLeft()) {
        LockSupport.parkNanos(WATCH_NANOS);
      }
      run.close();
      helpers.forEach(Thread::interrupt);
      helpers.forEach(RunLoop::join);
    }
    boolean stored = journal.commit();
    for (int tries = 1; !stored && tries < LAST_COMMIT_TRIES; tries++) {
      LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
      stored = journal.commit();
    }
    if (!stored) {
      trouble.saveWhatWaits();
    }
    journal.tell();
    return new CampaignRun.Result(run.statuses(), run.interrupted(), stored, run.bench.lateShare());
  }

  /** Does what needs doing now and then, on no lane. */
  public void keepHouse() {
    if (!run.clock.virtual()) {
      journal.checkForStall();
    }
    String jump = run.clock.lastJump();
    if (jump != null && !jump.equals(lastJump)) {
      lastJump = jump;
      journal.note(Entry.Level.WARNING, jump);
    }
    double nowS = run.clock.computer().monotonicS();
    if (nowS - renewedAtS >= RENEW_S) {
      renewedAtS = nowS;
      run.bench.leases().renew();
      run.cells().stream().filter(ActiveCampaign::hasFinished).forEach(CellTask::release);
    }
  }

  /** Analyses the checkups that have ended. */
  public void measure() {
    run.measurements.work();
  }

  private void keepMeasuring() {
    while (!Thread.currentThread().isInterrupted()) {
      measure();
      LockSupport.parkNanos(WATCH_NANOS * (run.measurements.waiting() ? 20 : 1));
    }
  }

  private static Thread start(String name, Runnable work) {
    Thread thread = new Thread(work, "cellrig-" + name);
    thread.setDaemon(true);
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
