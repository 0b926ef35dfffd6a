package org.cellrig.scheduler.internal.stepfile;

import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.internal.stepfile.StepFileChannel;
import org.cellrig.drivers.internal.stepfile.StepFileChannel.Status;
import org.cellrig.drivers.internal.stepfile.StepFileCycler;
import org.cellrig.labconfig.Campaign;
import org.cellrig.scheduler.internal.cell.CellParts;
import org.cellrig.scheduler.internal.cell.CellProgress;
import org.cellrig.scheduler.internal.cell.Sequencer;
import org.cellrig.scheduler.internal.driven.CellMachine;
import org.cellrig.scheduler.internal.driven.ProtocolCell;
import org.cellrig.scheduler.internal.driven.Supervisor;
import org.cellrig.scheduler.internal.journal.BenchClock;
import org.cellrig.scheduler.internal.journal.Journal;
import org.cellrig.scheduler.internal.journal.StateJson;
import org.cellrig.scheduler.internal.safety.Halt;
import org.cellrig.scheduler.internal.safety.Surroundings;
import org.cellrig.scheduler.internal.steps.StepRun;
import org.cellrig.schedules.internal.stretches.Position;
import org.cellrig.schedules.internal.stretches.Stretch;
import org.cellrig.schedules.internal.stretches.StretchPlanner;
import org.cellrig.schedules.internal.translation.CellState;
import org.cellrig.schedules.internal.translation.Refusal;
import org.cellrig.store.Entry;
import org.jspecify.annotations.Nullable;

/**
 * A cell whose cycler runs its protocols from step files. The plan is that of a driven cell. It is
 * moved on by the cycler's records, and whenever it parts from the file, the file is stopped and
 * another is written from where the plan stands.
 *
 * <p>A file keeps its own limits, so it goes on while cellrig cannot see it, cannot store its
 * records, or is not running.
 */
public final class StepFileCell extends ProtocolCell {
  static final String FILE_KEY = "step-file/";

  /** How often the channel is looked at while a file starts, stops or is about to end. */
  private static final double CLOSE_WATCH_S = 0.5;

  private static final double RETRY_S = 60;

  /** A chamber or a sensor that is only just back after a restart must not stop a file. */
  private static final double GRACE_S = 90;

  /** How long a run that is ending waits for a file to stop. */
  private static final double LEAVING_S = 90;

  private static final long NO_COMMIT = Long.MAX_VALUE;

  /** What is saved beside the state that a driven cell has too. */
  static final class State {
    StepFileLog.State log = new StepFileLog.State();
    TestControl.State tests = new TestControl.State();
  }

  private final CellMachine.State plan;
  private final State state;
  private final Journal journal;
  private final Sequencer sequencer;
  private final Supervisor supervisor;
  private final StepFileChannel channel;
  private final StepFileLog log;
  private final TestControl control;
  private @Nullable Status status;
  private @Nullable Halt halt;
  private String problem = "";
  private long startCommit = NO_COMMIT;
  private double notBeforeS = Double.NEGATIVE_INFINITY;
  private double unfitFromS = Double.NaN;
  private double leftAtS = Double.NaN;
  private boolean vacating;
  private boolean unreachable;

  private StepFileCell(
      Campaign.Cell cell, CellMachine.State plan, State state, CellParts parts, Wiring wiring) {
    super(cell, parts, wiring);
    this.plan = plan;
    this.state = state;
    journal = wiring.journal();
    sequencer = new Sequencer(plan.sequencer, cell.name(), parts);
    supervisor =
        new Supervisor(
            plan.supervisor,
            parts,
            sequencer,
            parts.progress().plan().cellType().capacityAh(),
            needsTemperature(cell));
    channel = ((StepFileCycler) link.instrument()).stepFileChannel(cell.channel().channel());
    log = new StepFileLog(state.log, parts, sequencer, supervisor);
    control = new TestControl(state.tests, this, channel, log, supervisor);
    halt = state.log.logged;
    dueS = clock.nowS();
  }

