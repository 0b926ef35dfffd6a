package org.cellrig.scheduler.internal.steps;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.Setpoint;
import org.cellrig.labconfig.CellType;
import org.cellrig.protocols.Drive;
import org.cellrig.protocols.End;
import org.cellrig.protocols.Step;
import org.cellrig.scheduler.Words;
import org.jspecify.annotations.Nullable;

/** One step under way: what it has done so far, what to apply next, and whether it has ended. */
public final class StepRun {
  /** Times closer than this are the same time. */
  public static final double INSTANT_S = 1e-4;

  /** An instrument that regulates at a voltage may read it this much short. */
  private static final double READBACK_V = 0.0005;

  /** A step this short is a pulse: it is logged in full, and says nothing of full or empty. */
  private static final double PULSE_S = 60;

  private static final double FULL_RATE_REST_S = 600;
  private static final double FULL_RATE_BEFORE_END_S = 60;
  private static final double TREND_S = 20;
  private static final double RAMP_S = 5;
  private static final int CUT_OFF_BIT = 63;
  private static final double DAY_S = 86_400;

  /** What is saved, to go on from after a restart. */
  public static final class State {
    double elapsedS;
    double movedAh;
    double currentA;
    double overrunFromS;
    double rampFromS;
    int readings;

    /**
     * A bit for each end that was met before any current flowed, and a last one for the cut-off.
     */
    long metAtStart;

    // The signal's recent trend, from which the last minute of a charge is foreseen.
    double trendFromS;
    double trendFromV;
    double trendFromA;
    double voltsPerS;
    double amperesPerS;
  }

  /**
   * How a step ended.
   *
   * @param anchorSoc 1 or 0 if it left the cell full or empty, else NaN
   */
  public record Outcome(String reason, List<End> met, double anchorSoc) {}

  private final State state;
  private final Step.Cell step;
  private final End[] ends;
  private final CellType cell;
  private final Setpoints setpoints;
  private final double capacityAh;
  private final boolean holds;
  private final double durationS;
  private final double overrunS;
  private Setpoint setpoint;

  /** Takes up a step, with {@code capacityAh} as the capacity last measured. */
  public StepRun(State state, Step.Cell step, CellType cell, double capacityAh) {
    this.state = state;
    this.step = step;
    this.cell = cell;
    this.capacityAh = capacityAh;
    ends = step.ends().toArray(End[]::new);
    setpoints = new Setpoints(step, cell);
    holds = step.drive() instanceof Drive.Voltage || step.drive() instanceof Drive.CurrentThenHold;
    double shortestS = Double.POSITIVE_INFINITY;
    for (End end : ends) {
      shortestS = end instanceof End.Time time ? Math.min(shortestS, time.durationS()) : shortestS;
    }
    durationS = shortestS;
    double typicalA = setpoints.typicalA();
    double emptyingS = 3600 * Math.max(capacityAh, cell.capacityAh()) / typicalA;
    overrunS =
        Double.isFinite(durationS)
            ? durationS + DAY_S
            : typicalA == 0 ? 2 * DAY_S : 2 * emptyingS + (holds ? DAY_S : 0);
    setpoint = presentSetpoint();
  }

  public Step.Cell step() {
    return step;
  }

  public Setpoint setpoint() {
    return setpoint;
  }

  public boolean rests() {
    return step.drive() instanceof Drive.Rest || state.metAtStart != 0;
  }

  /** Begins the step, or takes it up again after a rest that it did not ask for. */
  public void begin(Reading before, double channelMaxA, double soc) {
    state.currentA = setpoints.firstA(before, state.elapsedS, channelMaxA);
    unsettle();
    state.metAtStart = state.elapsedS == 0 ? metBy(before, soc) : state.metAtStart;
    setpoint = presentSetpoint();
  }

  private Setpoint presentSetpoint() {
    return state.metAtStart == 0 ? setpoints.at(state.currentA) : Setpoints.REST;
  }

