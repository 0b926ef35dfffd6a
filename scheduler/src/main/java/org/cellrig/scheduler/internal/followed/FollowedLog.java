package org.cellrig.scheduler.internal.followed;

import org.cellrig.drivers.FollowedChannel;
import org.cellrig.drivers.Reading;
import org.cellrig.estimation.internal.cycles.CheckupRule;
import org.cellrig.labconfig.Campaign;
import org.cellrig.scheduler.Words;
import org.cellrig.scheduler.internal.cell.CellParts;
import org.cellrig.scheduler.internal.cell.CellProgress;
import org.cellrig.scheduler.internal.chamber.ChamberView;
import org.cellrig.scheduler.internal.journal.Recorder;
import org.cellrig.scheduler.internal.safety.Surroundings;
import org.cellrig.store.Entry;

/** Cuts a followed channel's rows into steps, cycles and checkups. It does no I/O. */
final class FollowedLog {
  private static final double GAP_S = 15;

  /** Rows are sparser than readings, so the last one of a step may be this short of a cut-off. */
  private static final double NEAR_CUT_OFF_V = 0.05;

  /** A discharge step that takes out this share of capacity ends a cycle even short of empty. */
  private static final double DEEP_DISCHARGE = 0.3;

  /** What is saved, to go on from after a restart. */
  public static final class State {
    double rowS = Double.NaN;
    double voltageV = Double.NaN;
    double currentA = Double.NaN;
    int step;
    int cycle;
    int direction;
    double soc = Double.NaN;
    boolean named;
    boolean discharged;

    // Which cut-off the cell last left (1 or -1), and how long it has been under way since.
    int leftCutOff;
    double underWayS;
    double slowestSweepS;
    double quickestSweepS = Double.POSITIVE_INFINITY;
  }

  private final State state;
  private final String cell;

  private final CellParts parts;
  private final Recorder recorder;

  FollowedLog(State state, String cell, CellParts parts) {
    this.state = state;
    this.cell = cell;

    this.parts = parts;
    this.recorder = parts.recorder();
  }

  private Campaign plan() {
    return parts.progress().plan();
  }

  private boolean bySchedule() {
    Campaign.FollowedCheckups named = plan().followedCheckups();
    return !named.steps().isEmpty() || !named.cycles().isEmpty();
  }

  /** Whether this row belongs to another recording than the open one. */
  boolean endsRecording(FollowedChannel.Row row) {
    if (recorder.recording() == 0) {
      return false;
    }
    return row.testTimeS() < state.rowS
        || named(row) != state.named
        || (!state.named && startsCycle(row));
  }

  /** Logs a row that fell at this bench time. */
  void take(FollowedChannel.Row row, double benchTimeS, Surroundings around, double chamberC) {
    Reading reading = row.reading();
    double rowS = row.testTimeS();
    double intervalS = rowS >= state.rowS ? rowS - state.rowS : 0;
    boolean gap =
        !row.complete() && intervalS > Math.max(GAP_S, 3 * plan().logging().samplePeriodS());
    int direction = directionOf(reading);
    boolean newStep =
        recorder.instruction() == null
            || row.step() != state.step
            || row.cycle() != state.cycle
            || (row.step() < 0 && direction != state.direction);
    if (recorder.recording() == 0) {
      startRecording(row, rowS - intervalS, benchTimeS - intervalS, around);
    }
    if (newStep) {
      endStep("schedule");
      String doing = direction > 0 ? "Charge" : direction < 0 ? "Discharge" : "Rest";
      recorder.startStep(
          rowS - intervalS,
          row.cycle() >= 0 ? row.cycle() : parts.progress().cycle(),
          row.step() < 0 ? doing : "Schedule step " + row.step());
    }
    double movedAh = parts.meter().advance(intervalS, reading.currentA(), reading, gap);
    if (gap) {
      recorder.gap(state.rowS, rowS, "the channel could not be read");
      parts.limits().allowFor(parts.meter().bridged() ? 0 : Double.POSITIVE_INFINITY);
      if (!parts.meter().bridged() && (direction != 0 || state.direction != 0)) {
        state.leftCutOff = 0;
        state.soc = Double.NaN;
      }
      parts
          .outbox()
          .warn("Recorded a gap of " + Words.duration(intervalS) + " in the followed channel.");
    }
    state.soc += movedAh / parts.progress().capacityAh();
    follow(row, direction, intervalS);
    // Which row is a step's last is known only afterwards, so none is thinned away.
    recorder.log(rowS, reading, around.temperatureC(), chamberC);
  }