  /** Takes a cell up from a study's saved states, or from its beginning. */
  public static StepFileCell of(
      Campaign.Cell cell,
      Map<String, String> saved,
      Function<CellParts.State, CellParts> parts,
      Wiring wiring) {
    String planned = saved.get(KEY + cell.name());
    String own = saved.get(FILE_KEY + cell.name());
    CellMachine.State plan =
        planned == null
            ? new CellMachine.State()
            : StateJson.read(planned, CellMachine.State.class);
    State state = own == null ? new State() : StateJson.read(own, State.class);
    return new StepFileCell(cell, plan, state, parts.apply(plan.parts), wiring);
  }

  @Override
  protected Sequencer sequencer() {
    return sequencer;
  }

  @Override
  protected Supervisor supervisor() {
    return supervisor;
  }

  @Override
  protected @Nullable Halt halt() {
    // A file that goes on unseen still needs its chamber.
    return control.mayRun() && !isOrdered() && halt != Halt.CHAMBER_WAIT ? null : halt;
  }

  @Override
  protected boolean stepping() {
    return log.running() != null;
  }

  @Override
  public void tick() {
    takeMeasurement();
    dueS = clock.nowS() + LONGEST_PERIOD_S;
    if (!leftAlone()) {
      try {
        link.ensure(outbox);
        exchange();
        if (unreachable) {
          outbox.info("The channel answers again.");
        }
        unreachable = false;
      } catch (InstrumentException e) {
        missed(String.valueOf(e.getMessage()));
      }
    }
    halt = supervisor.halt(clock.nowS(), around(null));
    claimChamber();
    announce(doing().state());
    if (leftAlone() || hasDoneLeaving()) {
      dueS = NEVER;
    }
  }

  private void exchange() throws InstrumentException {
    Status present = link.ask(channel::status);
    StepFileChannel.Test latest = link.ask(channel::latestTest);
    status = present;
    Surroundings around = around(present.reading());
    boolean known = control.identify(present, latest);
    FileTest test = control.test();
    // Somebody else's current is no reason to go on watching a cell that has tripped.
    Reading reading = known ? present.reading() : atRest(present.reading());
    supervisor.checkLimits(clock.nowS(), reading, around, test != null);
    supervisor.watchTrip(clock.nowS(), reading, around);
    if (!known) {
      return;
    } else if (test != null && test.id != FileTest.NOT_SEEN) {
      follow(test, present, latest, around);
    } else if (test != null) {
      awaitStart(test, around);
    }
    if (control.test() == null && latest.id() == state.tests.knownId) {
      log.idle(clock.nowS(), present.reading(), around);
      goOn(present.reading());
    }
  }

  private static Reading atRest(Reading reading) {
    return new Reading(reading.voltageV(), 0, reading.temperatureC(), Double.NaN, false, null);
  }

  private void follow(
      FileTest test, Status present, StepFileChannel.Test latest, Surroundings around)
      throws InstrumentException {
    boolean runs = latest.id() == test.id && !present.state().idle();
    // A stop does not wait for records, which may take long to fetch or be impossible to store.
    boolean stopped = runs && stopIfNeeded(test, around);
    if (!around.storeFailing()) {
      control.fetch(
          test,
          present,
          latest,
          new Witness(clock.nowS(), around, cell().channel().temperatureFrom() != null));
    }
    stopped = stopped || (runs && stopIfNeeded(test, around));
    double nextS = stopped || !runs || log.leadsIn() ? 0 : log.stepEndS();
    if (control.behind() && !around.storeFailing()) {
      dueS = clock.nowS();
    } else if (present.state() != StepFileChannel.State.PAUSED && !around.storeFailing()) {
      dueS = Math.min(dueS, Math.max(nextS, clock.nowS() + CLOSE_WATCH_S));
    }
  }

  private boolean stopIfNeeded(FileTest test, Surroundings around) throws InstrumentException {
    String reason = reasonToStop(test, around);
    if (reason != null) {
      control.stop(test, reason);
    }
    return reason != null;
  }

  private @Nullable String reasonToStop(FileTest test, Surroundings around) {
    double nowS = clock.nowS();
    Halt cause = supervisor.halt(nowS, around);
    boolean unfit =
        cause == Halt.NO_TEMPERATURE || cause == Halt.CHAMBER_ASTRAY || cause == Halt.CHAMBER_WAIT;
    // The step after the file's last may already wait for another temperature.
    unfitFromS =
        !unfit || log.running() == null ? Double.NaN : Double.isNaN(unfitFromS) ? nowS : unfitFromS;
    if (!test.stopReason.isEmpty()) {
      return test.stopReason;
    } else if (cause != null && (isOrdered() || nowS - unfitFromS >= GRACE_S)) {
      return supervisor.endReason(cause == Halt.INTERRUPTED ? Halt.PAUSED : cause, nowS, around);
    } else if (vacating
        || test.astray
        || sequencer.mustStartOver()
        || (test.outdated && log.mayBeCut())) {
      return "interrupted";
    }
    return sequencer.skipping() && log.running() != null ? "skipped" : null;
  }

