package org.cellrig.scheduler.internal.journal;

import java.time.Duration;
import java.time.Instant;

/** Seconds since the campaign began. It never runs backwards, whatever the wall clock does. */
public interface BenchClock {
  double nowS();

  /** The time to write beside an event. */
  Instant stamp();

  /** The wall time, which may jump. */
  default Instant wall() {
    return Instant.now();
  }

  /** Follows the machine's monotonic clock from a given bench time on. */
  final class Real implements BenchClock {
    private final double startS;
    private final long startNanos = System.nanoTime();

    public Real(double startS) {
      this.startS = startS;
    }

    @Override
    public double nowS() {
      return startS + (System.nanoTime() - startNanos) * 1e-9;
    }

    @Override
    public Instant stamp() {
      return Instant.now();
    }
  }

  /** Stands still until it is moved on. */
  final class Virtual implements BenchClock {
    private final Instant began;
    private double nowS;

    public Virtual(Instant began, double nowS) {
      this.began = began;
      this.nowS = nowS;
    }

    public void advanceTo(double timeS) {
      nowS = Math.max(nowS, timeS);
    }

    @Override
    public double nowS() {
      return nowS;
    }

    @Override
    public Instant stamp() {
      return began.plus(Duration.ofMillis(Math.round(nowS * 1000)));
    }
  }

  /** The clock as last saved, with the wall time at which that was. */
  record Saved(double benchTimeS, long wallMillis) {
    public static final String KEY = "clock";

    /** The bench time now. Only the wall clock can tell how long the program was down. */
    public double resumedAtS(Instant now) {
      return benchTimeS + Math.max(0, now.toEpochMilli() - wallMillis) / 1000.0;
    }
  }
}
