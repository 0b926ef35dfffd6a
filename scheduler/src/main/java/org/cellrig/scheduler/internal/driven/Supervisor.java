package org.cellrig.scheduler.internal.driven;

import org.cellrig.drivers.Reading;
import org.cellrig.drivers.Setpoint;
import org.cellrig.labconfig.CellType;
import org.cellrig.scheduler.internal.cell.CellParts;
import org.cellrig.scheduler.internal.cell.CellProgress;
import org.cellrig.scheduler.internal.cell.Sequencer;
import org.cellrig.scheduler.internal.chamber.ChamberNeed;
import org.cellrig.scheduler.internal.chamber.ChamberView;
import org.cellrig.scheduler.internal.safety.Halt;
import org.cellrig.scheduler.internal.safety.Interlocks;
import org.cellrig.scheduler.internal.safety.ResponseWatch;
import org.cellrig.scheduler.internal.safety.RestedVoltage;
import org.cellrig.scheduler.internal.safety.Surroundings;
import org.cellrig.scheduler.internal.safety.TripWatch;
import org.cellrig.scheduler.internal.steps.Setpoints;
import org.jspecify.annotations.Nullable;

/** Decides whether a cell may run its protocols: it trips the cell, holds it, and lets it go on. */
public final class Supervisor {
  static final String FROZEN = "the readings were frozen";

  private static final int GOOD_READINGS_TO_CLEAR = 3;

  /** A cell is watched as it relaxes at its end, for this share of its campaign or ten minutes. */
  private static final double COOL_DOWN_SHARE = 0.001;

  private static final double LONGEST_COOL_DOWN_S = 600;

  /** What is saved, to go on from after a restart. */
  public static final class State {
    ResponseWatch.State response = new ResponseWatch.State();
    boolean trippedByChamber;
    TripWatch tripWatch = new TripWatch();
    RestedVoltage rested = new RestedVoltage();
  }

  private final State state;
  private final CellParts parts;
  private final Sequencer sequencer;
  private final ResponseWatch response;
  private boolean needsTemperature;
  private boolean hot;
  private boolean afterGap;
  private String linkProblem = "";
  private int goodReadingsOwed;
  private boolean leaving;
  private boolean disobeyed;
  private boolean vacating;

  public Supervisor(
      State state,
      CellParts parts,
      Sequencer sequencer,
      double capacityAh,
      boolean needsTemperature) {
    this.state = state;
    this.parts = parts;
    this.sequencer = sequencer;
    this.response = new ResponseWatch(state.response, capacityAh);
    this.needsTemperature = needsTemperature;
  }

  public double noiseA() {
    return response.noiseA();
  }

  /** Notes that a person has told the cell to go on. */
  void resumed() {
    response.thaw();
    if (!parts.interlocks().tripped()) {
      state.tripWatch.clear();
    }
  }

  public void needTemperature(boolean needs) {
    needsTemperature = needs;
  }

  /** Whether a tripped cell has been calm for long enough to be left unread. */
  public boolean tripIsCalm(double nowS) {
    return state.tripWatch.over(nowS);
  }

  /** Looks at a tripped cell; the reading is null if there is none. */
  public void watchTrip(double nowS, @Nullable Reading reading, Surroundings around) {
    if (!parts.interlocks().tripped()) {
      state.tripWatch.clear();
      return;
    }
    boolean unseen = reading == null || Double.isNaN(around.temperatureC());
    boolean flows = reading != null && Math.abs(reading.currentA()) > noiseA();
    state.tripWatch.see(
        nowS,
        hot || flows || (unseen && parts.interlocks().overheated()),
        reading != null
            && reading.voltageV() > parts.progress().plan().cellType().trip().maxVoltageV(),
        !sequencerHasRun());
  }

  private boolean sequencerHasRun() {
    return parts.progress().checkups() > 0 || parts.meter().throughputAh() > noiseA() / 60;
  }

