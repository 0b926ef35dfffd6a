package org.cellrig.drivers.internal.stepfile;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cellrig.drivers.Channel;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.Setpoint;
import org.cellrig.drivers.internal.stepfile.StepFile.Condition;
import org.cellrig.drivers.internal.stepfile.StepFile.Step;
import org.cellrig.drivers.internal.stepfile.StepFile.StepType;
import org.cellrig.drivers.internal.stepfile.StepFileChannel.State;

/** One test of the emulated Neware: a step file as it runs on a simulated cell, and its records. */
public final class StepFileRun {
  /** A constant-current step has no voltage bound but the source's own. */
  private static final double HIGHEST_V = 5;

  private static final double INSTANT_S = 1e-6;

  /**
   * The test at one moment.
   *
   * @param stepAh the size of the charge moved in this step
   */
  public record Point(
      int step,
      int cycle,
      StepType type,
      double testTimeS,
      double stepTimeS,
      double stepAh,
      double voltageV,
      double currentA,
      double temperatureC) {}

  private final StepFile file;
  private final Channel source;
  private final List<Point> records = new ArrayList<>();
  private final Map<String, Double> variables = new HashMap<>();
  private final int[] passesDone;
  private State state = State.RUNNING;
  private Reading reading;
  private int number;
  private int cycle = 1;
  private double clockS;
  private double testTimeS;
  private double stepTimeS;
  private double stepAh;
  private double beyondLimitFromS = Double.NaN;

  /** Starts the file. */
  public StepFileRun(StepFile file, Channel source, double nowS) throws InstrumentException {
    this.file = file;
    this.source = source;
    passesDone = new int[file.steps().size() + 1];
    clockS = nowS;
    reading = source.read();
    enter(file.firstStep());
  }

  public State state() {
    return state;
  }

  public List<Point> records() {
    return Collections.unmodifiableList(records);
  }

  /** How things stood at the last tick. */
  public Point now() {
    return new Point(
        number,
        cycle,
        step().type(),
        testTimeS,
        stepTimeS,
        stepAh,
        reading.voltageV(),
        reading.outputOn() ? reading.currentA() : 0,
        reading.temperatureC());
  }

  /** Measures, stores a record if one is due, and ends the step or the test if it must. */
  public void tick(double nowS) throws InstrumentException {
    double passedS = nowS - clockS;
    clockS = nowS;
    if (state != State.RUNNING || passedS <= 0) {
      return;
    }
    testTimeS += passedS;
    stepTimeS += passedS;
    measure();
    int next = nextStep();
    if (next > 0) {
      records.add(now());
      for (Condition kept : step().ends().conditions()) {
        if (!kept.keepAs().isEmpty()) {
          variables.put(kept.keepAs(), Expression.evaluate(kept.expression(), this::variable));
        }
      }
      enter(next);
    } else if (protectionTrips()) {
      end(State.PROTECTED);
    } else if (recordIsDue()) {
      records.add(now());
    }
  }

  public void stop() throws InstrumentException {
    if (!state.idle()) {
      end(State.STOPPED);
    }
  }

  /** Goes on from a pause step. */
  public void resume() throws InstrumentException {
    if (state == State.PAUSED) {
      state = State.RUNNING;
      enter(number + 1);
    }
  }

  private Step step() {
    return file.steps().get(number - 1);
  }

  private void end(State last) throws InstrumentException {
    if (state == State.RUNNING) {
      records.add(now());
    }
    state = last;
    source.off();
  }

  private void enter(int wanted) throws InstrumentException {
    number = wanted;
    while (step().type() == StepType.LOOP) {
      boolean again = ++passesDone[number] < step().passes();
      passesDone[number] = again ? passesDone[number] : 0;
      cycle += again ? 1 : 0;
      number = again ? step().loopTo() : number + 1;
    }
    StepType type = step().type();
    if (type == StepType.END || type == StepType.PAUSE) {
      state = type == StepType.END ? State.FINISHED : State.PAUSED;
      source.off();
      return;
    }
    double boundV = type.holdsVoltage() ? step().voltageV() : type.direction() > 0 ? HIGHEST_V : 0;
    source.apply(
        type.direction() == 0
            ? new Setpoint.Rest()
            : new Setpoint.Current(type.direction() * step().currentA(), boundV));
    measure();
    stepTimeS = 0;
    stepAh = 0;
    records.add(now());
  }

  private void measure() throws InstrumentException {
    Reading next = source.read();
    stepAh += Math.abs(next.counterAh() - reading.counterAh());
    reading = next;
  }

  /** The step to go to, or 0 if this one goes on. */
  private int nextStep() {
    StepFile.Ends ends = step().ends();
    int direction = step().type().direction();
    for (Condition condition : ends.conditions()) {
      if (condition.keepAs().isEmpty() && holds(condition)) {
        return condition.jumpTo();
      }
    }
    boolean ended =
        stepTimeS >= ends.timeS() - INSTANT_S
            || (direction != 0
                && (stepAh >= ends.chargeAh()
                    || Math.abs(reading.currentA()) <= ends.currentA()
                    || direction * (reading.voltageV() - ends.voltageV()) >= 0));
    return ended ? number + 1 : 0;
  }

  private boolean holds(Condition condition) {
    double value = Expression.evaluate(condition.expression(), this::variable);
    return switch (condition.comparison()) {
      case 3 -> value > condition.value();
      case 4 -> value >= condition.value();
      case 5 -> value < condition.value();
      default -> value <= condition.value();
    };
  }

  private double variable(String name) {
    return switch (name) {
      case Expression.STEP_TIME -> 1000 * stepTimeS;
      case "ChargeAh" -> step().type().direction() > 0 ? stepAh : 0;
      case "DischargeAh" -> step().type().direction() < 0 ? stepAh : 0;
      case "CycleIndex" -> cycle;
      default -> variables.getOrDefault(name, 0.0);
    };
  }

  private boolean protectionTrips() {
    StepFile.Protection limits = step().protection();
    boolean beyond =
        reading.voltageV() < limits.lowerV()
            || reading.voltageV() > limits.upperV()
            || reading.currentA() < limits.lowerA()
            || reading.currentA() > limits.upperA()
            || stepAh > limits.chargeAh()
            || reading.temperatureC() > limits.upperC();
    beyondLimitFromS =
        !beyond ? Double.NaN : Double.isNaN(beyondLimitFromS) ? testTimeS : beyondLimitFromS;
    return beyond && !(testTimeS - beyondLimitFromS < limits.delayS() - INSTANT_S);
  }

  private boolean recordIsDue() {
    StepFile.Recording rule = step().recording();
    Point last = records.get(records.size() - 1);
    // On the step's own grid, so that late ticks do not add up.
    return Math.floor((stepTimeS + INSTANT_S) / rule.timeS())
            > Math.floor((last.stepTimeS() + INSTANT_S) / rule.timeS())
        || Math.abs(reading.voltageV() - last.voltageV()) >= rule.voltageV()
        || (reading.outputOn()
            && Math.abs(reading.currentA() - last.currentA()) >= rule.currentA());
  }
}