  /** The ends that the step's current could only take the cell further past. */
  private long metBy(Reading before, double soc) {
    double direction = Math.signum(state.currentA);
    if (direction == 0
        || step.drive() instanceof Drive.Voltage
        || step.drive() instanceof Drive.Profile) {
      return 0;
    }
    // A smaller current after a larger one lets the voltage fall back, and so has room to run.
    boolean pushes = !holds && direction * before.currentA() <= 1.02 * Math.abs(state.currentA);
    double voltageV = pushes ? before.voltageV() : Double.NaN;
    boolean cutOff = direction > 0 ? voltageV >= cell.fullV() : voltageV <= cell.emptyV();
    long met = cutOff ? 1L << CUT_OFF_BIT : 0;
    for (int index = 0; index < Math.min(ends.length, CUT_OFF_BIT); index++) {
      End end = ends[index];
      boolean passed =
          end instanceof End.VoltageAbove above
              ? voltageV >= above.voltageV()
              : end instanceof End.VoltageBelow below
                  ? voltageV <= below.voltageV()
                  : (end instanceof End.Full || end instanceof End.Empty)
                      ? cutOff
                      : (end instanceof End.SocAbove || end instanceof End.SocBelow)
                          && (cutOff || toGoAh(end, soc) <= 0);
      met |= passed ? 1L << index : 0;
    }
    return met;
  }

  /** It has rested for one reading in place of running. */
  private Outcome alreadyMet(double soc) {
    List<End> met =
        IntStream.range(0, Math.min(ends.length, CUT_OFF_BIT))
            .filter(index -> (state.metAtStart >> index & 1) != 0)
            .mapToObj(index -> ends[index])
            .toList();
    boolean anchors = state.metAtStart < 0 && (Double.isNaN(soc) || durationS > PULSE_S);
    return new Outcome(
        "already met: " + (met.isEmpty() ? "cut-off" : nameOf(met.get(0))),
        met,
        anchors ? (state.currentA > 0 ? 1 : 0) : Double.NaN);
  }

  /**
   * Allows for the step's current having flowed unseen, so that it is not given again.
   *
   * @param untimedS the part of that time which the step's clock has not counted
   * @return the charge allowed for
   */
  public double allowFor(double unseenS, double untimedS) {
    double unseenAh = Setpoints.currentOf(setpoint) * unseenS / 3600;
    state.movedAh += unseenAh;
    state.elapsedS += untimedS;
    state.overrunFromS += untimedS;
    return unseenAh;
  }

  /** Starts the count of charge at what earlier steps moved beyond their amounts. */
  public void carry(double surplusAh) {
    double mostAh = amountAh() / 2;
    state.movedAh = Math.max(-mostAh, Math.min(mostAh, surplusAh));
  }

  /** What it has moved beyond its amount, with what it carried. */
  public double surplusAh() {
    return state.movedAh - Math.signum(state.currentA) * amountAh();
  }

  private double amountAh() {
    return step.ends().stream()
        .mapToDouble(
            end ->
                end instanceof End.ChargeMoved moved
                    ? moved.chargeAh()
                    : end instanceof End.SocMoved share
                        ? share.fraction() * capacityAh
                        : Double.POSITIVE_INFINITY)
        .min()
        .orElseThrow();
  }

  public double elapsedS() {
    return state.elapsedS;
  }

  /** Says that the next reading may not have been made under this step's set-point. */
  public void unsettle() {
    state.readings = 0;
    state.rampFromS = state.elapsedS;
  }

  public void advance(double intervalS, double movedAh, Reading reading) {
    state.elapsedS += intervalS;
    state.movedAh += movedAh;
    double spanS = state.elapsedS - state.trendFromS;
    if (state.readings == 0 || spanS >= TREND_S) {
      boolean first = state.readings == 0;
      state.voltsPerS = first ? 0 : (reading.voltageV() - state.trendFromV) / spanS;
      state.amperesPerS = first ? 0 : (reading.currentA() - state.trendFromA) / spanS;
      state.trendFromS = state.elapsedS;
      state.trendFromV = reading.voltageV();
      state.trendFromA = reading.currentA();
    }
    state.readings = Math.min(2, state.readings + 1);
  }

  /** Counts charge that moved while the step was set aside, if it had begun by then. */
  public void credit(double movedAh) {
    state.movedAh += state.elapsedS > 0 ? movedAh : 0;
  }

