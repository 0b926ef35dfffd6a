package org.cellrig.scheduler.internal.lanes;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.cellrig.scheduler.internal.bench.Bench;
import org.cellrig.scheduler.internal.cell.CellTask;
import org.cellrig.scheduler.internal.journal.BenchClock;
import org.cellrig.store.Entry;

/**
 * Runs a whole simulated bench in one thread, moving the clock from one due time to the next. Every
 * commit holds all tasks at one instant, so a resumed run goes on as if it had never stopped.
 */
public final class VirtualLane extends Lane {
  private static final int TICKS_PER_LOOK = 256;
  private static final int BUNDLE_ENTRIES = 20_000;
  private static final int MOST_BACKLOG = 60_000;
  private static final long PUBLISH_NANOS = TimeUnit.MILLISECONDS.toNanos(400);

  private final BenchClock.Virtual clock;
  private final double speed;
  private final List<Entry> bundle = new ArrayList<>();
  private long publishedNanos = System.nanoTime();
  private double pace = Double.NaN;
  private long pacedFromNanos;
  private double pacedFromS;

  /** Runs at {@code speed} times the real rate, which may be infinite. */
  public VirtualLane(Bench bench, BenchClock.Virtual clock, double speed) {
    super(bench, bench.tasks());
    this.clock = clock;
    this.speed = speed;
  }

  @Override
  public void run() {
    while (!done()) {
      if (System.nanoTime() - publishedNanos >= PUBLISH_NANOS || bundle.size() >= BUNDLE_ENTRIES) {
        publish();
      }
      double waitS = waitS();
      if (!serveInbox(Math.min(waitS, 0.1)) && waitS <= 0) {
        int ticks = pace == Double.POSITIVE_INFINITY ? TICKS_PER_LOOK : 1;
        for (int tick = 0; tick < ticks && !done(); tick++) {
          step();
        }
      }
    }
    publish();
  }

  /** Runs the next task, and whatever must follow before time moves on. */
  private void step() {
    if (bench.measurements().waiting() && !leaving()) {
      bench.measurements().work();
    }
    clock.advanceTo(agenda.nextDueS());
    Task task = agenda.runNext();
    if (task.outbox.size() > 0) {
      task.outbox.moveTo(bundle);
    }
    if (task instanceof CellTask cell && cell.endedCheckup()) {
      publish();
    }
    if (task instanceof CellTask cell
        && cell.atRest()
        && cells().stream().allMatch(CellTask::atRest)) {
      leaveNow();
    }
  }

  void publish() {
    bench.publish(bundle, tasks, true);
    publishedNanos = System.nanoTime();
  }

  @Override
  void publishNow(Task task) {
    publish();
    if (cells().stream().allMatch(CellTask::atRest)) {
      leaveNow();
    }
  }

  /** How long, in real time, until the next task may run. */
  private double waitS() {
    boolean failing = bench.journal().failing();
    // While nothing can happen but by a person's hand, racing ahead would only fill the disk.
    boolean idle =
        failing
            || cells().stream().allMatch(cell -> cell.parts.interlocks().paused() || cell.atRest());
    double wanted = leaving() ? Double.POSITIVE_INFINITY : idle ? Math.min(speed, 1) : speed;
    if (wanted != pace) {
      pace = wanted;
      pacedFromNanos = System.nanoTime();
      pacedFromS = clock.nowS();
    }
    if (!failing && !leaving() && bench.journal().backlog() > MOST_BACKLOG) {
      return 0.005;
    }
    return (agenda.nextDueS() - pacedFromS) / pace - (System.nanoTime() - pacedFromNanos) * 1e-9;
  }
}
