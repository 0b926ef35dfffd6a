package org.cellrig.scheduler.internal.journal;

import java.util.function.LongSupplier;
import org.cellrig.drivers.Reading;
import org.cellrig.estimation.Sample;
import org.cellrig.labconfig.Campaign;
import org.cellrig.store.Entry;
import org.jspecify.annotations.Nullable;

/** Writes one cell's recordings: their steps, their gaps, and the readings worth keeping. */
public final class Recorder {
  /** Readings come a little early or late, and one that is this early still counts as on time. */
  private static final double JITTER_S = 0.02;

  /** What is saved, to go on from after a restart. */
  public static final class State {
    long recording;
    double originS;
    double originAh;
    long nextSeq;
    int step;
    @Nullable String instruction;
    double stepStartAh;
    boolean stepIsNew;
    boolean afterGap;
    boolean idleInGap;
    double loggedS;
    double loggedV;
    double loggedA;
  }

  private final State state;
  private final String cell;
  private Campaign.Logging logging;
  private final ChargeMeter meter;
  private final LongSupplier recordingIds;
  private final Outbox outbox;

  public Recorder(
      State state,
      String cell,
      Campaign.Logging logging,
      ChargeMeter meter,
      LongSupplier recordingIds,
      Outbox outbox) {
    this.state = state;
    this.cell = cell;
    this.logging = logging;
    this.meter = meter;
    this.recordingIds = recordingIds;
    this.outbox = outbox;
  }

  /** The open recording's id, or 0. */
  public long recording() {
    return state.recording;
  }

  /** The open step's instruction, or null between steps. */
  public @Nullable String instruction() {
    return state.instruction;
  }

  public double stepChargeAh() {
    return meter.netAh() - state.stepStartAh;
  }

  public void startRecording(
      double nowS, double benchTimeS, String name, @Nullable Integer checkup, double temperatureC) {
    state.recording = recordingIds.getAsLong();
    state.originS = nowS;
    state.originAh = meter.netAh();
    state.nextSeq = 0;
    state.step = 0;
    state.afterGap = false;
    outbox.add(
        new Entry.RecordingStarted(state.recording, cell, name, checkup, temperatureC, benchTimeS));
  }

  public void endRecording(@Nullable String spoiled) {
    if (state.recording != 0) {
      outbox.add(new Entry.RecordingEnded(state.recording, spoiled));
      state.recording = 0;
    }
  }

  public void startStep(double nowS, int cycle, String instruction) {
    state.instruction = instruction;
    state.stepStartAh = meter.netAh();
    state.stepIsNew = true;
    outbox.add(
        new Entry.StepStarted(
            state.recording,
            ++state.step,
            cycle,
            instruction,
            nowS - state.originS,
            state.nextSeq));
  }

  public void endStep(double nowS, String reason) {
    if (state.instruction != null) {
      outbox.add(
          new Entry.StepEnded(
              state.recording, state.step, nowS - state.originS, stepChargeAh(), reason));
      state.instruction = null;
    }
  }

  public void gap(double startS, double endS, String cause) {
    if (state.recording != 0) {
      double fromS = Math.max(0, startS - state.originS);
      outbox.add(new Entry.Gap(state.recording, fromS, endS - state.originS, cause));
      state.afterGap = true;
      state.idleInGap = false;
    }
  }

  /** The same for a gap in which no current could flow, so that the count of charge holds. */
  public void idleGap(double startS, double endS, String cause) {
    boolean idle = !state.afterGap || state.idleInGap;
    gap(startS, endS, cause);
    state.idleInGap = idle;
  }

  /** Whether this much time has passed since the last logged reading. */
  public boolean due(double nowS, double intervalS) {
    return state.stepIsNew || state.afterGap || nowS - state.loggedS >= intervalS - JITTER_S;
  }

  /** Whether the campaign's thinning keeps this reading. */
  public boolean worthKeeping(double nowS, Reading reading) {
    return due(nowS, logging.intervalS())
        || Math.abs(reading.voltageV() - state.loggedV) >= logging.voltageChangeV()
        || Math.abs(reading.currentA() - state.loggedA) >= logging.currentChangeA();
  }

  public void log(double nowS, Reading reading, double temperatureC, double chamberC) {
    if (state.instruction == null) {
      return;
    }
    // A count that stood still over a gap would claim that no charge moved.
    double countAh =
        state.afterGap && !state.idleInGap && !meter.bridged()
            ? Double.NaN
            : meter.netAh() - state.originAh;
    Sample sample =
        new Sample(
            nowS - state.originS,
            reading.voltageV(),
            reading.currentA(),
            temperatureC,
            chamberC,
            countAh,
            state.step,
            state.afterGap);
    outbox.add(new Entry.SampleLogged(state.recording, state.nextSeq++, sample));
    state.stepIsNew = false;
    state.afterGap = false;
    state.loggedS = nowS;
    state.loggedV = reading.voltageV();
    state.loggedA = reading.currentA();
  }

  /** Thins the readings by these settings from now on. */
  public void use(Campaign.Logging changed) {
    logging = changed;
  }
}
