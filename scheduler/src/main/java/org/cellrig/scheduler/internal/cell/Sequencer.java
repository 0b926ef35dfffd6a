package org.cellrig.scheduler.internal.cell;

import java.util.List;
import java.util.OptionalDouble;
import org.cellrig.drivers.Reading;
import org.cellrig.labconfig.Campaign;
import org.cellrig.protocols.Drive;
import org.cellrig.protocols.Step;
import org.cellrig.scheduler.internal.chamber.ChamberNeed;
import org.cellrig.scheduler.internal.chamber.ChamberView;
import org.cellrig.scheduler.internal.journal.ChargeMeter;
import org.cellrig.scheduler.internal.journal.Outbox;
import org.cellrig.scheduler.internal.journal.Recorder;
import org.cellrig.scheduler.internal.steps.ProtocolCursor;
import org.cellrig.scheduler.internal.steps.StepRun;
import org.cellrig.store.Entry;
import org.jspecify.annotations.Nullable;

/** Takes a driven cell from step to step and from test to test, with a recording for each test. */
public final class Sequencer {
  private static final int MOST_RERUNS = 2;

  /** What is saved, to go on from after a restart. */
  public static final class State {
    ProtocolCursor.State cursor = new ProtocolCursor.State();
    StepRun.@Nullable State step;
    ChamberNeed need = new ChamberNeed();
    double soc = Double.NaN;
    int shape;
    int reruns;
    boolean testBegun;
    @Nullable String spoiled;
  }

  private final State state;
  private final String cell;
  private final Campaign campaign;
  private final CellProgress progress;
  private final ChargeMeter meter;
  private final Recorder recorder;
  private final Outbox outbox;
  private @Nullable ProtocolCursor cursor;
  private @Nullable StepRun step;
  private boolean soaking;

  public Sequencer(State state, String cell, Campaign campaign, CellParts parts) {
    this.state = state;
    this.cell = cell;
    this.campaign = campaign;
    this.progress = parts.progress();
    this.meter = parts.meter();
    this.recorder = parts.recorder();
    this.outbox = parts.outbox();
    Campaign.Test test = progress.test();
    if (state.step != null && test != null && shapeOf(test) == state.shape) {
      cursor = new ProtocolCursor(state.cursor, test.protocol(), meter);
      load(cursor.current(), state.step);
    }
  }

  /** The step to run, or null between a checkup and its result, and after the end. */
  public @Nullable StepRun step() {
    return step;
  }

  /** Whether the step is itself a wait for the chamber. */
  public boolean soaking() {
    return soaking;
  }

  public ChamberNeed need() {
    return state.need;
  }

  public double soc() {
    return state.soc;
  }

  public void count(double movedAh) {
    state.soc += movedAh / progress.capacityAh();
  }

  /** Whether the test under way is to be given up and begun again. */
  public boolean mustStartOver() {
    return (state.step != null && step == null)
        || (state.spoiled != null && state.reruns < MOST_RERUNS);
  }

  /** Marks the checkup test under way as unfit for use. Aging loses nothing by a gap. */
  public void spoil(String cause) {
    if (progress.phase() == CellProgress.Phase.CHECKUP && step != null && state.spoiled == null) {
      state.spoiled = cause;
      outbox.warn(
          activity()
              + " is spoiled by "
              + cause
              + ". It is kept out of fits"
              + (mustStartOver()
                  ? " and run again."
                  : ", and after " + MOST_RERUNS + " reruns is not run again."));
    }
  }

  /** Notes that the cell begins to run the step, or takes it up again. */
  public void begin(double nowS, StepRun run, Reading before, double channelMaxA) {
    if (!state.testBegun
        && progress.phase() == CellProgress.Phase.AGING
        && progress.cyclesSinceCheckup() == 0) {
      progress.agingBegins(nowS);
    }
    state.testBegun = true;
    run.begin(before, channelMaxA);
  }

  /** How the step has ended, or null if it goes on. */
  public StepRun.@Nullable Outcome outcome(
      double nowS, Reading reading, @Nullable ChamberView chamber) {
    if (soaking) {
      return state.need.check(nowS, chamber) == null
          ? new StepRun.Outcome("soaked", List.of(), Double.NaN)
          : null;
    }
    return step == null ? null : step.outcome(reading, state.soc);
  }

