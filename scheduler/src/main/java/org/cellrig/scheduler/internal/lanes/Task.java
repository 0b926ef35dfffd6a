package org.cellrig.scheduler.internal.lanes;

import java.util.Map;
import org.cellrig.scheduler.internal.driven.CellMachine;
import org.cellrig.scheduler.internal.journal.BenchClock;
import org.cellrig.scheduler.internal.journal.Outbox;
import org.cellrig.store.Entry;

/** Work on one link that comes due again and again. Only its lane's thread touches it. */
public abstract class Task {
  /** The due time of a task with nothing more to do. */
  public static final double NEVER = Double.POSITIVE_INFINITY;

  public final Link link;
  public final Outbox outbox;
  public final BenchClock clock;
  public double dueS;
  public double publishedAtS = Double.NEGATIVE_INFINITY;

  /** Breaks ties between due times, so that a virtual run is the same every time. */
  public int rank;

  public Task(Link link, Outbox outbox, BenchClock clock) {
    this.link = link;
    this.outbox = outbox;
    this.clock = clock;
  }

  /** Does what is due, and sets {@link #dueS}. */
  public abstract void tick();

  /**
   * Begins to make its instrument safe for the program to end; it is done when due {@link #NEVER}.
   */
  public abstract void leave();

  /** Puts its present state and status in the map, each under a key that it keeps. */
  public abstract void save(Map<String, Entry> latest);

  /** Takes the news that all it had to say is with the journal. */
  public void published() {}

  /** Takes the news that its own code has failed. */
  public void failed(RuntimeException failure) {
    outbox.alarm("Internal error: " + failure);
    dueS = clock.nowS() + CellMachine.LONGEST_PERIOD_S;
  }

  public static void saveState(Map<String, Entry> latest, String key, String state) {
    latest.put(key, new Entry.StateSaved(key, state));
  }
}
