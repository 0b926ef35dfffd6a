package org.cellrig.service.internal.dashboard;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** The pages that are watching, so that each can be given the last state before the server goes. */
final class OpenPages {
  /** A page asks every second. One that has not for this long has been closed. */
  private static final long GONE_NANOS = TimeUnit.SECONDS.toNanos(6);

  private final Map<String, Long> lastAsked = new HashMap<>();
  private boolean closing;

  synchronized boolean closing() {
    return closing;
  }

  /** Notes that a page has had an answer, which may be the last that there will be. */
  synchronized void answered(String page, boolean last) {
    long now = System.nanoTime();
    lastAsked.values().removeIf(then -> now - then > GONE_NANOS);
    if (last) {
      lastAsked.remove(page);
      notifyAll();
    } else {
      lastAsked.put(page, now);
    }
  }

  /** Waits until every open page has had the last state, or can be taken for closed. */
  synchronized void awaitLastAnswers() throws InterruptedException {
    closing = true;
    while (true) {
      long now = System.nanoTime();
      long waitNanos =
          lastAsked.values().stream().mapToLong(then -> then + GONE_NANOS - now).max().orElse(0);
      if (waitNanos <= 0) {
        return;
      }
      TimeUnit.NANOSECONDS.timedWait(this, waitNanos);
    }
  }
}
