package org.cellrig.scheduler.internal.journal;

import java.time.Instant;
import org.cellrig.scheduler.Words;
import org.jspecify.annotations.Nullable;

/** Seconds on a bench, or since a campaign began. It never runs backwards. */
public interface BenchClock {
  double nowS();

  /** The time to write beside an event. */
  Instant stamp();

  ComputerTime computer();

  default boolean virtual() {
    return false;
  }

  /** How far this campaign's clock is ahead of its bench's. */
  default double aheadS() {
    return 0;
  }

  /** The last thing that has happened to the computer's clock. Each jump gives a new string. */
  default @Nullable String lastJump() {
    return null;
  }

  /** The clock as it is now, to go on from in another process. */
  default Saved saved() {
    ComputerTime time = computer();
    return new Saved(nowS(), time.wallMillis(), time.monotonicS(), time.computer());
  }

  /** A campaign's own time on a bench that was there before it. */
  record Offset(BenchClock bench, double aheadS, Instant began) implements BenchClock {
    @Override
    public double nowS() {
      return bench.nowS() + aheadS;
    }

    @Override
    public Instant stamp() {
      return virtual() ? began.plusMillis(Math.round(nowS() * 1000)) : bench.stamp();
    }

    @Override
    public ComputerTime computer() {
      return bench.computer();
    }

    @Override
    public boolean virtual() {
      return bench.virtual();
    }

    @Override
    public @Nullable String lastJump() {
      return bench.lastJump();
    }
  }

  /** Stands still until it is moved on. */
  final class Virtual implements BenchClock {
    private final Instant began;
    private volatile double nowS;

    public Virtual(Instant began, double nowS) {
      this.began = began;
      this.nowS = nowS;
    }

    public void advanceTo(double timeS) {
      if (timeS > nowS) {
        nowS = timeS;
      }
    }

    @Override
    public double nowS() {
      return nowS;
    }

    @Override
    public Instant stamp() {
      return began.plusMillis(Math.round(nowS * 1000));
    }

    @Override
    public ComputerTime computer() {
      return ComputerTime.SYSTEM;
    }

    @Override
    public boolean virtual() {
      return true;
    }
  }

  /** The clock as last saved, with the computer's own clocks at that moment. */
  record Saved(double benchTimeS, long wallMillis, double monotonicS, @Nullable String computer) {
    public static final String KEY = "clock";

    /** The bench time now. */
    public double resumedAtS(ComputerTime now) {
      return benchTimeS + Math.max(byWallS(now), atLeastS(now));
    }

    /** What is wrong with the wall clock, if it cannot be right. */
    public @Nullable String doubt(ComputerTime now) {
      double backS = atLeastS(now) - byWallS(now);
      return backS <= RealClock.JUMP_S
          ? null
          : "The computer's clock has been set back by at least "
              + Words.duration(backS)
              + " since the last run. The gap may have been longer than it is recorded.";
    }

    private double byWallS(ComputerTime now) {
      return (now.wallMillis() - wallMillis) / 1000.0;
    }

    /** It holds after a reboot too: the outage was then longer than the new uptime. */
    private double atLeastS(ComputerTime now) {
      boolean comparable = !now.computer().isEmpty() && now.computer().equals(computer);
      return comparable ? Math.max(0, now.monotonicS() - monotonicS) : 0;
    }
  }
}
