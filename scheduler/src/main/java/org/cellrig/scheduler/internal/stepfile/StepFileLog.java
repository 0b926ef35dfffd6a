package org.cellrig.scheduler.internal.stepfile;

import java.util.Objects;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.internal.stepfile.Bookmark;
import org.cellrig.drivers.internal.stepfile.StoredRecord;
import org.cellrig.protocols.Drive;
import org.cellrig.protocols.End;
import org.cellrig.scheduler.internal.cell.CellParts;
import org.cellrig.scheduler.internal.cell.CellProgress;
import org.cellrig.scheduler.internal.cell.Sequencer;
import org.cellrig.scheduler.internal.driven.Supervisor;
import org.cellrig.scheduler.internal.journal.Recorder;
import org.cellrig.scheduler.internal.safety.Halt;
import org.cellrig.scheduler.internal.safety.Surroundings;
import org.cellrig.scheduler.internal.steps.StepRun;
import org.cellrig.schedules.internal.translation.CellState;
import org.cellrig.schedules.internal.translation.Translator;
import org.jspecify.annotations.Nullable;

/**
 * Takes the cell's plan through what the cycler has recorded, step by step, and logs it. Between
 * files it does the same with live readings. It does no I/O, and {@link State} is all that it
 * knows.
 */
final class StepFileLog {
  /** The cycler's live values can be this old. */
  static final double LIVE_AGE_S = 5;

  /** An idle channel that has gone unread for longer has a gap in its log. */
  private static final double GAP_S = 60;

  private static final String SPARE_REST = "Rest (the loop has ended)";

  /** What is saved, to go on from after a restart. */
  static final class State {
    /** The last record that was logged, as a {@link Bookmark}. */
    String bookmark = "";

    /** The last record that was fetched, which may be one with an overflow. */
    long seq;

    /** The time up to which the cell is accounted for. */
    double atS = Double.NaN;

    double recordS = Double.NEGATIVE_INFINITY;
    double voltageV = Double.NaN;
    double currentA;
    double stepAh;

    /** Whether the step being logged is the protocol's; if not, it is the halt {@code logged}. */
    boolean stepping;

    @Nullable Halt logged;
  }

  private final State state;
  private final CellParts parts;
  private final Recorder recorder;
  private final Sequencer sequencer;
  private final Supervisor supervisor;

  StepFileLog(State state, CellParts parts, Sequencer sequencer, Supervisor supervisor) {
    this.state = state;
    this.parts = parts;
    this.sequencer = sequencer;
    this.supervisor = supervisor;
    recorder = parts.recorder();
  }

  /** The protocol's step that is under way, if one is. */
  @Nullable StepRun running() {
    return state.stepping ? sequencer.step() : null;
  }

  /** Whether the step that is due is one for the cycler, and not a wait that cellrig times. */
  boolean needsFile() {
    return sequencer.step() != null
        && !sequencer.soaking()
        && !sequencer.storing()
        && state.logged == null;
  }

  /** The charge that the step under way has moved. */
  double stepAh() {
    return state.stepAh;
  }

  long seq() {
    return state.seq;
  }

  /** Whether the file has yet to get past the short rest with which it begins. */
  boolean leadsIn() {
    return place().step() <= 1;
  }

  /** When the step under way will have had its time; infinite if it has none. */
  double stepEndS() {
    StepRun run = running();
    return run == null ? Double.POSITIVE_INFINITY : state.atS + durationS(run) - run.elapsedS();
  }

  /** Whether a seam now would fall neither in a rest nor in a pulse. */
  boolean mayBeCut() {
    StepRun run = running();
    return run != null
        && !(run.step().drive() instanceof Drive.Rest)
        && durationS(run) > CellState.PULSE_S;
  }

