package org.cellrig.scheduler.internal.lanes;

import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.cellrig.scheduler.internal.journal.BenchClock;

/** Runs a simulated bench, moving its clock from one due time to the next. */
public final class VirtualLane extends SingleLane {
  private static final int TICKS_PER_LOOK = 256;
  private static final int MOST_HELD = 20_000;
  private static final int MOST_BACKLOG = 60_000;
  private static final long PUBLISH_NANOS = TimeUnit.MILLISECONDS.toNanos(400);

  private final BenchClock.Virtual clock;
  private final double speed;
  private long publishedNanos = System.nanoTime();
  private double pace = Double.NaN;
  private long pacedFromNanos;
  private double pacedFromS;

  private VirtualLane(BenchClock.Virtual clock, double speed) {
    this.clock = clock;
    this.speed = speed;
  }

  /** Runs at {@code speed} times the real rate, which may be infinite. */
  public static VirtualLane start(
      BenchClock.Virtual clock, double speed, Consumer<Throwable> onFailure) {
    VirtualLane lane = new VirtualLane(clock, speed);
    lane.start(lane::turn, onFailure);
    return lane;
  }

  private void turn() {
    if (System.nanoTime() - publishedNanos >= PUBLISH_NANOS
        || logbooks.stream().anyMatch(logbook -> logbook.held() >= MOST_HELD)) {
      publish();
      publishedNanos = System.nanoTime();
    }
    double waitS = waitS();
    if (serveInbox(Math.min(waitS, 0.1))) {
      logbooks.forEach(logbook -> logbook.campaign.leaveIfAllRest());
    } else if (waitS <= 0) {
      int ticks = pace == Double.POSITIVE_INFINITY ? TICKS_PER_LOOK : 1;
      for (int tick = 0; tick < ticks && nextDueS() != Task.NEVER; tick++) {
        advance();
      }
    }
  }

  private void advance() {
    for (int index = 0; index < logbooks.size(); index++) {
      logbooks.get(index).campaign.catchUp();
    }
    clock.advanceTo(nextDueS());
    Task task = step();
    if (task.atRest()) {
      task.logbooks.forEach(logbook -> logbook.campaign.leaveIfAllRest());
    }
  }

  /** How long, in real time, until the next task may run. */
  private double waitS() {
    if (nextDueS() == Task.NEVER) {
      pace = Double.NaN;
      return Task.NEVER;
    }
    boolean failing = logbooks.stream().anyMatch(logbook -> logbook.journal.failing());
    // While nothing can happen but by a person's hand, racing ahead would only fill the disk.
    boolean idle = failing || logbooks.stream().allMatch(logbook -> logbook.campaign.idle());
    double wanted = idle ? Math.min(speed, 1) : speed;
    if (wanted != pace) {
      pace = wanted;
      pacedFromNanos = System.nanoTime();
      pacedFromS = clock.nowS();
    }
    if (!failing
        && logbooks.stream().anyMatch(logbook -> logbook.journal.backlog() > MOST_BACKLOG)) {
      return 0.005;
    }
    return nextDueS() <= clock.nowS()
        ? 0
        : (nextDueS() - pacedFromS) / pace - (System.nanoTime() - pacedFromNanos) * 1e-9;
  }
}
