package org.cellrig.scheduler;

import java.util.Map;
import org.cellrig.store.Entry;

/** Work on one link that comes due again and again. Only its lane's thread touches it. */
abstract class Task {
  /** The due time of a task with nothing more to do. */
  static final double NEVER = Double.POSITIVE_INFINITY;

  final Link link;
  final Outbox outbox;
  final BenchClock clock;
  double dueS;
  double publishedAtS = Double.NEGATIVE_INFINITY;

  /** Breaks ties between due times, so that a virtual run is the same every time. */
  int rank;

  Task(Link link, Outbox outbox, BenchClock clock) {
    this.link = link;
    this.outbox = outbox;
    this.clock = clock;
  }

  /** Does what is due, and sets {@link #dueS}. */
  abstract void tick();

  /**
   * Begins to make its instrument safe for the program to end; it is done when due {@link #NEVER}.
   */
  abstract void leave();

  /** Puts its present state and status in the map, each under a key that it keeps. */
  abstract void save(Map<String, Entry> latest);

  /** Takes the news that all it had to say is with the journal. */
  void published() {}

  /** Takes the news that its own code has failed. */
  void failed(RuntimeException failure) {
    outbox.alarm("Internal error: " + failure);
    dueS = clock.nowS() + CellMachine.LONGEST_PERIOD_S;
  }

  static void saveState(Map<String, Entry> latest, String key, String state) {
    latest.put(key, new Entry.StateSaved(key, state));
  }
}
