package org.cellrig.scheduler.internal.journal;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.cellrig.scheduler.Follower;
import org.cellrig.store.Entry;

/**
 * Gathers what the lanes publish, and commits it in groups. Publishing never waits for the disk.
 * What is published together commits together, and what fails to commit is kept and tried again.
 */
public final class Journal {
  private static final long GROUP_MS = 500;
  private static final long SHORTEST_GROUP_MS = 50;
  private static final long STALLED_NANOS = TimeUnit.SECONDS.toNanos(30);

  private final Consumer<List<Entry>> store;
  private final Consumer<Entry.Event> log;
  private final Object committing = new Object();
  private List<Entry> facts = new ArrayList<>();
  private Map<String, Entry> latest = new LinkedHashMap<>();
  private final List<Entry.Event> untold = new ArrayList<>();
  private boolean hurried;
  private long commitsBegun;
  private volatile long lastGoodCommit;
  private volatile List<Follower> followers = List.of();
  private volatile boolean failing;
  private volatile long commitBeganNanos;

  public Journal(Consumer<List<Entry>> store, Consumer<Entry.Event> log) {
    this.store = store;
    this.log = log;
  }

  public void followedBy(List<Follower> trailing) {
    followers = List.copyOf(trailing);
  }

  /** Whether samples cannot be stored at present. */
  public boolean failing() {
    return failing;
  }

  /**
   * Takes entries to commit in order, and states of which only the latest under each key matters.
   *
   * @param hurry whether to commit without waiting for a group to fill
   */
  public synchronized void add(List<Entry> entries, Map<String, Entry> states, boolean hurry) {
    facts.addAll(entries);
    latest.putAll(states);
    for (Entry entry : entries) {
      if (entry instanceof Entry.Event event) {
        untold.add(event);
        if (failing && event.level() == Entry.Level.ALARM) {
          followers.forEach(follower -> follower.unstored(event));
        }
      }
    }
    if (hurry) {
      hurried = true;
      notifyAll();
    }
  }

  /** The number of a commit that will hold all that has been added so far. */
  public synchronized long nextCommit() {
    return commitsBegun + 1;
  }

  /** Whether that commit, or a later one in its place, is on the disk. */
  public boolean committed(long commit) {
    return lastGoodCommit >= commit;
  }

  /** How many entries wait for the next commit. */
  public synchronized int backlog() {
    return facts.size();
  }

  /**
   * Passes new events to the log. A blocked terminal then stalls only the thread that calls this.
   */
  public void tell() {
    List<Entry.Event> events;
    synchronized (this) {
      events = List.copyOf(untold);
      untold.clear();
    }
    events.forEach(log);
  }

  /** Commits all that has been added so far, and says whether that worked. */
  public boolean commit() {
    synchronized (committing) {
      List<Entry> batch;
      Map<String, Entry> states;
      long commit;
      synchronized (this) {
        commit = ++commitsBegun;
        batch = facts;
        states = latest;
        facts = new ArrayList<>();
        latest = new LinkedHashMap<>();
        hurried = false;
      }
      int factCount = batch.size();
      batch.addAll(states.values());
      try {
        commitBeganNanos = System.nanoTime();
        if (!batch.isEmpty()) {
          store.accept(batch);
        }
      } catch (RuntimeException | VirtualMachineError | LinkageError e) {
        keep(batch.subList(0, factCount), states);
        fail(String.valueOf(e.getMessage()));
        return false;
      } finally {
        commitBeganNanos = 0;
      }
      lastGoodCommit = commit;
      recover();
      followers.forEach(Follower::wake);
      return true;
    }
  }

  /** Commits group after group, until its thread is interrupted. */
  public void keepCommitting() {
    try {
      while (true) {
        awaitGroup();
        Thread.sleep(commit() ? SHORTEST_GROUP_MS : GROUP_MS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Treats a commit that hangs, as on a lost network drive, like one that has failed. */
  public void checkForStall() {
    long beganNanos = commitBeganNanos;
    if (beganNanos != 0 && System.nanoTime() - beganNanos > STALLED_NANOS) {
      fail("a write to the database has not returned");
    }
  }

  private synchronized void awaitGroup() throws InterruptedException {
    long untilNanos = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(GROUP_MS);
    while (!hurried && untilNanos - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, untilNanos - System.nanoTime());
    }
  }

  private synchronized void keep(List<Entry> unsent, Map<String, Entry> states) {
    facts.addAll(0, unsent);
    states.putAll(latest);
    latest = states;
  }

  private synchronized void fail(String cause) {
    if (!failing) {
      failing = true;
      note(
          Entry.Level.ALARM,
          "Samples cannot be stored, so driven cells rest until they can: " + cause);
    }
  }

  private synchronized void recover() {
    if (failing) {
      failing = false;
      note(Entry.Level.INFO, "Samples are being stored again.");
    }
  }

  /** Logs an event of the bench as a whole. */
  public void note(Entry.Level level, String message) {
    add(List.of(new Entry.Event(Instant.now(), null, level, message)), Map.of(), true);
  }
}
