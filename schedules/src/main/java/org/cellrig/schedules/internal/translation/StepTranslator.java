package org.cellrig.schedules.internal.translation;

import static org.cellrig.protocols.text.Dimension.CHARGE;
import static org.cellrig.protocols.text.Dimension.CURRENT;
import static org.cellrig.protocols.text.Dimension.TIME;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.ToIntFunction;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.CellType;
import org.cellrig.protocols.Drive;
import org.cellrig.protocols.End;
import org.cellrig.protocols.Step;
import org.cellrig.schedules.internal.translation.Action.Mode;
import org.cellrig.schedules.internal.translation.Action.Quantity;
import org.cellrig.schedules.internal.translation.Action.Records;
import org.cellrig.schedules.internal.translation.Action.Stop;

/** Gives one step of a protocol the set-points and ends that it has on a driven channel. */
final class StepTranslator {
  /** A rest this short is recorded at the sample period, as on a driven channel. */
  private static final double SHORT_REST_S = 600;

  /** A step whose SOC has been reached already still runs, for this long. */
  private static final double MOMENT_S = 0.1;

  private final Target target;
  private final CellType cell;
  private final Dialect dialect;
  private final Set<String> notes;

  StepTranslator(Target target, Set<String> notes) {
    this.target = target;
    this.notes = notes;
    cell = target.cell();
    dialect = target.dialect();
  }

  /**
   * Translates a step.
   *
   * @param loopsLeft how many loops each end leaves
   */
  Action of(Step.Cell step, CellState before, ToIntFunction<End> loopsLeft) {
    if (step.ends().contains(new End.Resumed())) {
      return pause(step);
    }
    Mode mode = modeOf(step);
    double currentA = currentOf(step, before);
    boolean holds = mode == Mode.HOLD || mode == Mode.CURRENT_THEN_HOLD;
    double cutOffV = currentA > 0 ? cell.fullV() : cell.emptyV();
    double heldV =
        step.drive() instanceof Drive.Voltage hold ? hold.voltageV() : holds ? cutOffV : Double.NaN;
    Stops stops = new Stops();
    for (End end : step.ends()) {
      if (holds && (end instanceof End.Full || end instanceof End.Empty)) {
        stops.add(Quantity.CURRENT_BELOW, cell.taperA(), loopsLeft.applyAsInt(end));
      } else {
        addStop(stops, step, end, before.soc(), loopsLeft.applyAsInt(end));
      }
    }
    int direction = directionOf(step, currentA);
    if (heldV == cutOffV && !stops.has(Quantity.TIME) && !stops.has(Quantity.CURRENT_BELOW)) {
      stops.add(Quantity.CURRENT_BELOW, cell.taperA(), 0);
    } else if (!holds && mode != Mode.REST) {
      if (direction >= 0) {
        stops.add(Quantity.VOLTAGE_ABOVE, cell.fullV(), 0);
      }
      if (direction <= 0) {
        stops.add(Quantity.VOLTAGE_BELOW, cell.emptyV(), 0);
      }
    }
    Action action =
        simplified(
            new Action(mode, currentA, heldV, stops.list(), recordsOf(step, mode, stops), step));
    check(action, before);
    return action;
  }

  /** A CC-CV step that ends before it could hold anything is a constant current. */
  private static Action simplified(Action action) {
    Quantity onward = action.charges() ? Quantity.VOLTAGE_ABOVE : Quantity.VOLTAGE_BELOW;
    boolean tapered = action.limit(Quantity.CURRENT_BELOW) >= Math.abs(action.currentA());
    if (action.mode() != Mode.CURRENT_THEN_HOLD || (action.stop(onward).isEmpty() && !tapered)) {
      return action;
    }
    Stops stops = new Stops();
    for (Stop stop : action.stops()) {
      if (stop.quantity() != Quantity.CURRENT_BELOW) {
        stops.add(stop.quantity(), stop.value(), stop.loopsLeft());
      } else if (tapered) {
        stops.add(onward, action.voltageV(), stop.loopsLeft());
      }
    }
    return new Action(
        Mode.CURRENT,
        action.currentA(),
        Double.NaN,
        stops.list(),
        action.records(),
        action.source());
  }

