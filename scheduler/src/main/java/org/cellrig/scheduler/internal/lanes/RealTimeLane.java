package org.cellrig.scheduler.internal.lanes;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.cellrig.scheduler.internal.journal.BenchClock;
import org.cellrig.store.Entry;

/** Runs the tasks of one link by the real clock, so that a dead instrument delays no other. */
public final class RealTimeLane extends Lane {
  private static final double PUBLISH_S = 0.45;

  /** A reading that begins more than this after it was due counts as late. */
  private static final double LATE_S = 0.02;

  private final BenchClock clock;
  private final AtomicLong ticks = new AtomicLong();
  private final AtomicLong lateTicks = new AtomicLong();

  private RealTimeLane(BenchClock clock) {
    this.clock = clock;
  }

  public static RealTimeLane start(BenchClock clock, Consumer<Throwable> onFailure) {
    RealTimeLane lane = new RealTimeLane(clock);
    lane.start(lane::turn, onFailure);
    return lane;
  }

  public long ticks() {
    return ticks.get();
  }

  public long lateTicks() {
    return lateTicks.get();
  }

  private void turn() {
    if (serveInbox(agenda.nextDueS() - clock.nowS())) {
      return;
    }
    double lateS = clock.nowS() - agenda.nextDueS();
    if (lateS >= 0) {
      ticks.incrementAndGet();
      lateTicks.addAndGet(lateS > LATE_S ? 1 : 0);
      Task task = agenda.runNext();
      boolean urgent = task.outbox.urgent() || task.dueS == Task.NEVER;
      if (urgent || clock.nowS() - task.publishedAtS >= PUBLISH_S) {
        publish(task, urgent);
      }
      noteIfLeft(task);
    }
  }

  @Override
  void publishNow(Task task) {
    publish(task, true);
  }

  private void publish(Task task, boolean hurry) {
    List<Entry> news = task.takeNews();
    task.logbooks.forEach(logbook -> logbook.add(news, List.of(task), hurry));
    task.publishedAtS = clock.nowS();
    task.published();
  }
}