  /** Ends the open recording, and makes it a checkup if the schedule or the signal says so. */
  void endRecording(double benchTimeS, String reason) {
    long recording = recorder.recording();
    if (recording == 0) {
      return;
    }
    endStep(reason);
    CellProgress progress = parts.progress();
    boolean checkup = bySchedule() ? state.named : looksLikeCheckup();
    if (checkup && !bySchedule()) {
      parts.outbox().add(new Entry.RecordingAssigned(recording, progress.checkups()));
    }
    recorder.endRecording(null);
    if (state.discharged && !state.named) {
      progress.cycleDone(benchTimeS);
    }
    if (checkup) {
      parts
          .outbox()
          .add(
              new Entry.CheckupEnded(
                  cell,
                  progress.checkups(),
                  progress.cyclesAtCheckup() + progress.cyclesSinceCheckup(),
                  benchTimeS));
      progress.awaitMeasurement();
    }
  }

  /** A full sweep counts if it is the first, a slow one, or the first in a number of cycles. */
  private boolean looksLikeCheckup() {
    Campaign.Aging aging = plan().aging();
    int every =
        aging == null
            ? CheckupRule.CYCLES_PER_CHECKUP
            : aging.everyCycles().orElse(CheckupRule.CYCLES_PER_CHECKUP);
    double sweepS = state.slowestSweepS;
    if (sweepS == 0) {
      return false;
    }
    state.quickestSweepS = Math.min(state.quickestSweepS, sweepS);
    return CheckupRule.isSlow(sweepS, state.quickestSweepS)
        || CheckupRule.isDue(
            parts.progress().checkups() > 0, parts.progress().cyclesSinceCheckup() + 1, every);
  }

  private void startRecording(
      FollowedChannel.Row row, double fromS, double benchTimeS, Surroundings around) {
    state.named = named(row);
    state.discharged = false;
    state.slowestSweepS = 0;
    state.leftCutOff = 0;
    ChamberView chamber = around.chamber();
    recorder.startRecording(
        fromS,
        benchTimeS,
        state.named ? "checkup" : "cycle " + parts.progress().cycle(),
        state.named ? parts.progress().checkups() : null,
        chamber == null ? Double.NaN : chamber.setpointC());
  }

  private void endStep(String reason) {
    state.discharged |= recorder.instruction() != null && deepDischarge();
    recorder.endStep(state.rowS, reason);
  }

  private boolean deepDischarge() {
    return recorder.stepChargeAh() < -DEEP_DISCHARGE * parts.progress().capacityAh();
  }

  private boolean startsCycle(FollowedChannel.Row row) {
    boolean newStep =
        row.step() < 0 ? state.direction <= 0 : row.step() != state.step || state.direction == 0;
    return directionOf(row.reading()) > 0 && newStep && (state.discharged || deepDischarge());
  }

  private void follow(FollowedChannel.Row row, int direction, double intervalS) {
    double voltageV = row.reading().voltageV();
    boolean atCutOff =
        direction > 0
            ? voltageV >= plan().cellType().fullV() - NEAR_CUT_OFF_V
            : direction < 0 && voltageV <= plan().cellType().emptyV() + NEAR_CUT_OFF_V;
    state.underWayS += intervalS;
    if (atCutOff) {
      if (state.leftCutOff == -direction) {
        state.slowestSweepS = Math.max(state.slowestSweepS, state.underWayS);
      }
      state.leftCutOff = direction;
      state.underWayS = 0;
      state.soc = direction > 0 ? 1 : 0;
      state.discharged |= direction < 0;
    }
    state.rowS = row.testTimeS();
    state.voltageV = voltageV;
    state.currentA = row.reading().currentA();
    state.step = row.step();
    state.cycle = row.cycle();
    state.direction = direction;
  }

  private boolean named(FollowedChannel.Row row) {
    Campaign.FollowedCheckups named = plan().followedCheckups();
    return bySchedule()
        && (named.steps().isEmpty() || named.steps().contains(row.step()))
        && (named.cycles().isEmpty() || named.cycles().contains(row.cycle()));
  }

  private int directionOf(Reading reading) {
    return Math.abs(reading.currentA()) <= CheckupRule.REST_C_RATE * plan().cellType().capacityAh()
        ? 0
        : reading.currentA() > 0 ? 1 : -1;
  }
}
