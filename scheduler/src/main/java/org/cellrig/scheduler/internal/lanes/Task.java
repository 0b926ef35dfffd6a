package org.cellrig.scheduler.internal.lanes;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.cellrig.scheduler.internal.journal.BenchClock;
import org.cellrig.scheduler.internal.journal.Outbox;
import org.cellrig.store.Entry;

/** Work on one link that comes due again and again. Only its lane's thread touches it. */
public abstract class Task {
  /** The due time of a task with nothing more to do. */
  public static final double NEVER = Double.POSITIVE_INFINITY;

  /** Watchdogs are fed by reading, so no channel is left unread for longer. */
  public static final double LONGEST_PERIOD_S = 5;

  public final Link link;
  public final Outbox outbox;
  public final BenchClock clock;

  /** On its own clock. */
  public double dueS;

  double publishedAtS = Double.NEGATIVE_INFINITY;

  /** Breaks ties between due times, so that a virtual run is the same every time. */
  long rank;

  /** A cell has one. A chamber has that of each campaign which uses it. */
  final List<Logbook> logbooks = new CopyOnWriteArrayList<>();

  boolean leaving;
  volatile boolean left;

  protected Task(Link link, Outbox outbox, BenchClock clock) {
    this.link = link;
    this.outbox = outbox;
    this.clock = clock;
  }

  /** Does what is due, and sets {@link #dueS}. */
  public abstract void tick();

  /** Begins to make its instrument safe; it is done when due {@link #NEVER}. */
  public abstract void leave();

  /**
   * Puts its present state and status in the map, each under a key that it keeps.
   *
   * @param campaign the clock of the campaign that will store them
   */
  public abstract void save(Map<String, Entry> latest, BenchClock campaign);

  /** Whether others act on what it sees, so that it goes first among those due together. */
  public boolean goesFirst() {
    return false;
  }

  /** Whether it cannot go on until what it has to say is published. */
  public boolean awaitsPublishing() {
    return false;
  }

  /** Whether it is a cell that needs the run no longer. */
  public boolean atRest() {
    return false;
  }

  /** Takes the news that all it had to say is with the journal. */
  public void published() {}

  /** Takes the news that its own code has failed. */
  public void failed(RuntimeException failure) {
    outbox.alarm("Internal error: " + failure);
    dueS = clock.nowS() + LONGEST_PERIOD_S;
  }

  /** Whether it has been told to leave. */
  public final boolean leaving() {
    return leaving;
  }

  /** Whether it has left its instrument safe, and published that. Any thread may ask. */
  public final boolean hasLeft() {
    return left;
  }

  final double dueOnBenchS() {
    return dueS - clock.aheadS();
  }

  final List<Entry> takeNews() {
    List<Entry> news = new ArrayList<>(outbox.size());
    outbox.moveTo(news);
    return news;
  }

  public static void saveState(Map<String, Entry> latest, String key, String state) {
    latest.put(key, new Entry.StateSaved(key, state));
  }
}