  /** Whether a person or a trip wants no current. */
  private boolean isOrdered() {
    return parts.interlocks().tripped()
        || parts.interlocks().stopped()
        || parts.interlocks().paused();
  }

  private void awaitStart(FileTest test, Surroundings around) throws InstrumentException {
    dueS = clock.nowS() + CLOSE_WATCH_S;
    if (!control.unsent()) {
      return;
    } else if (supervisor.halt(clock.nowS(), around) != null
        || sequencer.mustStartOver()
        || test.outdated) {
      control.discard();
    } else if (startCommit != NO_COMMIT && (journal.committed(startCommit) || clock.virtual())) {
      hold(control.start(test));
    } else {
      dueS = clock.nowS() + CLOSE_WATCH_S / 5;
    }
  }

  /** Writes the next file, if the plan has a step for one. */
  private void goOn(Reading reading) {
    StepRun run = sequencer.step();
    if (run == null || !log.needsFile() || clock.nowS() < notBeforeS) {
      dueS = Math.min(dueS, Math.max(log.stepEndS(), clock.nowS() + CLOSE_WATCH_S));
      dueS = state.log.logged == Halt.MEASURING ? clock.nowS() + CLOSE_WATCH_S : dueS;
      return;
    }
    try {
      control.write(name(), nextStretch(run, reading), run.step());
      startCommit = NO_COMMIT;
      dueS = clock.nowS();
    } catch (Refusal refusal) {
      supervisor.trip(Objects.requireNonNull(refusal.getMessage()).replaceFirst("\\.$", ""), false);
    } catch (IOException e) {
      hold("its step file cannot be written (" + e + "). Check step_folder");
    }
  }

  private Stretch nextStretch(StepRun run, Reading reading) {
    CellProgress progress = parts.progress();
    Campaign.Test test = Objects.requireNonNull(progress.test());
    Position from = sequencer.position(clock.nowS());
    CellState cell =
        new CellState(
            sequencer.soc(),
            reading.voltageV(),
            0,
            StepFiles.ratingsOf(progress.plan(), cell()).maxCurrentA());
    return new StretchPlanner(
            name() + ": " + test.protocol().name(),
            StepFiles.targetOf(progress.plan(), cell(), progress.capacityAh()),
            cell)
        .from(
            progress.aging() ? from.inCycles(progress.cyclesSureToRun(clock.nowS())) : from,
            run.elapsedS(),
            log.stepAh());
  }

  /** Tries again later after a problem with a file; null says that there is none now. */
  private void hold(@Nullable String trouble) {
    if (trouble != null && problem.isEmpty()) {
      outbox.alarm("Holding: " + trouble + ".");
    }
    problem = trouble == null ? "" : trouble;
    notBeforeS = trouble == null ? notBeforeS : clock.nowS() + RETRY_S;
  }

  private void missed(String cause) {
    if (!unreachable) {
      outbox.warn(
          (control.test() == null
                  ? "Holding: "
                  : "The channel cannot be read. Its step file goes on, within its own limits: ")
              + cause);
    }
    unreachable = true;
    control.outage();
    supervisor.missed(cause);
    supervisor.mindChamber(around(null).danger());
    supervisor.watchTrip(clock.nowS(), null, around(null));
    dueS = clock.nowS() + 2 * CLOSE_WATCH_S;
  }

  /** Whether it has no file, and is not even to be read. */
  private boolean leftAlone() {
    Halt cause = supervisor.halt(clock.nowS(), around(null));
    boolean over =
        cause != null && (cause.isFinal() || (cause == Halt.TRIPPED && supervisor.leaving()));
    return over
        && control.test() == null
        && (cause == state.log.logged || status == null || unreachable || !status.state().idle());
  }

