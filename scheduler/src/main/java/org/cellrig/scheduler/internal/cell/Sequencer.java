package org.cellrig.scheduler.internal.cell;

import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import org.cellrig.drivers.Reading;
import org.cellrig.labconfig.Campaign;
import org.cellrig.protocols.Drive;
import org.cellrig.protocols.Step;
import org.cellrig.scheduler.internal.chamber.ChamberNeed;
import org.cellrig.scheduler.internal.chamber.ChamberView;
import org.cellrig.scheduler.internal.journal.Outbox;
import org.cellrig.scheduler.internal.journal.Recorder;
import org.cellrig.scheduler.internal.steps.ProtocolCursor;
import org.cellrig.scheduler.internal.steps.Protocols;
import org.cellrig.scheduler.internal.steps.StepRun;
import org.cellrig.schedules.internal.stretches.Position;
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
    Storage storage = new Storage();
    SocWindow window = new SocWindow();
    double soc = Double.NaN;
    int shape;
    int reruns;
    boolean testBegun;
    boolean inBefore;
    boolean personAsked;
    boolean skip;

    /** Even in a checkup and odd in the aging after it. Each has its own turn at the chamber. */
    int turn = -1;

    @Nullable String spoiled;
  }

  private final State state;
  private final String cell;
  private final CellParts parts;
  private final CellProgress progress;
  private final Recorder recorder;
  private final Outbox outbox;
  private Campaign.@Nullable Test test;
  private @Nullable ProtocolCursor cursor;
  private @Nullable StepRun step;
  private boolean soaking;
  private boolean storing;
  private boolean windowed;
  private boolean repeatable;

  public Sequencer(State state, String cell, CellParts parts) {
    this.state = state;
    this.cell = cell;
    this.parts = parts;
    this.progress = parts.progress();
    this.recorder = parts.recorder();
    this.outbox = parts.outbox();
    takeUp();
  }

  /** Goes on with the test under way, if the cell's plan still has it. */
  public void takeUp() {
    Campaign.Test planned = progress.test();
    cursor = null;
    step = null;
    if (state.step != null
        && planned != null
        && (shapeOf(planned) == state.shape || wordingOf(planned) == state.shape)) {
      load(enter(planned).current(), state.step);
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

  /** Whether the step is calendar aging, which takes the chamber as it finds it. */
  public boolean storing() {
    return storing && step != null;
  }

  public ChamberNeed need() {
    return state.need;
  }

  public double storedAwayS() {
    return state.storage.awayInAllS();
  }

  public double soc() {
    return state.soc;
  }

  public void count(double intervalS, double movedAh) {
    state.soc += movedAh / progress.capacityAh();
    if (storing) {
      state.storage.count(intervalS);
    }
  }

  /** Takes charge that may have moved unseen as having moved. */
  public void assume(double unseenAh) {
    state.soc = Math.max(0, Math.min(1, state.soc + unseenAh / progress.capacityAh()));
  }

  /** Whether the test under way is to be given up and begun again. */
  public boolean mustStartOver() {
    return (state.step != null && step == null)
        || (state.spoiled != null && repeatable && state.reruns < MOST_RERUNS);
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
                  : repeatable
                      ? ", and after " + MOST_RERUNS + " reruns is not run again."
                      : ". It does not begin from a known state, so it goes on, and is not run again."));
    }
  }

  /** Notes that the cell begins to run the step, or takes it up again. */
  public void begin(double nowS, StepRun run, Reading before, double channelMaxA) {
    if (!state.testBegun && progress.aging()) {
      progress.agingBegins(nowS);
    }
    state.testBegun = true;
    run.begin(before, channelMaxA, state.soc);
  }

  /** Has the step end at its next reading. */
  public void skip() {
    state.skip = true;
  }

  public boolean skipping() {
    return state.skip;
  }

  /** Where in its protocol the step to run is. */
  public Position position(double nowS) {
    return Objects.requireNonNull(cursor).position(nowS);
  }

  /** How the step has ended, or null if it goes on. */
  public StepRun.@Nullable Outcome outcome(
      double nowS, Reading reading, @Nullable ChamberView chamber) {
    if (step == null || test == null) {
      return null;
    } else if (state.skip) {
      return ending("skipped");
    } else if (soaking) {
      return state.need.check(nowS, chamber) == null ? ending("soaked") : null;
    } else if (storing) {
      return progress.mustMakeWay(nowS)
          ? ending("time")
          : state.storage.turns(test, step.elapsedS(), nowS, chamber) ? ending("chamber") : null;
    }
    return step.outcome(reading, state.soc);
  }

  /** Says that a step or a loop has gone on for far too long. */
  public @Nullable String overrun(boolean newStep) {
    if (cursor == null || step == null || soaking || storing) {
      return null;
    }
    return newStep ? cursor.runaway(progress.capacityAh()) : step.overrun();
  }

  /** Moves on from a step that has ended. */
  public void advance(double nowS, StepRun.Outcome outcome) {
    state.soc = Double.isNaN(outcome.anchorSoc()) ? state.soc : outcome.anchorSoc();
    if (cursor == null || step == null) {
      return;
    }
    if (windowed) {
      state.window.ended(step, outcome);
    }
    if (storing && state.skip) {
      progress.askForCheckup();
    }
    if (storing ? !progress.mustMakeWay(nowS) : cursor.advance(outcome.met(), nowS)) {
      takeStep(nowS, cursor);
    } else if (!storing && progress.aging() && !cycleEndsAging(nowS)) {
      cursor.rewind(nowS);
      takeStep(nowS, cursor);
    } else {
      endTest(state.spoiled);
      state.reruns = 0;
      nextTest(nowS);
    }
  }

  private boolean cycleEndsAging(double nowS) {
    Campaign.Aging aging = progress.plan().aging();
    if (windowed && state.window.drifted()) {
      boolean restores = aging != null && aging.before() != null;
      outbox.warn(
          "Its SOC window has reached a cut-off. "
              + (restores
                  ? "The steps under 'before' run again, to put it back."
                  : "Give its aging a 'before' that sets the SOC."));
      progress.prepareAgain();
    }
    return progress.cycleDone(nowS);
  }

  /** Makes sure that a test is under way, if there is one to run. */
  public void prepare(double nowS, @Nullable ChamberView chamber) {
    if (mustStartOver()) {
      boolean edited = step == null;
      if (edited) {
        outbox.warn(
            "The test under way was edited or taken out. The cell starts again, at the first step of the test that is due.");
        progress.prepareAgain();
      }
      state.reruns += edited ? 0 : 1;
      endTest(edited && progress.phase() == CellProgress.Phase.CHECKUP ? "an edit" : state.spoiled);
    }
    while (progress.phase() == CellProgress.Phase.CHECKUP
        || progress.phase() == CellProgress.Phase.AGING) {
      if (step == null) {
        Campaign.Test next = progress.test();
        if (next == null) {
          nextTest(nowS);
        } else {
          startTest(nowS, next, chamber);
        }
      } else if (!Protocols.waitsForPerson(step.step()) || !parts.interlocks().task().isEmpty()) {
        return;
      } else if (state.personAsked) {
        advance(nowS, ending("resumed"));
      } else {
        state.personAsked = true;
        parts.interlocks().setTask(step.step().text());
        outbox.warn(
            step.step().text().replaceFirst("\\.?$", ".") + " Then: cellrig resume " + cell);
      }
    }
  }

  public String activity() {
    Campaign.Test now = step == null ? progress.test() : test;
    String name = now == null ? "" : ": " + now.protocol().name();
    return switch (progress.phase()) {
      case AGING ->
          progress.aging() || progress.preparing()
              ? "aging" + (name.equals(": aging") ? "" : name)
              : "extra test" + name;
      case FINISHED -> "";
      case CHECKUP, MEASURING -> "checkup " + progress.checkups() + name;
    };
  }

  private static StepRun.Outcome ending(String reason) {
    return new StepRun.Outcome(reason, List.of(), Double.NaN);
  }

  private void nextTest(double nowS) {
    progress.testDone(nowS, state.inBefore);
    state.inBefore = false;
    parts.noteIfFinished();
    if (progress.phase() == CellProgress.Phase.MEASURING) {
      outbox.add(new Entry.CheckupEnded(cell, progress.checkups(), progress.cycle(), nowS));
    }
  }

  private void startTest(double nowS, Campaign.Test next, @Nullable ChamberView chamber) {
    boolean inCheckup = progress.phase() == CellProgress.Phase.CHECKUP;
    int turn = 2 * progress.checkups() - (inCheckup ? 0 : 1);
    // An extra test, and the setting of a stored cell's SOC, belong to the turn that came before.
    // Otherwise the cell would wait for days, empty, at other cells' aging temperature.
    boolean ownTurn = inCheckup || progress.aging() || (progress.preparing() && !progress.stored());
    if (ownTurn && turn != state.turn) {
      state.turn = turn;
      state.need.queueAgain(nowS);
    }
    next.temperatureC()
        .ifPresent(temperatureC -> state.need.ask(temperatureC, next.soakS(), 0, nowS));
    progress.testStarts();
    state.testBegun = false;
    state.inBefore = progress.preparing();
    state.window.reset();
    state.storage.begin(next, nowS, chamber);
    ProtocolCursor place = enter(next);
    place.rewind(nowS);
    takeStep(nowS, place);
    // A protocol that sets the chamber itself has no one temperature; its samples tell.
    double temperatureC =
        Protocols.setsChamber(next.protocol().steps()) ? Double.NaN : state.need.targetC();
    recorder.endRecording(null);
    recorder.startRecording(
        nowS, nowS, next.protocol().name(), inCheckup ? progress.checkups() : null, temperatureC);
  }

  private ProtocolCursor enter(Campaign.Test next) {
    List<Step> steps = next.protocol().steps();
    test = next;
    state.shape = shapeOf(next);
    storing = progress.aging() && progress.stored();
    windowed = progress.aging() && Protocols.movesByAmounts(steps);
    repeatable = Protocols.startsFromKnownState(steps, progress.capacityAh());
    cursor = new ProtocolCursor(state.cursor, next.protocol(), parts.meter());
    return cursor;
  }

  /** Differs after an edit that makes it another test. How long a cell is stored makes none. */
  private int shapeOf(Campaign.Test of) {
    List<Step> steps = of.protocol().steps();
    String meaning =
        progress.aging() && progress.stored()
            ? ProtocolCursor.textOf(steps.get(0))
            : Protocols.meaning(steps);
    return 31 * meaning.hashCode() + Double.hashCode(of.temperatureC().orElse(Double.NaN));
  }

  private static int wordingOf(Campaign.Test of) {
    return 31 * ProtocolCursor.shapeOf(of.protocol().steps())
        + Double.hashCode(of.temperatureC().orElse(Double.NaN));
  }

  /**
   * Gives up the test under way, as when the cell is taken out. It starts again if the cell does.
   */
  public void abandon(String cause) {
    endTest(progress.phase() == CellProgress.Phase.CHECKUP ? cause : null);
    progress.prepareAgain();
  }

  private void endTest(@Nullable String spoiled) {
    if (storing && test != null) {
      outbox.info(state.storage.end(test));
    }
    recorder.endRecording(spoiled);
    parts.interlocks().setTask("");
    state.spoiled = null;
    state.step = null;
    state.skip = false;
    cursor = null;
    step = null;
    soaking = false;
    storing = false;
  }

  private void takeStep(double nowS, ProtocolCursor place) {
    Step next = place.current();
    if (next instanceof Step.Chamber chamber) {
      state.need.ask(chamber.temperatureC(), chamber.soakS(), nowS, nowS);
    }
    state.step = new StepRun.State();
    state.skip = false;
    state.personAsked = false;
    StepRun run = load(next, state.step);
    if (windowed) {
      state.window.begins(run);
    }
  }

  private StepRun load(Step next, StepRun.State done) {
    soaking = next instanceof Step.Chamber;
    Step.Cell run =
        storing && test != null
            ? state.storage.step(test)
            : next instanceof Step.Cell cellStep
                ? cellStep
                : new Step.Cell(
                    ProtocolCursor.textOf(next),
                    new Drive.Rest(),
                    List.of(),
                    OptionalDouble.empty(),
                    next.place());
    step = new StepRun(done, run, progress.plan().cellType(), progress.capacityAh());
    return step;
  }
}
