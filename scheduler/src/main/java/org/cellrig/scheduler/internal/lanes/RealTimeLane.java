package org.cellrig.scheduler.internal.lanes;

import java.util.ArrayList;
import java.util.List;
import org.cellrig.scheduler.internal.bench.Bench;
import org.cellrig.store.Entry;

/** Runs the tasks of one link by the real clock, so that a dead instrument delays no other. */
public final class RealTimeLane extends Lane {
  private static final double PUBLISH_S = 0.45;

  /** A reading that begins more than this after it was due counts as late. */
  private static final double LATE_S = 0.02;

  private final List<Entry> bundle = new ArrayList<>();
  private long ticks;
  private long lateTicks;

  public RealTimeLane(Bench bench, List<Task> tasks) {
    super(bench, tasks);
  }

  public long ticks() {
    return ticks;
  }

  public long lateTicks() {
    return lateTicks;
  }

  @Override
  public void run() {
    while (!done()) {
      if (serveInbox(agenda.nextDueS() - bench.clock().nowS())) {
        continue;
      }
      double lateS = bench.clock().nowS() - agenda.nextDueS();
      if (lateS >= 0) {
        ticks++;
        lateTicks += lateS > LATE_S ? 1 : 0;
        Task task = agenda.runNext();
        boolean urgent = task.outbox.urgent() || task.dueS == Task.NEVER;
        if (urgent || bench.clock().nowS() - task.publishedAtS >= PUBLISH_S) {
          bench.publish(bundle, List.of(task), urgent);
        }
      }
    }
  }

  @Override
  void publishNow(Task task) {
    bench.publish(bundle, List.of(task), true);
  }
}
