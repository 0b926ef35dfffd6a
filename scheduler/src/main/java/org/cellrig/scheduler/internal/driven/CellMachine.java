package org.cellrig.scheduler.internal.driven;

import org.cellrig.drivers.Reading;
import org.cellrig.drivers.Setpoint;
import org.cellrig.labconfig.Campaign;
import org.cellrig.scheduler.internal.cell.CellParts;
import org.cellrig.scheduler.internal.cell.Sequencer;
import org.cellrig.scheduler.internal.journal.Recorder;
import org.cellrig.scheduler.internal.lanes.Task;
import org.cellrig.scheduler.internal.safety.Halt;
import org.cellrig.scheduler.internal.safety.Surroundings;
import org.cellrig.scheduler.internal.steps.Setpoints;
import org.cellrig.scheduler.internal.steps.StepRun;
import org.jspecify.annotations.Nullable;

/**
 * One driven cell's state machine. Given the time and a reading, it says what the output is to be
 * and when to read again. It does no I/O and never sleeps, and {@link State} is all that it knows.
 */
public final class CellMachine {

  /** What is saved, to go on from after a restart. */
  public static final class State {
    public CellParts.State parts = new CellParts.State();
    public Sequencer.State sequencer = new Sequencer.State();
    public Supervisor.State supervisor = new Supervisor.State();
    Continuity.State continuity = new Continuity.State();

    /** Whether the step being logged is the protocol's; if not, it is the halt {@code logged}. */
    boolean stepping;

    @Nullable Halt logged;
    boolean stepIsNew;
    boolean energized;

    /** Whether a run may yet switch the channel. It commits this before it does. */
    boolean inUse;

    double dueS;
    double unloggedFromS = Double.NaN;

    /** Says when the cell was last seen, on a channel that another machine looks after. */
    public void lastReadAt(double timeS) {
      continuity.readAtS = timeS;
    }

    /** Of a stored state. Commits trail the output, so {@code energized} alone can be stale. */
    public boolean mayBeOn() {
      return energized || inUse;
    }
  }

  private final State state;
  private final CellParts parts;
  private final Recorder recorder;
  private final Sequencer sequencer;
  private final Supervisor supervisor;
  private final Continuity line;
  private double samplePeriodS;
  private final ChannelTraits channel;
  private @Nullable Setpoint output;
  private @Nullable Halt halt;

  public CellMachine(State state, CellParts parts, Campaign.Cell cell, ChannelTraits channel) {
    this.state = state;
    this.parts = parts;
    this.channel = channel;
    double capacityAh = parts.progress().plan().cellType().capacityAh();
    recorder = parts.recorder();
    sequencer = new Sequencer(state.sequencer, cell.name(), parts);
    supervisor =
        new Supervisor(
            state.supervisor, parts, sequencer, capacityAh, ProtocolCell.needsTemperature(cell));
    line = new Continuity(state.continuity, parts, capacityAh);
    samplePeriodS =
        Math.min(parts.progress().plan().logging().samplePeriodS(), Task.LONGEST_PERIOD_S);
    line.outage(Continuity.NOT_RUNNING);
    halt = state.logged;
    StepRun step = running();
    output = step != null ? step.setpoint() : state.energized ? Setpoints.REST : null;
  }

  /** Takes up the plan that its parts now have. A step that is still in it goes on. */
  void replan(Campaign.Cell cell) {
    samplePeriodS =
        Math.min(parts.progress().plan().logging().samplePeriodS(), Task.LONGEST_PERIOD_S);
    supervisor.needTemperature(ProtocolCell.needsTemperature(cell));
    sequencer.takeUp();
  }

  /** Whether a step of the protocol is being run. */
  boolean stepping() {
    return running() != null;
  }

  /** What the channel is to do; null for an open circuit. */
  @Nullable Setpoint output() {
    return output;
  }

  State state() {
    return state;
  }

  @Nullable Halt halt() {
    return halt;
  }

  double dueS() {
    return state.dueS;
  }

  Sequencer sequencer() {
    return sequencer;
  }

  Supervisor supervisor() {
    return supervisor;
  }

  Continuity line() {
    return line;
  }