  /** The steps that a format needs for this one. BioLogic has no CC-CV. */
  List<Action> inParts(Action whole) {
    if (dialect != Dialect.BIOLOGIC || whole.mode() != Mode.CURRENT_THEN_HOLD) {
      return List.of(whole);
    }
    List<Stop> shared =
        whole.stops().stream().filter(stop -> stop.quantity() != Quantity.CURRENT_BELOW).toList();
    if (!shared.isEmpty()) {
      String difference =
          "a CC step and a CV step that each have the whole time or charge to themselves. It"
              + " differs only in a step that reaches the cut-off, where the hold can go on for up to that much again";
      if (!target.nearest()) {
        throw new Refusal(
            whole.source(),
            dialect.noun() + " has no CC-CV step, and two steps cannot share one time or charge",
            "With --nearest it is written as " + difference);
      }
      notes.add(
          whole.source().place()
              + ": "
              + Refusal.nameOf(whole.source())
              + " is written as "
              + difference
              + ".");
    }
    List<Stop> first = new ArrayList<>();
    shared.forEach(
        stop -> first.add(new Stop(stop.quantity(), stop.value(), stop.loopsLeft(), true)));
    first.add(
        new Stop(
            whole.charges() ? Quantity.VOLTAGE_ABOVE : Quantity.VOLTAGE_BELOW,
            whole.voltageV(),
            0,
            false));
    return List.of(
        new Action(
            Mode.CURRENT, whole.currentA(), Double.NaN, first, whole.records(), whole.source()),
        new Action(
            Mode.HOLD,
            whole.currentA(),
            whole.voltageV(),
            whole.stops(),
            whole.records(),
            whole.source()));
  }

  Action of(Step.Chamber step) {
    if (dialect != Dialect.TABLE) {
      throw new Refusal(
          step,
          dialect.noun() + " has no known way to set a chamber",
          "Split the protocol here, and set the chamber between its parts");
    }
    return new Action(Mode.CHAMBER, 0, Double.NaN, List.of(), byLogging(), step);
  }

  private Action pause(Step.Cell step) {
    if (dialect == Dialect.BIOLOGIC || step.ends().size() > 1) {
      throw new Refusal(
          step,
          dialect.noun() + " has no known step that waits so for a person",
          "Split the protocol here");
    }
    notes.add(
        step.place()
            + ": "
            + Refusal.nameOf(step)
            + " is a pause, which you end in the cycler's software.");
    return new Action(Mode.PAUSE, 0, Double.NaN, List.of(), byLogging(), step);
  }

  private Mode modeOf(Step.Cell step) {
    Drive drive = step.drive();
    if (drive instanceof Drive.Rest) {
      return Mode.REST;
    } else if (drive instanceof Drive.Current) {
      return Mode.CURRENT;
    } else if (drive instanceof Drive.CurrentThenHold) {
      return Mode.CURRENT_THEN_HOLD;
    } else if (drive instanceof Drive.Voltage) {
      return Mode.HOLD;
    } else if (dialect == Dialect.TABLE) {
      return drive instanceof Drive.Profile
          ? Mode.PROFILE
          : drive instanceof Drive.Power ? Mode.POWER : Mode.LOAD;
    }
    throw drive instanceof Drive.Profile
        ? new Refusal(
            step,
            "the layout of a drive profile in " + dialect.noun() + " is not known",
            "Write a short profile as one step a row. For a long one, '--for table' gives the steps"
                + " and the profile in amperes, to enter in the maker's editor")
        : new Refusal(
            step,
            "how " + dialect.noun() + " spells a constant power or load is not known",
            "Use a constant current, and change that step in the maker's editor if you need to");
  }

  private double currentOf(Step.Cell step, CellState before) {
    if (step.drive() instanceof Drive.Current current) {
      return current.currentA();
    } else if (step.drive() instanceof Drive.CurrentThenHold current) {
      return current.currentA();
    }
    return step.drive() instanceof Drive.Voltage hold ? holdA(step, hold.voltageV(), before) : 0;
  }

  /** A hold goes on in the direction of the step that led to it, with at most its current. */
  private double holdA(Step.Cell step, double heldV, CellState before) {
    if (before.voltageV() == heldV && before.currentA() != 0) {
      return before.currentA();
    }
    boolean atCutOff = heldV >= cell.fullV() || heldV <= cell.emptyV();
    if (dialect == Dialect.BIOLOGIC || (!atCutOff && Double.isNaN(before.voltageV()))) {
      throw new Refusal(
          step,
          dialect == Dialect.BIOLOGIC
              ? "a hold in "
                  + dialect.noun()
                  + " has no current limit, and the cell may be far from that voltage"
              : "a hold in "
                  + dialect.noun()
                  + " must charge or discharge, and the step before does not show which",
          "Put a charge or a discharge until that same voltage just before it");
    }
    boolean charges = atCutOff ? heldV >= cell.fullV() : heldV > before.voltageV();
    double tripA = charges ? cell.trip().maxChargeA() : cell.trip().maxDischargeA();
    double limitA = Math.min(Math.min(cell.capacityAh(), 0.95 * tripA), before.channelMaxA());
    notes.add(
        step.place()
            + ": "
            + Refusal.nameOf(step)
            + " is limited to "
            + CURRENT.format(limitA)
            + ".");
    return charges ? limitA : -limitA;
  }

  /** The sign of a step's current, or 0 if it has none or both. */
  private static int directionOf(Step.Cell step, double currentA) {
    if (step.drive() instanceof Drive.Power power) {
      return (int) Math.signum(power.powerW());
    }
    return step.drive() instanceof Drive.Resistance ? -1 : (int) Math.signum(currentA);
  }