  /** A run may end with a file under way, but first tries to stop one that must not go on. */
  private boolean hasDoneLeaving() {
    FileTest test = control.test();
    if (!supervisor.leaving() || test == null) {
      return supervisor.leaving();
    }
    boolean mustStop = isOrdered() || vacating || test.astray || !test.stopReason.isEmpty();
    if (mustStop && clock.nowS() - leftAtS < LEAVING_S) {
      return false;
    } else if (mustStop && unconfirmed() != null) {
      outbox.alarm(
          "Its step file " + test.label + " could not be stopped. Stop it in the BTS Client.");
    } else if (!mustStop) {
      outbox.info(
          "Its step file goes on at the Neware, and the next run fetches its records. 'cellrig stop' stops it.");
    }
    return true;
  }

  @Override
  public void leave() {
    leftAtS = supervisor.leaving() ? leftAtS : clock.nowS();
    supervisor.leave();
  }

  @Override
  public boolean vacate() {
    vacating = true;
    leave();
    // One turn to stop the file, and the others to fetch its last records.
    for (int turns = 0;
        turns < 3 || (control.behind() && !unreachable && !journal.failing());
        turns++) {
      tick();
    }
    return unconfirmed() == null;
  }

  @Override
  public void moved() {
    super.moved();
    control.moved();
    state.log.atS = control.test() == null ? Double.NaN : state.log.atS;
  }

  @Override
  public void replan(Campaign.Cell changed, Campaign changedPlan) {
    Campaign was = parts.progress().plan();
    super.replan(changed, changedPlan);
    supervisor.needTemperature(needsTemperature(changed));
    sequencer.takeUp();
    FileTest test = control.test();
    if (test != null) {
      test.outdated |=
          !was.cellType().equals(changedPlan.cellType())
              || !was.logging().equals(changedPlan.logging());
    }
    comeDue();
  }

  @Override
  protected void resumed() {
    notBeforeS = Double.NEGATIVE_INFINITY;
  }

  @Override
  public void failed(RuntimeException failure) {
    super.failed(failure);
    supervisor.trip("an internal error", false);
    dueS = supervisor.leaving() && clock.nowS() - leftAtS >= LEAVING_S ? NEVER : dueS;
  }

  @Override
  public boolean atRest() {
    Halt cause = supervisor.halt(clock.nowS(), around(null));
    return leftAlone()
        || (cause == Halt.TRIPPED && control.test() == null && supervisor.tripIsCalm(clock.nowS()));
  }

  @Override
  protected @Nullable String unconfirmed() {
    return (isOrdered() || vacating) && control.mayRun()
        ? "the Neware has not confirmed that, so its step file may still be running. cellrig keeps trying"
        : null;
  }

  @Override
  public boolean awaitsPublishing() {
    return super.awaitsPublishing() || (control.unsent() && startCommit == NO_COMMIT);
  }

  @Override
  public void published() {
    // First, so that all that is still awaited is a checkup's result.
    startCommit = control.unsent() && startCommit == NO_COMMIT ? journal.nextCommit() : startCommit;
    super.published();
  }

  @Override
  public void save(Map<String, Entry> latest, BenchClock campaign) {
    plan.lastReadAt(state.log.atS);
    super.save(latest, campaign);
    saveState(latest, FILE_KEY + name(), StateJson.write(state));
  }

  @Override
  public Object state() {
    return plan;
  }

  @Override
  public Doing doing() {
    Status present = status;
    boolean underWay = control.test() != null;
    String word = stateWord(halt);
    String detail = halt == null ? "" : supervisor.explain(halt, clock.nowS(), around(null));
    if (halt == Halt.INTERRUPTED && underWay) {
      detail = "the run was interrupted; its step file goes on";
    } else if (halt == null && present == null) {
      word = "waiting";
      detail = "for its first reading";
    } else if (halt == null
        && (!problem.isEmpty()
            || (present != null && present.state() == StepFileChannel.State.PAUSED))) {
      word = "holding";
      detail = problem.isEmpty() ? "its test is paused in the BTS Client" : problem;
    } else if (underWay && halt != null && halt.isHold()) {
      detail += "; its step file goes on";
    }
    return new Doing(
        word,
        detail,
        sequencer.activity(),
        present == null ? state.log.voltageV : present.reading().voltageV(),
        present == null || !underWay ? 0 : present.reading().currentA(),
        sequencer.soc());
  }
}