  /** Takes a reading, which was made under the last {@link #output}. */
  void observe(double nowS, Reading reading, boolean late, Surroundings around) {
    if (supervisor.stillFrozen(nowS, reading, around)) {
      line.outage(Supervisor.FROZEN);
      supervisor.watchTrip(nowS, reading, around);
      rest(nowS, supervisor.halt(nowS, around), around);
      return;
    }
    StepRun step = running();
    double unseenAh = account(nowS, reading, late, step);
    supervisor.check(nowS, reading, around, line, output);
    supervisor.recognise(reading, line.gap(), line.intervalS(), unseenAh);
    if (state.logged == Halt.CHAMBER_WAIT && !line.gap()) {
      sequencer.need().waited(line.intervalS(), nowS, around.chamber());
    }
    StepRun.Outcome outcome = null;
    if (step != null
        && !parts.interlocks().tripped()
        && parts.interlocks().doubt().isEmpty()
        && !sequencer.mustStartOver()) {
      outcome = sequencer.outcome(nowS, reading, around.chamber());
      supervisor.trip(outcome == null ? sequencer.overrun(false) : null, false);
    }
    supervisor.watchTrip(nowS, reading, around);
    Halt next = supervisor.halt(nowS, around);
    boolean turns =
        outcome != null
            || next != state.logged
            || (next == null && step == null)
            || sequencer.mustStartOver();
    log(nowS, reading, around, step, turns);
    if (turns) {
      endLoggedStep(nowS, outcome, next, around);
      if (outcome != null) {
        sequencer.advance(nowS, outcome);
        supervisor.trip(sequencer.overrun(true), false);
      }
      turn(nowS, reading, around);
    } else if (step != null) {
      step.steer(reading);
      command(step.setpoint());
      state.dueS = nowS + step.waitS(periodS(step), reading, sequencer.soc());
    } else {
      rest(nowS, next, around);
    }
  }

  /** Takes the news that there is no reading, or that a command may not have arrived. */
  void missed(double nowS, String problem, Surroundings around) {
    line.outage(problem);
    supervisor.missed(problem);
    supervisor.mindChamber(around.danger());
    supervisor.watchTrip(nowS, null, around);
    rest(nowS, supervisor.halt(nowS, around), around);
  }

  /** Takes the news that the circuit is known to be open. */
  void opened(double nowS, Surroundings around) {
    state.energized = false;
    if (line.upToDate()) {
      parts.meter().expectNone();
    }
    if (halt != null && halt.isFinal()) {
      // With no last reading to end it on, the step ends at the last one that there was.
      endLoggedStep(line.readAtS(), null, halt, around);
      state.logged = halt;
      line.outage(halt == Halt.STOPPED ? "the cell was stopped" : Continuity.NOT_RUNNING);
      if (halt == Halt.FINISHED) {
        recorder.endRecording(null);
      }
      state.dueS = nowS;
    }
  }

  private @Nullable StepRun running() {
    return state.stepping ? sequencer.step() : null;
  }

  private double periodS(@Nullable StepRun step) {
    return step == null
        ? samplePeriodS
        : sequencer.storing()
            ? Task.LONGEST_PERIOD_S
            : Math.min(samplePeriodS, step.step().periodS().orElse(samplePeriodS));
  }

  /** Counts the interval, and returns the most charge that can have moved in it if it is a gap. */
  private double account(double nowS, Reading reading, boolean late, @Nullable StepRun step) {
    // A step may ask for less than the noise, and its current is still no rest.
    double setA = step == null ? 0 : Math.abs(Setpoints.currentOf(step.setpoint()));
    double noneA = setA == 0 ? supervisor.noiseA() : Math.min(supervisor.noiseA(), setA / 2);
    line.join(nowS, reading, late, periodS(step), noneA);
    sequencer.count(line.intervalS(), line.movedAh());
    double unseenAh = line.gap() ? line.movedAh() : 0;
    String spoils = line.spoils();
    if (spoils != null) {
      sequencer.spoil(spoils);
    }
    if (step != null) {
      // A step ran on through a gap only if it is still found running.
      boolean ran = !line.gap() || step.rests() || Math.abs(reading.currentA()) > noneA;
      if (line.gap() || !step.setpoint().equals(output)) {
        step.unsettle();
      }
      double lateS = state.stepIsNew ? line.beforeSwitchS() : 0;
      step.advance(ran ? line.intervalS() - lateS : 0, line.movedAh(), reading);
      state.stepIsNew = false;
      unseenAh += line.couldFlow() && !step.rests() ? allowForGap(step, ran) : 0;
    }
    StepRun suspended = step == null ? sequencer.step() : null;
    if (suspended != null
        && Math.abs(line.movedAh()) > supervisor.noiseA() * line.intervalS() / 3600) {
      // Until a failing link gets the rest through, it is still the step's current that flows.
      suspended.credit(line.movedAh());
    }
    return unseenAh;
  }