  private static double durationS(StepRun run) {
    return run.step().ends().stream()
        .mapToDouble(
            end -> end instanceof End.Time time ? time.durationS() : Double.POSITIVE_INFINITY)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** Turns to a test's records. Those of the test that it was on go on where they left off. */
  void follow(FileTest test) {
    Bookmark place = place();
    if (test.astray) {
      stopped("interrupted");
    }
    if (place.test() != test.id) {
      state.bookmark = Bookmark.before(test.id, place.netAh()).text();
      state.seq = 0;
    }
    test.originS = Math.max(test.originS, state.atS) - place().testTimeS();
  }

  private Bookmark place() {
    try {
      return state.bookmark.isEmpty()
          ? Bookmark.before(FileTest.NOT_SEEN, 0)
          : Bookmark.parse(state.bookmark);
    } catch (InstrumentException e) {
      throw new IllegalStateException("the saved place in a step file's records is damaged", e);
    }
  }

  /** Logs a test's next records. */
  void take(Iterable<StoredRecord> records, FileTest test, Witness witness) {
    Bookmark place = place();
    for (StoredRecord record : records) {
      state.seq = record.seq();
      if (record.usable()) {
        Bookmark next = place.after(record);
        boolean newStep = place.endsStep(record);
        if (newStep && place.seq() > 0) {
          endStep(test);
        }
        if (newStep || recorder.instruction() == null) {
          state.atS = Math.max(state.atS, test.originS + place.testTimeS());
          beginStep(test, record);
        }
        log(record, next, Math.max(state.atS, test.originS + next.testTimeS()), newStep, witness);
        place = next;
      }
    }
    state.bookmark = place.text();
  }

  private void log(
      StoredRecord record, Bookmark place, double timeS, boolean newStep, Witness witness) {
    double intervalS = timeS - state.atS;
    Reading reading =
        new Reading(
            record.voltageV(),
            record.currentA(),
            record.temperatureC(),
            place.netAh(),
            !record.rests(),
            null);
    double meanA = newStep ? record.currentA() : (record.currentA() + state.currentA) / 2;
    double movedAh = parts.meter().advance(intervalS, meanA, reading, false);
    sequencer.count(intervalS, movedAh);
    StepRun run = running();
    if (run != null) {
      run.advance(intervalS, movedAh, reading);
      state.stepAh += movedAh;
    }
    supervisor.recognise(reading, false, intervalS, 0);
    recorder.log(timeS, reading, witness.cellC(record, timeS), witness.chamberC(timeS));
    state.atS = timeS;
    state.recordS = timeS;
    state.voltageV = record.voltageV();
    state.currentA = record.currentA();
  }

  private void beginStep(FileTest test, StoredRecord record) {
    StepRun run = sequencer.step();
    if (test.leadsIn(record.step()) && recorder.instruction() != null) {
      return;
    }
    recorder.endStep(state.atS, "restarted");
    state.logged = null;
    state.stepping =
        run != null && !sequencer.mustStartOver() && test.runs(record.step(), run.step());
    String instruction;
    if (run != null && state.stepping) {
      state.stepAh = run.elapsedS() == 0 ? 0 : state.stepAh;
      sequencer.begin(state.atS, run, lastReading(), Double.POSITIVE_INFINITY);
      instruction = run.step().text();
    } else if (test.leadsIn(record.step())) {
      instruction = Translator.SHORT_REST;
    } else if (record.step() == test.spareRest && !test.astray) {
      instruction = SPARE_REST;
    } else {
      test.astray = true;
      instruction = "Step " + record.step() + " of " + test.label + " (until it could be stopped)";
    }
    if (recorder.recording() == 0) {
      recorder.startRecording(
          state.atS, state.atS, "between tests", null, sequencer.need().targetC());
    }
    recorder.startStep(state.atS, parts.progress().cycle(), instruction);
  }

  /** Ends a step that the cycler has moved on from. */
  private void endStep(FileTest test) {
    StepRun run = running();
    StepRun.Outcome outcome = run == null ? null : outcomeOf(run);
    if (run != null && outcome == null) {
      test.astray = true;
      supervisor.trip(
          "the Neware left the step '"
              + run.step().text()
              + "' ("
              + run.step().place()
              + ") before any of its ends was met",
          false);
    }
    endStep(outcome, run == null ? "time" : "trip: cut short by the cycler");
  }

  private void endStep(StepRun.@Nullable Outcome outcome, String otherwise) {
    recorder.endStep(state.atS, outcome == null ? otherwise : outcome.reason());
    state.stepping = false;
    if (outcome != null) {
      sequencer.advance(state.atS, outcome);
      state.stepAh = 0;
      supervisor.trip(sequencer.overrun(true), false);
    }
  }

  private StepRun.@Nullable Outcome outcomeOf(StepRun run) {
    CellProgress progress = parts.progress();
    return new StepEnds(
            run,
            lastReading(),
            state.stepAh,
            sequencer.soc(),
            progress.plan().cellType(),
            progress.capacityAh())
        .outcome();
  }

  private Reading lastReading() {
    return new Reading(state.voltageV, state.currentA, Double.NaN, Double.NaN, true, null);
  }

  /** Takes the news that a test has run to its end, and that all its records are logged. */
  void finished(FileTest test) {
    endStep(test);
    state.currentA = 0;
  }

  /**
   * The same for one that was cut short. Its step goes on in the next file, unless it was skipped.
   */
  void stopped(String reason) {
    boolean skips = state.stepping && sequencer.skipping();
    endStep(skips ? sequencer.outcome(state.atS, lastReading(), null) : null, reason);
    state.currentA = 0;
  }

  /** Takes the news that the cell may have been charged or discharged unseen. */
  void lostSight(double nowS, String cause) {
    if (nowS > state.atS) {
      recorder.gap(state.atS, nowS, cause);
      parts.meter().forgetCounter();
      parts.meter().advance(0, 0, lastReading(), true);
      parts.limits().allowFor(Double.POSITIVE_INFINITY);
      sequencer.spoil(cause);
      supervisor.forgetCell();
      state.atS = nowS;
    }
  }

  /** Takes a reading of the idle channel. It ends and begins the steps that need no file. */
  void idle(double nowS, Reading reading, Surroundings around) {
    double timeS = nowS < state.atS ? state.atS : nowS;
    double intervalS = Double.isNaN(state.atS) ? 0 : timeS - state.atS;
    // Just after a file, a live value may be from before its end.
    boolean fresh =
        timeS - state.recordS >= LIVE_AGE_S && Math.abs(reading.currentA()) <= supervisor.noiseA();
    if (intervalS > GAP_S) {
      recorder.idleGap(state.atS, timeS, "the channel was idle, and was not read");
    }
    if (fresh) {
      supervisor.recognise(reading, intervalS > GAP_S, intervalS, 0);
    }
    sequencer.count(intervalS, 0);
    StepRun run = running();
    StepRun.Outcome outcome = null;
    if (run != null && !sequencer.mustStartOver()) {
      run.advance(intervalS, 0, reading);
      outcome =
          parts.interlocks().tripped() ? null : sequencer.outcome(timeS, reading, around.chamber());
    }
    Halt halt = supervisor.halt(timeS, around);
    boolean between = recorder.instruction() == null;
    boolean turns =
        outcome != null
            || halt != state.logged
            || sequencer.mustStartOver()
            || (halt == null
                && (between || sequencer.step() == null || (run == null && !needsFile())));
    if (fresh && (turns || (!around.storeFailing() && recorder.worthKeeping(timeS, reading)))) {
      recorder.log(timeS, reading, around.temperatureC(), around.chamberC(timeS));
      state.voltageV = reading.voltageV();
    }
    state.atS = timeS;
    if (turns || between) {
      endStep(
          outcome,
          halt != null
              ? supervisor.endReason(halt, timeS, around)
              : state.logged == null ? "restarted" : state.logged.clearedReason());
      turn(timeS, between ? timeS - intervalS : timeS, reading, around);
    }
  }

  /**
   * Begins to log whatever comes next, from the last step's end if that is in the same recording.
   */
  private void turn(double timeS, double lastEndS, Reading reading, Surroundings around) {
    long recording = recorder.recording();
    sequencer.prepare(timeS, around.chamber());
    Halt halt = supervisor.halt(timeS, around);
    StepRun run = sequencer.step();
    state.logged = halt;
    if (halt == Halt.COOLING_DOWN && recorder.recording() == 0) {
      recorder.startRecording(timeS, timeS, "cool-down", null, sequencer.need().targetC());
    } else if (halt == Halt.FINISHED) {
      recorder.endRecording(null);
    }
    if (recorder.recording() == 0 || (halt != null && halt.isFinal())) {
      return;
    }
    String instruction = Translator.SHORT_REST;
    if (halt != null) {
      instruction = halt == Halt.AWAITS_PERSON ? parts.interlocks().task() : halt.instruction();
    } else if (!needsFile()) {
      sequencer.begin(timeS, Objects.requireNonNull(run), reading, 0);
      state.stepping = true;
      instruction = run.step().text();
    }
    boolean follows = recording == recorder.recording() && timeS - lastEndS <= GAP_S;
    recorder.startStep(follows ? lastEndS : timeS, parts.progress().cycle(), instruction);
  }
}