  /** Moves the set-point on, for a drive that follows the voltage or the time. */
  public void steer(Reading reading) {
    double currentA = setpoints.nextA(state.currentA, reading.voltageV(), state.elapsedS);
    if (currentA != state.currentA) {
      state.currentA = currentA;
      setpoint = presentSetpoint();
    }
  }

  /** How the step has ended, or null if it goes on. */
  public @Nullable Outcome outcome(Reading reading, double soc) {
    if (state.metAtStart != 0) {
      return state.readings >= 2 ? alreadyMet(soc) : null;
    }
    boolean cutOff = atCutOff(reading);
    boolean ended = cutOff && (!holds || (tapered(reading) && !endsByItself()));
    for (End end : ends) {
      ended |= met(end, reading, soc);
    }
    return ended
        ? describe(end -> met(end, reading, soc), cutOff, holds && tapered(reading), soc)
        : null;
  }

  private boolean endsByItself() {
    return Double.isFinite(durationS)
        || step.ends().stream().anyMatch(End.CurrentBelow.class::isInstance);
  }

  /**
   * How the step has ended, by whatever judged its ends.
   *
   * @param tapered whether it holds a voltage, and its current has fallen to the taper
   */
  public Outcome describe(Predicate<End> isMet, boolean cutOff, boolean tapered, double soc) {
    boolean charging = state.currentA > 0;
    List<End> met = new ArrayList<>();
    String reason = null;
    boolean aimed = tapered;
    for (End end : ends) {
      if (isMet.test(end)) {
        met.add(end);
        boolean named = end instanceof End.Full || end instanceof End.Empty;
        reason = reason == null || named ? nameOf(end) : reason;
        aimed |=
            named
                || end instanceof End.CurrentBelow
                || (!holds && end instanceof End.VoltageAbove)
                || (!holds && end instanceof End.VoltageBelow);
      } else if (cutOff
          && !holds
          && (charging ? end instanceof End.SocAbove : end instanceof End.SocBelow)) {
        // The cell can go no further that way, so a loop waiting for this SOC is done too.
        met.add(end);
      }
    }
    boolean anchors = cutOff && (Double.isNaN(soc) || (aimed && durationS > PULSE_S));
    return new Outcome(
        reason == null ? "cut-off" : reason, met, anchors ? (charging ? 1 : 0) : Double.NaN);
  }

  private static String nameOf(End end) {
    if (end instanceof End.Time) {
      return "time";
    } else if (end instanceof End.VoltageAbove || end instanceof End.VoltageBelow) {
      return "voltage";
    } else if (end instanceof End.CurrentBelow) {
      return "current";
    } else if (end instanceof End.ChargeMoved) {
      return "charge";
    }
    return end instanceof End.Full ? "full" : end instanceof End.Empty ? "empty" : "soc";
  }

  private boolean met(End end, Reading reading, double soc) {
    if (end instanceof End.Time time) {
      return state.elapsedS >= time.durationS() - INSTANT_S;
    } else if (!Double.isNaN(toGoAh(end, soc))) {
      return state.elapsedS > 0
          && toGoAh(end, soc) <= Math.abs(reading.currentA()) * 10 * INSTANT_S / 3600;
    } else if (state.readings < 2) {
      // The first reading may still show the step before.
      return false;
    } else if (end instanceof End.VoltageAbove above) {
      return reached(above.voltageV(), 1, reading);
    } else if (end instanceof End.VoltageBelow below) {
      return reached(below.voltageV(), -1, reading);
    } else if (end instanceof End.CurrentBelow below) {
      return Math.abs(reading.currentA()) <= below.currentA() && ramped(reading);
    } else if (end instanceof End.Full || end instanceof End.Empty) {
      boolean full = end instanceof End.Full;
      return reached(full ? cell.fullV() : cell.emptyV(), full ? 1 : -1, reading)
          && (rests() || state.currentA > 0 == full)
          && (!holds || tapered(reading));
    }
    return false;
  }

