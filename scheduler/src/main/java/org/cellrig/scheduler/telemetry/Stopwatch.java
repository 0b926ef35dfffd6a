package org.cellrig.scheduler.telemetry;

import java.util.concurrent.TimeUnit;

/** Time since something last happened, on the monotonic clock. At first, that is for ever. */
final class Stopwatch {
  private boolean started;
  private long startNs;

  void restart() {
    started = true;
    startNs = System.nanoTime();
  }

  void expire() {
    started = false;
  }

  boolean passed(long ms) {
    return !started || System.nanoTime() - startNs >= TimeUnit.MILLISECONDS.toNanos(ms);
  }

  /** Restarts, and says so, if this long has passed. */
  boolean lap(long ms) {
    boolean passed = passed(ms);
    if (passed) {
      restart();
    }
    return passed;
  }

  /** Sleeps, and returns false if interrupted. */
  static boolean pause(long ms) {
    try {
      Thread.sleep(ms);
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
