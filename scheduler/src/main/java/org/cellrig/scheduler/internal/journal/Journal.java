package org.cellrig.scheduler.internal.journal;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import org.cellrig.scheduler.Follower;
import org.cellrig.scheduler.Words;
import org.cellrig.store.Entry;
import org.cellrig.store.StoreException;

/**
 * Gathers what the lanes publish, and commits it in groups. Publishing never waits for the disk.
 * What is published together commits together, and what fails to commit is kept and tried again.
 */
public final class Journal {
  private static final long GROUP_MS = 500;
  private static final long SHORTEST_GROUP_MS = 50;

  /**
   * Cells rest once what they have logged has waited this long for a commit, whatever the cause.
   */
  private static final double STALLED_S = 30;

  private static final int MOST_REFUSED_AT_ONCE = 20;
  private static final int MOST_REFUSALS_NAMED = 10;

  private final Consumer<List<Entry>> store;
  private final Consumer<Entry.Event> log;
  private final Object committing = new Object();
  private final List<Entry> facts = new ArrayList<>();
  private final Map<String, Entry> latest = new LinkedHashMap<>();
  private final List<Entry.Event> untold = new ArrayList<>();
  private boolean hurried;
  private long commitsBegun;
  private volatile long lastGoodCommit;
  private volatile List<Follower> followers = List.of();
  private volatile boolean failing;
  private final DoubleSupplier monotonicS;
  private double waitingSinceS = Double.NaN;
  private int refusals;
  private double checkedAtS = Double.NaN;
  private volatile Consumer<Throwable> onFailure = failure -> {};

  public Journal(
      Consumer<List<Entry>> store, Consumer<Entry.Event> log, DoubleSupplier monotonicS) {
    this.monotonicS = monotonicS;
    this.store = store;
    this.log = log;
  }

  public void followedBy(List<Follower> trailing) {
    followers = List.copyOf(trailing);
  }

  /** Has this told of each failed commit and each refused entry, on the committing thread. */
  public void onFailure(Consumer<Throwable> listener) {
    onFailure = listener;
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
    waitingSinceS = Double.isNaN(waitingSinceS) ? monotonicS.getAsDouble() : waitingSinceS;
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

  /** The number of the last commit that worked. */
  public long lastGoodCommit() {
    return lastGoodCommit;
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
    return commitTo(store);
  }

  /** The same into another store, such as a rescued copy of the study. */
  public boolean commitTo(Consumer<List<Entry>> target) {
    synchronized (committing) {
      for (int refused = 0; ; refused++) {
        try {
          commitOnce(target);
          if (target.equals(store)) {
            recover();
          }
          followers.forEach(Follower::wake);
          return true;
        } catch (RuntimeException | VirtualMachineError | LinkageError e) {
          Entry entry =
              e instanceof StoreException failure ? failure.refusedEntry().orElse(null) : null;
          boolean again =
              entry != null
                  && setAside(entry, String.valueOf(e.getMessage()))
                  && refused < MOST_REFUSED_AT_ONCE;
          if (!again) {
            fail(Objects.requireNonNullElse(e.getMessage(), e.toString()));
          }
          onFailure.accept(e);
          if (!again) {
            return false;
          }
        }
      }
    }
  }

  /** Nothing leaves the journal until it is stored, so no failure at any point can lose it. */
  private void commitOnce(Consumer<List<Entry>> target) {
    List<Entry> batch;
    Map<String, Entry> states;
    long commit;
    double beganS;
    synchronized (this) {
      commit = ++commitsBegun;
      batch = new ArrayList<>(facts);
      states = new LinkedHashMap<>(latest);
      beganS = monotonicS.getAsDouble();
      hurried = false;
    }
    int factCount = batch.size();
    batch.addAll(states.values());
    if (!batch.isEmpty()) {
      target.accept(batch);
    }
    synchronized (this) {
      facts.subList(0, factCount).clear();
      states.forEach(latest::remove);
      waitingSinceS = facts.isEmpty() && latest.isEmpty() ? Double.NaN : beganS;
    }
    lastGoodCommit = commit;
  }

  /** One entry that can never be stored must not keep all the others out. */
  @SuppressWarnings("ReferenceEquality")
  private synchronized boolean setAside(Entry entry, String cause) {
    boolean found =
        facts.removeIf(fact -> fact == entry) || latest.values().removeIf(state -> state == entry);
    if (found && ++refusals <= MOST_REFUSALS_NAMED) {
      note(
          Entry.Level.ALARM,
          "The database refuses an entry, which is left out"
              + (refusals == MOST_REFUSALS_NAMED ? ", as are any more" : "")
              + ": "
              + cause);
    }
    return found;
  }

  /** Commits group after group, until its thread is interrupted. */
  public void keepCommitting() {
    try {
      while (true) {
        awaitGroup();
        Thread.sleep(survivingCommit() ? SHORTEST_GROUP_MS : GROUP_MS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private boolean survivingCommit() {
    try {
      return commit();
    } catch (RuntimeException | VirtualMachineError e) {
      // Even saying so has failed. The age of what waits will hold the cells.
      return false;
    }
  }

  /** Treats a commit that hangs, or a committing thread that has died, like a failed commit. */
  public synchronized void checkForStall() {
    double nowS = monotonicS.getAsDouble();
    // If this caller was stalled too, it was the whole process, and the disk has had no chance yet.
    waitingSinceS += nowS - checkedAtS > STALLED_S / 2 ? nowS - checkedAtS : 0;
    checkedAtS = nowS;
    if (nowS - waitingSinceS > STALLED_S) {
      fail("nothing has been committed for " + Words.duration(nowS - waitingSinceS));
    }
  }

  private synchronized void awaitGroup() throws InterruptedException {
    long untilNanos = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(GROUP_MS);
    while (!hurried && untilNanos - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, untilNanos - System.nanoTime());
    }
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
