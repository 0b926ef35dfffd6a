package org.cellrig.scheduler.internal.journal;

import org.cellrig.drivers.Reading;

/**
 * Counts a channel's net charge on every reading. It follows the instrument's counter where the
 * currents seen and commanded can explain it, and integrates otherwise, but never across a gap.
 */
public final class ChargeMeter {
  private static final double SLACK = 0.05;

  /** The most by which an instrument's count is taken to trail the present. */
  private static final double LONGEST_LAG_S = 5;

  /** The throughput, as a share of capacity, over which counter and current are compared. */
  private static final double AUDIT_SHARE = 0.1;

  /** What is saved, to go on from after a restart. */
  public static final class State {
    double netAh;
    double throughputAh;
    double counterAh = Double.NaN;
    boolean counterDistrusted;

    // Since the counter last moved. A coarse or frozen counter is made up for when it next does.
    double integratedAh;
    double elapsedS;
    double lowestA;
    double highestA;
    boolean blind;

    /** What the counter has lately fallen behind the current, and may still catch up on. */
    double lagAh;

    double auditedAh;
    double auditErrorAh;
  }

  private final State state;
  private final double capacityAh;
  private final Outbox outbox;
  private boolean bridged;
  private double unexplainedAh;

  public ChargeMeter(State state, double capacityAh, Outbox outbox) {
    this.state = state;
    this.capacityAh = capacityAh;
    this.outbox = outbox;
  }

  public double netAh() {
    return state.netAh;
  }

  public double throughputAh() {
    return state.throughputAh;
  }

  /** Whether the instrument's counter vouched for the last interval. */
  public boolean bridged() {
    return bridged;
  }

  /** What the counter moved in the last interval, if no current known of can explain it. */
  public double unexplainedAh() {
    return unexplainedAh;
  }

  /** Says that this current has been commanded, and may flow unseen. */
  public void expect(double currentA) {
    state.lowestA = Math.min(state.lowestA, currentA);
    state.highestA = Math.max(state.highestA, currentA);
  }

  /** The size of the largest current that may have flowed since the counter last vouched. */
  public double largestA() {
    return Math.max(-state.lowestA, state.highestA);
  }

  /** Says that the circuit is known to be open, so that a gap from now on hides no current. */
  public void expectNone() {
    state.counterAh = Double.NaN;
    state.lowestA = 0;
    state.highestA = 0;
  }

  /** Says that the counter is another from now on, as on another channel. */
  public void forgetCounter() {
    state.counterAh = Double.NaN;
  }

  /**
   * Takes a reading whose reply came late. Nobody can tell when its count was true, so the current
   * is integrated, and the counter has its say at the next reading.
   */
  public double advanceLate(double intervalS, double meanA, Reading reading) {
    double movedAh = meanA * intervalS / 3600;
    expect(reading.currentA());
    state.integratedAh += movedAh;
    state.elapsedS += intervalS;
    bridged = false;
    unexplainedAh = 0;
    return count(movedAh);
  }

  /** Takes a reading, and returns the charge moved since the one before at this mean current. */
  public double advance(double intervalS, double meanA, Reading reading, boolean gap) {
    double movedAh = gap ? 0 : meanA * intervalS / 3600;
    expect(reading.currentA());
    if (gap) {
      expect(0);
      state.blind = true;
    }
    state.integratedAh += movedAh;
    state.elapsedS += intervalS;
    boolean restarted = gap && reading.counterAh() == 0;
    double countedAh =
        state.counterDistrusted || restarted ? Double.NaN : reading.counterAh() - state.counterAh;
    bridged = countedAh != 0 && explains(countedAh, intervalS);
    unexplainedAh = bridged || Double.isNaN(countedAh) ? 0 : countedAh;
    if (bridged) {
      movedAh += countedAh - state.integratedAh;
      double mostAh = Math.max(Math.abs(state.lagAh), largestA() * LONGEST_LAG_S / 3600);
      double lagAh = state.blind ? 0 : state.lagAh + state.integratedAh - countedAh;
      state.lagAh = Math.max(-mostAh, Math.min(mostAh, lagAh));
    } else if (countedAh != 0) {
      state.lagAh = 0;
    }
    if (countedAh != 0) {
      if (bridged && !state.blind) {
        audit(countedAh);
      }
      restartFrom(reading);
    }
    return count(movedAh);
  }

  private double count(double movedAh) {
    state.netAh += movedAh;
    state.throughputAh += Math.abs(movedAh);
    return movedAh;
  }

  private boolean explains(double countedAh, double intervalS) {
    // A counter may lag the reading by a sample, or by the instrument's own refresh time.
    double slackAh =
        largestA() * (SLACK * state.elapsedS + Math.max(1, state.blind ? 0 : intervalS)) / 3600;
    return countedAh >= state.lowestA * state.elapsedS / 3600 - slackAh + Math.min(0, state.lagAh)
        && countedAh <= state.highestA * state.elapsedS / 3600 + slackAh + Math.max(0, state.lagAh);
  }

  private void audit(double countedAh) {
    if (state.highestA - state.lowestA > SLACK * largestA()) {
      return;
    }
    state.auditedAh += Math.abs(state.integratedAh);
    state.auditErrorAh += Math.abs(countedAh) - Math.abs(state.integratedAh);
    if (state.auditedAh > AUDIT_SHARE * capacityAh) {
      if (Math.abs(state.auditErrorAh) > SLACK * state.auditedAh) {
        state.counterDistrusted = true;
        outbox.warn(
            "The instrument's charge counter disagrees with its current, and is no longer used.");
      }
      state.auditedAh = 0;
      state.auditErrorAh = 0;
    }
  }

  private void restartFrom(Reading reading) {
    state.counterAh = reading.counterAh();
    state.integratedAh = 0;
    state.elapsedS = 0;
    state.lowestA = reading.currentA();
    state.highestA = reading.currentA();
    state.blind = false;
  }
}