  /** The charge still to move before a charge or SOC end; NaN for other ends. */
  private double toGoAh(End end, double soc) {
    if (end instanceof End.ChargeMoved moved) {
      return moved.chargeAh() - Math.abs(state.movedAh);
    } else if (end instanceof End.SocMoved moved) {
      return moved.fraction() * capacityAh - Math.abs(state.movedAh);
    } else if (end instanceof End.SocAbove above) {
      return (above.soc() - soc) * capacityAh;
    }
    return end instanceof End.SocBelow below ? (soc - below.soc()) * capacityAh : Double.NaN;
  }

  private boolean atCutOff(Reading reading) {
    return state.readings >= 2
        && state.currentA != 0
        && (state.currentA > 0
            ? reached(cell.fullV(), 1, reading)
            : reached(cell.emptyV(), -1, reading));
  }

  /** At its voltage bound an instrument tapers the current, and the voltage never quite passes. */
  private boolean reached(double limitV, int direction, Reading reading) {
    double shortV = direction * (limitV - reading.voltageV());
    double boundV =
        setpoint instanceof Setpoint.Current current
            ? current.boundV()
            : setpoint instanceof Setpoint.Voltage hold ? hold.voltageV() : Double.NaN;
    if (boundV != limitV) {
      return shortV <= 0;
    }
    return shortV <= READBACK_V
        || (shortV <= Setpoints.NEAR_BOUND_V
            && Math.abs(reading.currentA()) < 0.9 * Math.abs(state.currentA));
  }

  private boolean tapered(Reading reading) {
    return Math.abs(reading.currentA()) <= cell.taperA() && ramped(reading);
  }

  /** A current that is low only because it has yet to rise ends nothing. */
  private boolean ramped(Reading reading) {
    return state.elapsedS - state.rampFromS >= RAMP_S
        || (step.drive() instanceof Drive.Voltage hold
            && Math.abs(reading.voltageV() - hold.voltageV()) <= 4 * READBACK_V);
  }

  /** Says that the step has taken far too long, and gives it a fresh allowance. */
  public @Nullable String overrun() {
    if (state.elapsedS - state.overrunFromS <= overrunS) {
      return null;
    }
    state.overrunFromS = state.elapsedS;
    return "the step '"
        + step.text()
        + "' ("
        + step.place()
        + ") has not ended after "
        + Words.duration(state.elapsedS);
  }

  /** The time until the next reading: on the period's grid, or sooner to land on an end. */
  public double waitS(double periodS, Reading reading, double soc) {
    double gridS = (Math.floor(state.elapsedS / periodS + 0.01) + 1) * periodS - state.elapsedS;
    return Math.max(
        INSTANT_S,
        Math.min(Math.min(gridS, setpoints.steadyForS(state.elapsedS)), certainEndS(reading, soc)));
  }

  private double certainEndS(Reading reading, double soc) {
    double leftS = durationS - state.elapsedS;
    for (End end : ends) {
      double toGoS = 3600 * toGoAh(end, soc) / Math.abs(reading.currentA());
      leftS = toGoS < leftS ? Math.max(toGoS, 0.05) : leftS;
    }
    return leftS;
  }

  /** Whether every reading is kept: fits and the relax method need these stretches whole. */
  public boolean keepsFullRate(Reading reading, double soc) {
    if (rests()) {
      return state.elapsedS <= FULL_RATE_REST_S;
    }
    if (durationS <= PULSE_S || step.drive() instanceof Drive.Profile) {
      return true;
    }
    return state.currentA > 0
        && (certainEndS(reading, soc) <= FULL_RATE_BEFORE_END_S + RAMP_S
            || foreseenEndS(reading) <= 2 * FULL_RATE_BEFORE_END_S);
  }

  private double foreseenEndS(Reading reading) {
    if (!holds) {
      return setpoint instanceof Setpoint.Current current && state.voltsPerS > 0
          ? (current.boundV() - reading.voltageV()) / state.voltsPerS
          : Double.POSITIVE_INFINITY;
    }
    double endA = cell.taperA();
    for (End end : ends) {
      endA = end instanceof End.CurrentBelow below ? below.currentA() : endA;
    }
    return state.amperesPerS < 0 && reading.currentA() > endA / 2
        ? (endA - reading.currentA()) / state.amperesPerS
        : Double.POSITIVE_INFINITY;
  }
}
