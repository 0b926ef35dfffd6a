package org.cellrig.scheduler.telemetry;

import java.time.Instant;
import java.util.List;
import org.cellrig.store.Entry;
import org.cellrig.store.StoreException;
import org.cellrig.store.Study;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Paces the tries to reach a destination, and logs once that it is gone and once that it is back.
 */
final class Outage {
  private static final Logger LOG = LoggerFactory.getLogger(Outage.class);
  private static final long LONGEST_WAIT_MS = 15_000;
  private static final int LAST_TRIES = 3;

  private final Study study;
  private final String destination;
  private final Stopwatch sinceTry = new Stopwatch();
  private final long longestWaitMs;
  private long waitMs;
  private int lastTries;

  Outage(Study study, String destination) {
    this(study, destination, LONGEST_WAIT_MS);
  }

  Outage(Study study, String destination, long longestWaitMs) {
    this.longestWaitMs = longestWaitMs;
    this.study = study;
    this.destination = destination;
  }

  /** Whether to try now. The end of a run does not sit out the back-off. */
  boolean mayTry(boolean last) {
    return last || sinceTry.passed(waitMs);
  }

  /** Notes a failure, and says whether to try again at once. */
  boolean failed(String why, boolean last) {
    if (waitMs == 0) {
      log(
          Entry.Level.WARNING,
          destination + " cannot be reached; nothing is lost meanwhile. " + why);
    }
    waitMs = Math.min(longestWaitMs, 2 * waitMs + 250);
    sinceTry.restart();
    if (!last) {
      return false;
    }
    if (++lastTries == LAST_TRIES) {
      LOG.warn("{} has not had everything. To send the rest, run the campaign again.", destination);
      return false;
    }
    return Stopwatch.pause(500);
  }

  /** Puts the next try off, after a failure that trying again would make worse. */
  void waitAtLeast(long ms) {
    waitMs = Math.max(waitMs, ms);
  }

  /** Notes a success, and says whether that ends an outage. */
  boolean over() {
    boolean wasOut = waitMs > 0;
    if (wasOut) {
      waitMs = 0;
      log(Entry.Level.INFO, destination + " is back.");
    }
    return wasOut;
  }

  /** The run prints only its own events, so a warning also goes to the terminal from here. */
  void log(Entry.Level level, String message) {
    if (level != Entry.Level.INFO) {
      LOG.warn(message);
    }
    tryToStore(study, new Entry.Event(Instant.now(), null, level, message));
  }

  /** A full disk is just when alarms must get out, so it must not stop their sender. */
  static boolean tryToStore(Study study, Entry entry) {
    try {
      study.commit(List.of(entry));
      return true;
    } catch (StoreException e) {
      LOG.debug("not stored: {}", entry, e);
      return false;
    }
  }
}