  /** Has a person confirm a cell that comes back from a gap at a voltage that it cannot have. */
  public void recognise(Reading reading, boolean gap, double intervalS, double unseenAh) {
    CellType type = parts.progress().plan().cellType();
    if (!parts.interlocks().doubt().isEmpty()) {
      state.rested.forget();
      return;
    }
    if (gap) {
      afterGap = true;
      state.rested.allowFor(unseenAh, type);
    }
    // A voltage beyond the trip limits is a loose lead or a fault, and says nothing of the cell.
    if (!(reading.voltageV() >= type.trip().minVoltageV()
        && reading.voltageV() <= type.trip().maxVoltageV())) {
      return;
    }
    boolean rests = Math.abs(reading.currentA()) <= noiseA();
    String odd =
        afterGap && rests && mayClose() ? state.rested.contradicts(reading.voltageV()) : null;
    afterGap = false;
    if (odd == null) {
      state.rested.see(reading, intervalS, type);
    } else {
      state.rested.forget();
      parts
          .interlocks()
          .setDoubt(
              "for a person to confirm that it is the same cell: "
                  + odd
                  + ". Look at it, then resume it by name");
      parts
          .outbox()
          .alarm(
              "This may be another cell: "
                  + odd
                  + ". It gets no current until a person has looked at it, and has resumed it by name.");
    }
  }

  /** Takes whatever cell is found next as the right one. */
  public void forgetCell() {
    state.rested.forget();
  }

  public void leave() {
    leaving = true;
  }

  public boolean leaving() {
    return leaving;
  }

  /** The same for a cell that leaves its channel while the run goes on. */
  public void vacate() {
    leave();
    vacating = true;
  }

  /** Whether the circuit may be closed, if only to measure. */
  boolean mayClose() {
    return !leaving
        && !parts.interlocks().tripped()
        && !parts.interlocks().stopped()
        && parts.interlocks().doubt().isEmpty()
        && parts.progress().phase() != CellProgress.Phase.FINISHED;
  }

  public void missed(String problem) {
    linkProblem = problem;
    goodReadingsOwed = GOOD_READINGS_TO_CLEAR;
    response.forgive();
  }

  public void trip(@Nullable String cause, boolean byHeat) {
    if (cause != null && parts.interlocks().trip(cause, byHeat)) {
      parts.outbox().alarm("Tripped: " + cause + ".");
    }
  }

  /** Takes a danger that an earlier run has already acted on, so that it trips nobody twice. */
  void knowsOf(@Nullable String danger) {
    state.trippedByChamber |= danger != null;
  }

  /** Trips once for each danger in the chamber; a cell cleared while it lasts is held instead. */
  public void mindChamber(@Nullable String danger) {
    if (danger != null && !state.trippedByChamber && !parts.interlocks().stopped()) {
      trip(danger, false);
    }
    state.trippedByChamber = danger != null;
  }

  /**
   * Whether a reading is a frozen one again. Its temperature may be alive, and is still checked.
   */
  boolean stillFrozen(double nowS, Reading reading, Surroundings around) {
    boolean frozen = response.repeats(reading);
    if (frozen) {
      mindHeat(nowS, around);
    }
    return frozen;
  }

  private void mindHeat(double nowS, Surroundings around) {
    String heat = parts.limits().overheating(nowS, around.temperatureC(), around.chamberC(nowS));
    hot = heat != null;
    trip(heat, true);
    mindChamber(around.danger());
  }

  /** Holds a reading against the trip limits. */
  public void checkLimits(double nowS, Reading reading, Surroundings around, boolean closed) {
    goodReadingsOwed = Math.max(0, goodReadingsOwed - 1);
    mindHeat(nowS, around);
    // While a person is at its holder with the circuit open, an empty channel is no fault.
    if (closed || parts.interlocks().doubt().isEmpty()) {
      trip(
          parts
              .limits()
              .passed(
                  reading,
                  around.temperatureC(),
                  parts.meter().netAh(),
                  parts.progress().capacityAh()),
          false);
    }
  }

  /** Checks a reading that was made under this output, which is null for an open circuit. */
  void check(
      double nowS,
      Reading reading,
      Surroundings around,
      Continuity line,
      @Nullable Setpoint output) {
    checkLimits(nowS, reading, around, output != null);
    // With the circuit open a fault may be an old one, which arming clears.
    if (output != null && reading.fault() != null) {
      trip("the instrument reports: " + reading.fault(), false);
    } else if (output != null && Double.isNaN(reading.voltageV())) {
      trip("the output was switched off at the instrument", false);
    }
    boolean wasFrozen = response.frozen();
    if (line.gap()) {
      response.forgive();
    }
    String strays =
        response.strays(
            line.gap() ? 0 : line.intervalS(), reading, output == null ? Setpoints.REST : output);
    if (strays != null && output == null && !disobeyed) {
      parts.outbox().alarm("Current flows although the output is off: " + strays + ".");
    }
    disobeyed = strays != null && output == null;
    trip(strays, false);
    if (response.frozen() && !wasFrozen) {
      parts.recorder().gap(nowS - response.sameS(), nowS, FROZEN);
      sequencer.spoil("frozen readings");
    }
  }

