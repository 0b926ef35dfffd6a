package org.cellrig.service.internal.session;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.cellrig.service.internal.control.Ending;
import org.cellrig.service.internal.control.RunningBench;
import org.cellrig.store.Entry;
import org.jspecify.annotations.Nullable;

/** A campaign on a shared bench, with its latest events for the terminal that handed it over. */
final class HostedCampaign {
  private static final int MOST_EVENTS = 2000;

  final RunningBench.Handover handover;
  final CompletableFuture<Ending> ending = new CompletableFuture<>();
  volatile @Nullable CampaignSession session;

  /** When its own terminal interrupted it, if that did. */
  volatile @Nullable Instant interruptedAt;

  private final Deque<Entry.Event> events = new ArrayDeque<>();
  private long logged;

  HostedCampaign(RunningBench.Handover handover) {
    this.handover = handover;
  }

  synchronized void log(Entry.Event event) {
    events.add(event);
    logged++;
    if (events.size() > MOST_EVENTS) {
      events.remove();
    }
  }

  RunningBench.News news(long after) {
    // Asked first, so that an ending never comes without the last events.
    Ending ended = ending.getNow(null);
    CampaignSession running = session;
    synchronized (this) {
      List<Entry.Event> unseen =
          events.stream().skip(Math.max(0, events.size() - (logged - after))).toList();
      return new RunningBench.News(
          unseen, logged, running == null ? List.of() : running.cells().cells(), ended);
    }
  }
}