  /** Says that a step or a loop has gone on for far too long. */
  public @Nullable String overrun(boolean newStep) {
    if (cursor == null || step == null || soaking) {
      return null;
    }
    return newStep ? cursor.runaway(progress.capacityAh()) : step.overrun();
  }

  /** Moves on from a step that has ended. */
  public void advance(double nowS, StepRun.Outcome outcome) {
    state.soc = Double.isNaN(outcome.anchorSoc()) ? state.soc : outcome.anchorSoc();
    if (cursor == null) {
      return;
    }
    if (cursor.advance(outcome.met(), nowS)) {
      takeStep(nowS, cursor);
    } else if (progress.phase() == CellProgress.Phase.AGING && !progress.cycleDone(nowS)) {
      cursor.rewind(nowS);
      takeStep(nowS, cursor);
    } else {
      endTest(state.spoiled);
      state.reruns = 0;
      nextTest(nowS);
    }
  }

  /** Makes sure that a test is under way, if there is one to run. */
  public void prepare(double nowS) {
    if (mustStartOver()) {
      boolean edited = step == null;
      if (edited) {
        outbox.warn("The test under way was edited, and starts again from its first step.");
      }
      boolean checkup = progress.phase() == CellProgress.Phase.CHECKUP;
      state.reruns += edited ? 0 : 1;
      endTest(edited && checkup ? "an edit" : state.spoiled);
    }
    while (step == null
        && (progress.phase() == CellProgress.Phase.CHECKUP
            || progress.phase() == CellProgress.Phase.AGING)) {
      Campaign.Test test = progress.test();
      if (test == null) {
        nextTest(nowS);
      } else {
        startTest(nowS, test);
      }
    }
  }

  public String activity() {
    Campaign.Test test = progress.test();
    return switch (progress.phase()) {
      case AGING -> "aging";
      case FINISHED -> "";
      case CHECKUP, MEASURING ->
          "checkup " + progress.checkups() + (test == null ? "" : ": " + test.protocol().name());
    };
  }

  private void nextTest(double nowS) {
    progress.testDone(nowS);
    if (progress.phase() == CellProgress.Phase.MEASURING) {
      outbox.add(new Entry.CheckupEnded(cell, progress.checkups(), progress.cycle(), nowS));
    }
  }

  private void startTest(double nowS, Campaign.Test test) {
    test.temperatureC().ifPresent(temperatureC -> state.need.ask(temperatureC, test.soakS(), 0));
    state.shape = shapeOf(test);
    state.testBegun = false;
    cursor = new ProtocolCursor(state.cursor, test.protocol(), meter);
    cursor.rewind(nowS);
    takeStep(nowS, cursor);
    Integer checkup = progress.phase() == CellProgress.Phase.CHECKUP ? progress.checkups() : null;
    // A protocol that sets the chamber itself has no one temperature; its samples tell.
    double temperatureC = setsChamber(test.protocol().steps()) ? Double.NaN : state.need.targetC();
    recorder.endRecording(null);
    recorder.startRecording(nowS, nowS, test.protocol().name(), checkup, temperatureC);
  }

  /** Differs after an edit that makes it another test. */
  private static int shapeOf(Campaign.Test test) {
    int steps = ProtocolCursor.shapeOf(test.protocol().steps());
    return 31 * steps + Double.hashCode(test.temperatureC().orElse(Double.NaN));
  }

  private static boolean setsChamber(List<Step> steps) {
    return Step.leaves(steps).stream().anyMatch(Step.Chamber.class::isInstance);
  }

  private void endTest(@Nullable String spoiled) {
    recorder.endRecording(spoiled);
    state.spoiled = null;
    state.step = null;
    cursor = null;
    step = null;
    soaking = false;
  }

  private void takeStep(double nowS, ProtocolCursor place) {
    Step next = place.current();
    if (next instanceof Step.Chamber chamber) {
      state.need.ask(chamber.temperatureC(), chamber.soakS(), nowS);
    }
    state.step = new StepRun.State();
    load(next, state.step);
  }

  private void load(Step next, StepRun.State done) {
    soaking = next instanceof Step.Chamber;
    Step.Cell run =
        next instanceof Step.Cell cellStep
            ? cellStep
            : new Step.Cell(
                ProtocolCursor.textOf(next),
                new Drive.Rest(),
                List.of(),
                OptionalDouble.empty(),
                next.place());
    step = new StepRun(done, run, campaign.cellType(), progress.capacityAh());
  }
}