  /** Whether current was just found to flow through an output that should be off. */
  boolean disobeyed() {
    return disobeyed;
  }

  /** What keeps the cell from its step now, if anything does. */
  public @Nullable Halt halt(double nowS, Surroundings around) {
    Interlocks interlocks = parts.interlocks();
    CellProgress.Phase phase = parts.progress().phase();
    if (interlocks.tripped()) {
      return interlocks.stopped() ? Halt.STOPPED : Halt.TRIPPED;
    } else if (phase == CellProgress.Phase.FINISHED) {
      double endS = parts.progress().lastMeasuredS();
      boolean cooled =
          nowS - endS
              >= Math.min(
                  LONGEST_COOL_DOWN_S, COOL_DOWN_SHARE * (endS - parts.progress().beganS()));
      return cooled || leaving || goodReadingsOwed > 0 ? Halt.FINISHED : Halt.COOLING_DOWN;
    } else if (interlocks.stopped()) {
      return Halt.STOPPED;
    } else if (leaving) {
      return Halt.INTERRUPTED;
    } else if (!interlocks.doubt().isEmpty()) {
      return Halt.UNCONFIRMED;
    } else if (interlocks.paused()) {
      return Halt.PAUSED;
    } else if (!interlocks.task().isEmpty()) {
      return Halt.AWAITS_PERSON;
    }
    Halt hold = hold(around);
    if (hold != null) {
      return hold;
    } else if (phase == CellProgress.Phase.MEASURING) {
      return Halt.MEASURING;
    }
    ChamberNeed.Lack lack =
        sequencer.soaking() || sequencer.storing()
            ? null
            : sequencer.need().check(nowS, around.chamber());
    return lack == null
        ? null
        : lack == ChamberNeed.Lack.ASTRAY ? Halt.CHAMBER_ASTRAY : Halt.CHAMBER_WAIT;
  }

  private @Nullable Halt hold(Surroundings around) {
    if (goodReadingsOwed > 0) {
      return Halt.NO_READING;
    } else if (response.frozen()) {
      return Halt.FROZEN_READING;
    } else if (needsTemperature && Double.isNaN(around.temperatureC())) {
      return Halt.NO_TEMPERATURE;
    } else if (around.storeFailing()) {
      return Halt.STORE_FAILING;
    }
    return around.danger() == null ? null : Halt.CHAMBER_ASTRAY;
  }

  /** The end reason of a step that a halt cuts short. */
  public String endReason(Halt halt, double nowS, Surroundings around) {
    boolean hasCause = halt == Halt.TRIPPED || halt.isHold();
    return halt.endReason + (hasCause ? ": " + explain(halt, nowS, around) : "");
  }

  public String explain(Halt halt, double nowS, Surroundings around) {
    ChamberView chamber = around.chamber();
    return switch (halt) {
      case TRIPPED, STOPPED -> parts.interlocks().trip();
      case FINISHED, COOLING_DOWN -> parts.progress().ending();
      case INTERRUPTED ->
          vacating
              ? "it is leaving this channel"
              : "the run was interrupted; run it again to go on";
      case PAUSED -> "";
      case UNCONFIRMED -> parts.interlocks().doubt();
      case AWAITS_PERSON -> parts.interlocks().task().replaceFirst("(?i)^wait\\s+", "");
      case NO_READING -> linkProblem;
      case FROZEN_READING -> "the readings have stopped changing";
      case NO_TEMPERATURE -> "the temperature sensor gives no reading";
      case STORE_FAILING -> "samples cannot be stored";
      case MEASURING -> "for its checkup to be analysed";
      case CHAMBER_ASTRAY, CHAMBER_WAIT ->
          chamber == null
              ? ""
              : chamber.danger() != null
                  ? chamber.danger()
                  : sequencer.need().explain(nowS, chamber);
    };
  }
}
