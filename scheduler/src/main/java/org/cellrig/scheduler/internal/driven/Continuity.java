package org.cellrig.scheduler.internal.driven;

import org.cellrig.drivers.Reading;
import org.cellrig.scheduler.Words;
import org.cellrig.scheduler.internal.cell.CellParts;
import org.cellrig.scheduler.internal.journal.ChargeMeter;
import org.cellrig.scheduler.internal.journal.Outbox;
import org.cellrig.scheduler.internal.journal.Recorder;
import org.cellrig.scheduler.internal.safety.LimitWatch;
import org.jspecify.annotations.Nullable;

/** Joins each reading of a driven channel to the one before: the time, the charge, or a gap. */
final class Continuity {
  static final String NOT_RUNNING = "the program was not running";

  /** Three times the longest wait between readings: the process itself must have stalled. */
  private static final double STALL_S = 15;

  /** With current flowing unseen for longer than this, a test is no longer as it was written. */
  private static final double LONGEST_BLIND_S = 60;

  /** The share of capacity that may go uncounted in a test that is still to be used. */
  private static final double MOST_UNCOUNTED = 0.001;

  /** What is saved, to go on from after a restart. */
  public static final class State {
    double readAtS = Double.NaN;
    double voltageV = Double.NaN;
    double currentA = Double.NaN;
    double switchedAtS;
    @Nullable String outage;
  }

  private final State state;
  private final ChargeMeter meter;
  private final LimitWatch limits;
  private final Recorder recorder;
  private final Outbox outbox;
  private final double capacityAh;
  private double intervalS;
  private double beforeSwitchS;
  private double movedAh;
  private boolean gap;
  private @Nullable String spoils;
  private boolean broken;
  private boolean couldFlow;
  private boolean wasDown;
  private double stoppedAtS = Double.POSITIVE_INFINITY;

  Continuity(State state, CellParts parts, double capacityAh) {
    this.state = state;
    this.meter = parts.meter();
    this.limits = parts.limits();
    this.recorder = parts.recorder();
    this.outbox = parts.outbox();
    this.capacityAh = capacityAh;
  }

  /** Says that readings were missed. The first cause stands. */
  void outage(String cause) {
    state.outage = state.outage == null ? cause : state.outage;
  }

  /** Whether no reading has been missed since the last one. */
  boolean upToDate() {
    return state.outage == null;
  }

  /** Says that the next reading follows a gap, however little time the clock shows for it. */
  void breakOff() {
    broken = true;
  }

  /** Says when the old current was stopped ahead of a new set-point, as arming does. */
  void stopped(double atS) {
    stoppedAtS = Math.min(stoppedAtS, atS);
  }

  /** Says when a new set-point took effect; until then the old current flowed. */
  void switched(double atS) {
    state.switchedAtS = atS;
  }

  /**
   * Takes a reading.
   *
   * @param late whether its reply took much longer than usual
   * @param periodS the interval that was planned
   * @param noiseA the size of current that cannot be told from none
   */
  void join(double nowS, Reading reading, boolean late, double periodS, double noiseA) {
    intervalS = Double.isNaN(state.readAtS) ? 0 : nowS - state.readAtS;
    gap = intervalS > (broken ? 0 : state.outage == null ? STALL_S : 1.5 * periodS);
    broken = false;
    beforeSwitchS =
        gap || intervalS == 0
            ? 0
            : Math.min(intervalS, Math.max(0, state.switchedAtS - state.readAtS));
    double flowingA = Math.max(meter.largestA(), Math.abs(reading.currentA()));
    double meanA = reading.currentA();
    if (beforeSwitchS > 0) {
      double oldS = Math.min(beforeSwitchS, Math.max(0, stoppedAtS - state.readAtS));
      meanA += (state.currentA * oldS - meanA * beforeSwitchS) / intervalS;
    }
    stoppedAtS = Double.POSITIVE_INFINITY;
    movedAh =
        late && !gap
            ? meter.advanceLate(intervalS, meanA, reading)
            : meter.advance(intervalS, meanA, reading, gap);
    spoils = null;
    couldFlow = gap && flowingA > noiseA;
    wasDown = gap && NOT_RUNNING.equals(state.outage);
    if (gap) {
      noteGap(nowS, flowingA > noiseA ? flowingA : 0);
    }
    state.readAtS = nowS;
    state.voltageV = reading.voltageV();
    state.currentA = reading.currentA();
    state.outage = null;
  }

  private void noteGap(double nowS, double flowingA) {
    String cause = state.outage == null ? "the program was stalled" : state.outage;
    String span = "a gap of " + Words.duration(intervalS);
    if (flowingA == 0) {
      recorder.idleGap(state.readAtS, nowS, cause);
    } else {
      recorder.gap(state.readAtS, nowS, cause);
    }
    outbox.warn(
        "Recorded "
            + span
            + " ("
            + cause
            + "). "
            + (flowingA == 0
                ? "The cell was at rest."
                : meter.bridged()
                    ? "The instrument counted " + Words.quantity(movedAh, "Ah") + " meanwhile."
                    : "The charge moved meanwhile is not known, and is not counted."));
    double uncountedAh = meter.bridged() ? 0 : flowingA * intervalS / 3600;
    // A wall clock that was set back makes a gap look short, but the counter has run on.
    uncountedAh = Math.max(uncountedAh, Math.abs(meter.unexplainedAh()));
    limits.allowFor(uncountedAh);
    if (uncountedAh > MOST_UNCOUNTED * capacityAh
        || (flowingA > 0 && intervalS > LONGEST_BLIND_S)) {
      spoils = span + " while current could flow";
    }
  }

  double intervalS() {
    return intervalS;
  }

  /** How much of the last interval passed before the new set-point took effect. */
  double beforeSwitchS() {
    return beforeSwitchS;
  }

  double movedAh() {
    return movedAh;
  }

  boolean gap() {
    return gap;
  }

  /** Whether the last interval is a gap in which current could flow. */
  boolean couldFlow() {
    return couldFlow;
  }

  /** Whether it is one in which nothing fed the instrument's watchdog. */
  boolean wasDown() {
    return wasDown;
  }

  /** Why the last interval makes a test unfit for use, if it does. */
  @Nullable String spoils() {
    return spoils;
  }

  double readAtS() {
    return state.readAtS;
  }

  double voltageV() {
    return state.voltageV;
  }

  double currentA() {
    return state.currentA;
  }
}