  private void addStop(Stops stops, Step.Cell step, End end, double soc, int loopsLeft) {
    if (end instanceof End.Time time) {
      stops.add(Quantity.TIME, time.durationS(), loopsLeft);
    } else if (end instanceof End.VoltageAbove above) {
      stops.add(Quantity.VOLTAGE_ABOVE, above.voltageV(), loopsLeft);
    } else if (end instanceof End.VoltageBelow below) {
      stops.add(Quantity.VOLTAGE_BELOW, below.voltageV(), loopsLeft);
    } else if (end instanceof End.Full) {
      stops.add(Quantity.VOLTAGE_ABOVE, cell.fullV(), loopsLeft);
    } else if (end instanceof End.Empty) {
      stops.add(Quantity.VOLTAGE_BELOW, cell.emptyV(), loopsLeft);
    } else if (end instanceof End.CurrentBelow below) {
      stops.add(Quantity.CURRENT_BELOW, below.currentA(), loopsLeft);
    } else if (end instanceof End.ChargeMoved moved) {
      stops.add(Quantity.CHARGE, moved.chargeAh(), loopsLeft);
    } else {
      double share = shareOf(end, soc);
      if (Double.isNaN(share)) {
        throw new Refusal(
            step,
            dialect.noun()
                + " does not count SOC, and the charge moved since the cell was last full or empty is not fixed",
            "Begin with 'use: full-charge' and move by fixed amounts from there, or end this step 'for N% SOC'");
      }
      notes.add("Steps in % SOC assume a capacity of " + CHARGE.format(target.capacityAh()) + ".");
      if (share > 1e-9) {
        stops.add(Quantity.CHARGE, share * target.capacityAh(), loopsLeft);
      } else {
        stops.add(Quantity.TIME, MOMENT_S, loopsLeft);
      }
    }
  }

  private static double shareOf(End end, double soc) {
    if (end instanceof End.SocAbove above) {
      return above.soc() - soc;
    }
    return end instanceof End.SocBelow below ? soc - below.soc() : ((End.SocMoved) end).fraction();
  }

  private Records recordsOf(Step.Cell step, Mode mode, Stops stops) {
    double durationS = stops.limit(Quantity.TIME);
    if (step.periodS().isPresent()) {
      return new Records(step.periodS().getAsDouble(), Double.NaN, Double.NaN);
    } else if (mode == Mode.PROFILE
        || durationS <= (mode == Mode.REST ? SHORT_REST_S : CellState.PULSE_S)) {
      return new Records(target.logging().samplePeriodS(), Double.NaN, Double.NaN);
    }
    return byLogging();
  }

  private Records byLogging() {
    Campaign.Logging logging = target.logging();
    return new Records(logging.intervalS(), logging.voltageChangeV(), logging.currentChangeA());
  }

  private void check(Action action, CellState before) {
    Step step = action.source();
    double durationS = action.limit(Quantity.TIME);
    if (action.records().intervalS() < dialect.shortestS() - 1e-9) {
      throw new Refusal(
          step,
          dialect.noun() + " records every " + TIME.format(dialect.shortestS()) + " at most",
          "Give the step, or the campaign's logging, a longer period");
    } else if (durationS < dialect.shortestS() - 1e-9 || durationS > dialect.longestS()) {
      throw new Refusal(
          step,
          "a step of %s lasts %s"
              .formatted(
                  dialect.noun(),
                  durationS < 1
                      ? "at least " + TIME.format(dialect.shortestS())
                      : "at most " + Math.round(dialect.longestS() / 3600) + " hours"),
          durationS < 1 ? "Make it longer" : "Repeat a shorter one in a loop");
    } else if (Math.abs(action.currentA()) > before.channelMaxA() * (1 + 1e-9)) {
      throw new Refusal(
          step,
          "the channel gives at most " + CURRENT.format(before.channelMaxA()),
          "Use less current");
    }
    for (Stop stop : action.stops()) {
      if (!dialect.jumps() && !newareHas(action, stop.quantity())) {
        throw new Refusal(
            step,
            dialect.noun()
                + " ends a rest only on time, a current only on the voltage that it leads to, and a hold on no voltage",
            "Take that end away, and give the step a time");
      }
    }
  }

  private static boolean newareHas(Action action, Quantity quantity) {
    return switch (quantity) {
      case TIME -> true;
      case CHARGE -> action.mode() != Mode.REST;
      case VOLTAGE_ABOVE -> action.mode() == Mode.CURRENT && action.charges();
      case VOLTAGE_BELOW -> action.mode() == Mode.CURRENT && !action.charges();
      case CURRENT_BELOW -> action.mode() == Mode.HOLD || action.mode() == Mode.CURRENT_THEN_HOLD;
    };
  }
}
