package org.cellrig.scheduler;

import java.util.List;
import java.util.OptionalDouble;
import org.cellrig.drivers.Reading;
import org.cellrig.labconfig.Campaign;
import org.cellrig.protocols.Drive;
import org.cellrig.protocols.Step;
import org.cellrig.store.Entry;
import org.jspecify.annotations.Nullable;

/** Takes a driven cell from step to step and from test to test, with a recording for each test. */
final class Sequencer {
  private static final int MOST_RERUNS = 2;

  static final class State {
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
  private final Itinerary itinerary;
  private final ChargeMeter meter;
  private final Recorder recorder;
  private final Outbox outbox;
  private @Nullable ProtocolCursor cursor;
  private @Nullable StepRun step;
  private boolean soaking;

  Sequencer(State state, String cell, Campaign campaign, CellParts parts) {
    this.state = state;
    this.cell = cell;
    this.campaign = campaign;
    this.itinerary = parts.itinerary();
    this.meter = parts.meter();
    this.recorder = parts.recorder();
    this.outbox = parts.outbox();
    Campaign.Test test = itinerary.test();
    if (state.step != null && test != null && shapeOf(test) == state.shape) {
      cursor = new ProtocolCursor(state.cursor, test.protocol(), meter);
      load(cursor.current(), state.step);
    }
  }

  /** The step to run, or null between a checkup and its result, and after the end. */
  @Nullable StepRun step() {
    return step;
  }

  /** Whether the step is itself a wait for the chamber. */
  boolean soaking() {
    return soaking;
  }

  ChamberNeed need() {
    return state.need;
  }

  double soc() {
    return state.soc;
  }

  void count(double movedAh) {
    state.soc += movedAh / itinerary.capacityAh();
  }

  /** Whether the test under way is to be given up and begun again. */
  boolean mustStartOver() {
    return (state.step != null && step == null)
        || (state.spoiled != null && state.reruns < MOST_RERUNS);
  }

  /** Marks the checkup test under way as unfit for use. Aging loses nothing by a gap. */
  void spoil(String cause) {
    if (itinerary.phase() == Itinerary.Phase.CHECKUP && step != null && state.spoiled == null) {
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
  void begin(double nowS, StepRun run, Reading before, double channelMaxA) {
    if (!state.testBegun
        && itinerary.phase() == Itinerary.Phase.AGING
        && itinerary.cyclesSinceCheckup() == 0) {
      itinerary.agingBegins(nowS);
    }
    state.testBegun = true;
    run.begin(before, channelMaxA);
  }

  /** How the step has ended, or null if it goes on. */
  StepRun.@Nullable Outcome outcome(double nowS, Reading reading, @Nullable ChamberView chamber) {
    if (soaking) {
      return state.need.check(nowS, chamber) == null
          ? new StepRun.Outcome("soaked", List.of(), Double.NaN)
          : null;
    }
    return step == null ? null : step.outcome(reading, state.soc);
  }

  /** Says that a step or a loop has gone on for far too long. */
  @Nullable String overrun(boolean newStep) {
    if (cursor == null || step == null || soaking) {
      return null;
    }
    return newStep ? cursor.runaway(itinerary.capacityAh()) : step.overrun();
  }

  /** Moves on from a step that has ended. */
  void advance(double nowS, StepRun.Outcome outcome) {
    state.soc = Double.isNaN(outcome.anchorSoc()) ? state.soc : outcome.anchorSoc();
    if (cursor == null) {
      return;
    }
    if (cursor.advance(outcome.met(), nowS)) {
      takeStep(nowS, cursor);
    } else if (itinerary.phase() == Itinerary.Phase.AGING && !itinerary.cycleDone(nowS)) {
      cursor.rewind(nowS);
      takeStep(nowS, cursor);
    } else {
      endTest(state.spoiled);
      state.reruns = 0;
      nextTest(nowS);
    }
  }

  /** Makes sure that a test is under way, if there is one to run. */
  void prepare(double nowS) {
    if (mustStartOver()) {
      boolean edited = step == null;
      if (edited) {
        outbox.warn("The test under way was edited, and starts again from its first step.");
      }
      boolean checkup = itinerary.phase() == Itinerary.Phase.CHECKUP;
      state.reruns += edited ? 0 : 1;
      endTest(edited && checkup ? "an edit" : state.spoiled);
    }
    while (step == null
        && (itinerary.phase() == Itinerary.Phase.CHECKUP
            || itinerary.phase() == Itinerary.Phase.AGING)) {
      Campaign.Test test = itinerary.test();
      if (test == null) {
        nextTest(nowS);
      } else {
        startTest(nowS, test);
      }
    }
  }

  String activity() {
    Campaign.Test test = itinerary.test();
    return switch (itinerary.phase()) {
      case AGING -> "aging";
      case FINISHED -> "";
      case CHECKUP, MEASURING ->
          "checkup " + itinerary.checkups() + (test == null ? "" : ": " + test.protocol().name());
    };
  }

  private void nextTest(double nowS) {
    itinerary.testDone(nowS);
    if (itinerary.phase() == Itinerary.Phase.MEASURING) {
      outbox.add(new Entry.CheckupEnded(cell, itinerary.checkups(), itinerary.cycle(), nowS));
    }
  }

  private void startTest(double nowS, Campaign.Test test) {
    test.temperatureC().ifPresent(temperatureC -> state.need.ask(temperatureC, test.soakS(), 0));
    state.shape = shapeOf(test);
    state.testBegun = false;
    cursor = new ProtocolCursor(state.cursor, test.protocol(), meter);
    cursor.rewind(nowS);
    takeStep(nowS, cursor);
    Integer checkup = itinerary.phase() == Itinerary.Phase.CHECKUP ? itinerary.checkups() : null;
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

  private void load(Step next, StepRun.State progress) {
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
    step = new StepRun(progress, run, campaign.cellType(), itinerary.capacityAh());
  }
}