  /** What flowed unseen must not be given again, so the step takes the most that can have. */
  private double allowForGap(StepRun step, boolean ran) {
    if (parts.meter().bridged()) {
      double countedS = 3600 * Math.abs(line.movedAh() / Setpoints.currentOf(step.setpoint()));
      return step.allowFor(
          0, ran || !Double.isFinite(countedS) ? 0 : Math.min(line.intervalS(), countedS));
    }
    double unseenS =
        ran || !line.wasDown() ? line.intervalS() : Math.min(line.intervalS(), channel.watchdogS());
    double unseenAh = step.allowFor(unseenS, ran ? 0 : unseenS);
    sequencer.assume(unseenAh);
    return unseenAh;
  }

  private void log(
      double nowS, Reading reading, Surroundings around, @Nullable StepRun step, boolean last) {
    if (around.storeFailing() && !last) {
      // What cannot be stored waits in memory, so a resting cell must add nothing to it.
      state.unloggedFromS = Double.isNaN(state.unloggedFromS) ? nowS : state.unloggedFromS;
      return;
    }
    if (!Double.isNaN(state.unloggedFromS)) {
      recorder.gap(state.unloggedFromS, nowS, "samples could not be stored");
      state.unloggedFromS = Double.NaN;
    }
    boolean kept;
    if (step != null && step.step().periodS().isPresent()) {
      kept = recorder.due(nowS, step.step().periodS().getAsDouble() - periodS(step) / 2);
    } else {
      kept =
          recorder.worthKeeping(nowS, reading)
              || (step != null
                  && !sequencer.soaking()
                  && step.keepsFullRate(reading, sequencer.soc()));
    }
    if ((kept || last) && !Double.isNaN(reading.voltageV())) {
      recorder.log(nowS, reading, around.temperatureC(), around.chamberC(nowS));
    }
  }

  private void endLoggedStep(
      double nowS, StepRun.@Nullable Outcome outcome, @Nullable Halt next, Surroundings around) {
    String reason;
    if (outcome != null) {
      reason = outcome.reason();
    } else if (next == null) {
      reason = state.logged == null ? "restarted" : state.logged.clearedReason();
    } else {
      reason = supervisor.endReason(next, nowS, around);
    }
    recorder.endStep(nowS, reason);
    state.stepping = false;
  }

  /** Begins to log whatever comes next: a step of the protocol, or a halt. */
  private void turn(double nowS, Reading reading, Surroundings around) {
    sequencer.prepare(nowS, around.chamber());
    Halt next = supervisor.halt(nowS, around);
    StepRun step = sequencer.step();
    state.logged = next;
    rest(nowS, next, around);
    if (next == Halt.COOLING_DOWN && recorder.recording() == 0) {
      recorder.startRecording(nowS, nowS, "cool-down", null, sequencer.need().targetC());
    }
    if (next == null && step != null) {
      sequencer.begin(nowS, step, reading, channel.maxCurrentA());
      recorder.startStep(nowS, parts.progress().cycle(), step.step().text());
      state.stepping = true;
      state.stepIsNew = true;
      command(step.setpoint());
    } else if (next != null && !next.isFinal() && recorder.recording() != 0) {
      recorder.startStep(
          nowS,
          parts.progress().cycle(),
          next == Halt.AWAITS_PERSON ? parts.interlocks().task() : next.instruction());
    }
    state.dueS = nowS;
  }

  private void rest(double nowS, @Nullable Halt next, Surroundings around) {
    if (next != halt && next != null && next.isHold()) {
      parts.outbox().warn("Holding: " + supervisor.explain(next, nowS, around));
    } else if (halt != null && halt.isHold() && (next == null || next == Halt.CHAMBER_WAIT)) {
      parts.outbox().info("The hold has cleared.");
    }
    halt = next;
    // A channel that has not been read yet is not armed on the strength of nothing.
    boolean open =
        next != null && (next.opensCircuit || (next == Halt.NO_READING && output == null));
    command(open ? null : Setpoints.REST);
    state.dueS = nowS + samplePeriodS;
  }

  private void command(@Nullable Setpoint setpoint) {
    output = setpoint;
    if (setpoint != null) {
      state.energized = true;
      parts.meter().expect(Setpoints.currentOf(setpoint));
    }
  }
}
