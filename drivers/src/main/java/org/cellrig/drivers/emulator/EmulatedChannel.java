package org.cellrig.drivers.emulator;

import java.util.List;
import org.cellrig.drivers.Channel;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.Setpoint;

/**
 * A channel of an emulated cycler, with the clocks and counters of its test. The test is either
 * stepped from outside or is the built-in schedule, which cycles the cell between full and empty.
 */
public final class EmulatedChannel {
  private static final double FULL_V = 4.2;
  private static final double EMPTY_V = 2.75;
  private static final double C_RATE = 0.5;
  private static final double END_OF_HOLD_C_RATE = 0.02;
  private static final double REST_S = 1800;
  private static final List<Phase> SCHEDULE =
      List.of(Phase.CHARGE, Phase.HOLD, Phase.REST, Phase.DISCHARGE, Phase.REST);

  private final EmulatorHost host;
  private final Channel source;
  private final double capacityAh;
  private Runnable atStepEdge = () -> {};
  private Reading reading;
  private double nowS;
  private boolean running;
  private boolean scheduled;
  private Phase phase = Phase.REST;
  private int step;
  private int cycle;
  private double testTimeS;
  private double stepTimeS;
  private double stepAh;
  private double chargedAh;
  private double dischargedAh;

  /**
   * Takes over a channel of the bench. A followed one starts its schedule unless it was left idle.
   */
  public EmulatedChannel(EmulatorHost host, InstrumentConfig config, String name) {
    this.host = host;
    source = host.bench().channel(config.name(), name);
    capacityAh = host.bench().truth(config.name(), name).capacityAh();
    nowS = host.nowS();
    try {
      reading = source.read();
      if (host.runsFromTheStart(config, name)) {
        startSchedule();
      }
    } catch (InstrumentException e) {
      throw new IllegalStateException("a new simulated channel refused to start", e);
    }
  }

  /** Calls back at both ends of every step, where a cycler stores a record. */
  public void atStepEdges(Runnable callback) {
    atStepEdge = callback;
  }

  /** Measures, counts, and moves the built-in schedule on. An emulator calls it on every tick. */
  public void tick() throws InstrumentException {
    measure();
    if (running && scheduled && stepHasEnded()) {
      atStepEdge.run();
      cycle += step == SCHEDULE.size() ? 1 : 0;
      enterScheduled(step % SCHEDULE.size() + 1);
    }
  }

  /** Begins a test that rests until it is stepped from outside. */
  public void startTest() throws InstrumentException {
    enter(1, Phase.REST, new Setpoint.Rest());
    running = true;
    scheduled = false;
    cycle = 1;
    testTimeS = 0;
    chargedAh = 0;
    dischargedAh = 0;
  }

  public void startSchedule() throws InstrumentException {
    startTest();
    scheduled = true;
    enterScheduled(1);
  }

  public void stop() throws InstrumentException {
    if (running) {
      atStepEdge.run();
    }
    source.off();
    measure();
    running = false;
    phase = Phase.REST;
  }

  /** Begins a new step, whose time and charge count from zero. */
  public void enter(int newStep, Phase newPhase, Setpoint setpoint) throws InstrumentException {
    adjust(setpoint);
    step = newStep;
    phase = newPhase;
    stepTimeS = 0;
    stepAh = 0;
  }

  /** Changes the output within the step. */
  public void adjust(Setpoint setpoint) throws InstrumentException {
    source.apply(setpoint);
    measure();
  }

  /** How things stood at the last tick or change. */
  public State state() {
    return new State(
        reading,
        running,
        phase,
        step,
        cycle,
        testTimeS,
        stepTimeS,
        stepAh,
        chargedAh,
        dischargedAh);
  }

  private void measure() throws InstrumentException {
    Reading next = source.read();
    double thenS = nowS;
    nowS = host.nowS();
    if (running) {
      double movedAh = next.counterAh() - reading.counterAh();
      stepAh += Math.abs(movedAh);
      chargedAh += Math.max(0, movedAh);
      dischargedAh += Math.max(0, -movedAh);
      testTimeS += nowS - thenS;
      stepTimeS += nowS - thenS;
    }
    reading = next;
  }

  private boolean stepHasEnded() {
    return switch (phase) {
      case CHARGE -> reading.voltageV() >= FULL_V - 0.001;
      case HOLD -> reading.currentA() <= END_OF_HOLD_C_RATE * capacityAh;
      case DISCHARGE -> reading.voltageV() <= EMPTY_V + 0.001;
      case REST -> stepTimeS >= REST_S;
    };
  }

  private void enterScheduled(int newStep) throws InstrumentException {
    Phase next = SCHEDULE.get(newStep - 1);
    Setpoint setpoint =
        switch (next) {
          case CHARGE, HOLD -> new Setpoint.Current(C_RATE * capacityAh, FULL_V);
          case DISCHARGE -> new Setpoint.Current(-C_RATE * capacityAh, EMPTY_V);
          case REST -> new Setpoint.Rest();
        };
    enter(newStep, next, setpoint);
    atStepEdge.run();
  }

  /** What a step does. A hold charges at constant voltage. */
  public enum Phase {
    CHARGE,
    HOLD,
    DISCHARGE,
    REST
  }

  /**
   * A channel and its test at one moment.
   *
   * @param step counts from 1, as does the cycle
   * @param stepAh the size of the charge moved in this step
   * @param chargedAh in the whole test, as is the discharge
   */
  public record State(
      Reading reading,
      boolean running,
      Phase phase,
      int step,
      int cycle,
      double testTimeS,
      double stepTimeS,
      double stepAh,
      double chargedAh,
      double dischargedAh) {}
}
