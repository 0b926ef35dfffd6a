package org.cellrig.scheduler.telemetry;

import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.cellrig.store.Entry;

/** Alarms that could not be stored, and so cannot wait for a cursor to reach them. */
final class UnstoredAlarms {
  private static final int MOST = 1000;

  private final Deque<Entry.Event> waiting = new ArrayDeque<>();
  private final Deque<Entry.Event> sent = new ArrayDeque<>();

  synchronized void add(Entry.Event alarm) {
    if (waiting.size() < MOST) {
      // As the database would give it back.
      waiting.add(
          new Entry.Event(
              alarm.at().truncatedTo(ChronoUnit.MILLIS),
              alarm.cell(),
              alarm.level(),
              alarm.message()));
    }
  }

  synchronized List<Entry.Event> waiting() {
    return List.copyOf(waiting);
  }

  synchronized void markSent(Entry.Event alarm) {
    waiting.remove(alarm);
    sent.add(alarm);
    if (sent.size() > MOST) {
      sent.remove();
    }
  }

  /** Whether an alarm that has been stored after all was handed over directly before. */
  synchronized boolean knows(Entry.Event stored) {
    return sent.contains(stored) || waiting.contains(stored);
  }
}
