package org.cellrig.scheduler.internal.journal;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.cellrig.scheduler.Words;
import org.jspecify.annotations.Nullable;

/** Follows the computer's monotonic clock, and adds the time for which it was suspended. */
public final class RealClock implements BenchClock {
  /** Time servers correct a clock by less than this. */
  static final double JUMP_S = 5;

  private final ComputerTime computer;
  private volatile double originS;
  private volatile double wallAheadS;
  private volatile @Nullable String lastJump;
  private double suspendedS;

  public RealClock(ComputerTime computer, double startS) {
    this.computer = computer;
    originS = computer.monotonicS() - startS;
    wallAheadS = wallAheadS();
    suspendedS = computer.suspendedS();
  }

  @Override
  public double nowS() {
    // Asked here, so that the very first reading after a suspend already follows a gap.
    if (Math.abs(wallAheadS() - wallAheadS) > JUMP_S) {
      explainJump();
    }
    return computer.monotonicS() - originS;
  }

  @Override
  public Instant stamp() {
    return Instant.ofEpochMilli(computer.wallMillis());
  }

  @Override
  public ComputerTime computer() {
    return computer;
  }

  @Override
  public @Nullable String lastJump() {
    return lastJump;
  }

  private double wallAheadS() {
    return computer.wallMillis() / 1000.0 - computer.monotonicS();
  }

  private synchronized void explainJump() {
    double jumpS = wallAheadS() - wallAheadS;
    if (Math.abs(jumpS) <= JUMP_S) {
      return;
    }
    double sleptS = computer.suspendedS() - suspendedS;
    String at = " at " + stamp().truncatedTo(ChronoUnit.SECONDS) + ". ";
    if (sleptS > 1) {
      suspendedS += sleptS;
      originS -= sleptS;
      lastJump =
          "The computer's clock shows that it was suspended for "
              + Words.duration(sleptS)
              + ", and woke"
              + at
              + "Turn its sleep mode off.";
    } else {
      lastJump =
          "The computer's clock was set "
              + (jumpS > 0 ? "forward" : "back")
              + " by "
              + Words.duration(Math.abs(jumpS))
              + at
              + "The times of samples are not affected.";
    }
    wallAheadS += jumpS;
  }
}
