package org.cellrig.scheduler;

import java.util.Objects;
import org.cellrig.drivers.Channel;
import org.cellrig.drivers.ChannelLimits;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.Setpoint;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.CellType;
import org.cellrig.store.Study;
import org.jspecify.annotations.Nullable;

/** Connects a {@link CellMachine} to its channel: reads, asks the machine, and does as it says. */
final class DrivenCell extends CellTask {
  /** A cell that has been held or paused for this long lets its chamber serve the others. */
  private static final double PATIENCE_S = 3600;

  private static final double RETRY_S = 1;

  /** A link that is back within this time is worth a warning, but not an alarm. */
  private static final double ALARM_AFTER_S = 10;

  private final CellMachine.State state;
  private final CellMachine machine;
  private final Channel channel;
  private final Link.Exchange<Reading> read;
  private final ChannelLimits limits;
  private final boolean canAge;
  private int connection;
  private boolean armed;

  /** Whether the channel is known to be doing {@link #applied}. */
  private boolean confirmed;

  private @Nullable Setpoint applied;
  private boolean mayFlow;
  private boolean alarmed;
  private boolean triedToConnect;
  private double controlledAtS;
  private double lastFreeS;
  private SharedChamber.Claim claim = SharedChamber.Claim.NONE;

  DrivenCell(
      Campaign.Cell cell,
      Campaign campaign,
      CellMachine.State state,
      CellMachine machine,
      CellParts parts,
      Wiring wiring) {
    super(cell, parts, wiring);
    this.state = state;
    this.machine = machine;
    channel = link.instrument().channel(cell.channel().channel());
    read = channel::read;
    CellType.TripLimits trip = campaign.cellType().trip();
    limits =
        new ChannelLimits(
            trip.minVoltageV(), trip.maxVoltageV(), trip.maxChargeA(), trip.maxDischargeA());
    canAge = campaign.aging() != null;
    mayFlow = state.energized;
    lastFreeS = clock.nowS();
    controlledAtS = clock.nowS();
    if (!(clock instanceof BenchClock.Virtual)) {
      machine.line().breakOff();
    }
    dueS = Math.max(clock.nowS(), machine.dueS());
    // A finished cell's channel may be in other use by now, and is not touched again.
    confirmed =
        parts.itinerary().phase() == Itinerary.Phase.FINISHED
            && machine.halt() == Halt.FINISHED
            && !state.energized;
    claimChamber();
  }

  @Override
  void tick() {
    takeMeasurement();
    if (!leftAlone()) {
      try {
        Reading reading = read();
        machine.observe(clock.nowS(), reading, around(reading));
        // After a gap a watchdog may have fired, or the instrument may have been restarted.
        armed &= !machine.line().gap();
        confirmed &= !machine.line().gap() && !machine.supervisor().disobeyed();
      } catch (InstrumentException e) {
        armed = false;
        machine.missed(clock.nowS(), String.valueOf(e.getMessage()), around(null));
      }
      drive();
      alarmIfOutOfControl();
    }
    claimChamber();
    Halt halt = machine.halt();
    announce(halt == null ? "running" : halt.state);
    dueS =
        leftAlone()
            ? NEVER
            : confirmed ? machine.dueS() : Math.min(machine.dueS(), clock.nowS() + RETRY_S);
    if (!link.up() && dueS != NEVER) {
      dueS = Math.max(dueS, clock.nowS() + RETRY_S / 4);
    }
  }

  private boolean leftAlone() {
    return atRest() && (machine.halt() != Halt.TRIPPED || machine.supervisor().leaving());
  }

  /** Whether the output is off, or else was never on and cannot be reached. */
  private boolean isOff() {
    return confirmed ? applied == null : !state.energized && !link.up() && triedToConnect;
  }

  private Reading read() throws InstrumentException {
    triedToConnect = true;
    link.ensure(outbox);
    if (connection != link.connections()) {
      connection = link.connections();
      armed = false;
      confirmed = false;
    }
    Reading reading = readTwice();
    if (Double.isNaN(reading.voltageV()) && !armed && machine.supervisor().mayClose()) {
      // A source meter cannot measure through its open relay. Arming closes it, at no current.
      state.energized = true;
      confirmed = false;
      link.order(() -> channel.arm(limits));
      armed = true;
      reading = readTwice();
    }
    return reading;
  }

  /** One garbled reply is no reason to interrupt a test. */
  private Reading readTwice() throws InstrumentException {
    try {
      return link.ask(read);
    } catch (InstrumentException e) {
      if (!link.up()) {
        throw e;
      }
      return link.ask(read);
    }
  }

  private void drive() {
    Setpoint wanted = machine.output();
    if (confirmed && Objects.equals(wanted, applied)) {
      return;
    }
    // A start that fails is never tried again here. The machine falls back to a rest, and a rest
    // that fails falls back to an open circuit.
    boolean sent = send(wanted);
    if (!sent && flows(wanted)) {
      sent = send(machine.output());
    }
    if (!sent && wanted != null) {
      send(null);
    }
  }

  private void alarmIfOutOfControl() {
    boolean mustOpen = machine.output() == null && state.energized;
    if (confirmed || !(mayFlow || mustOpen)) {
      controlledAtS = clock.nowS();
      if (alarmed) {
        outbox.info("The channel is under control again.");
      }
      alarmed = false;
    } else if (!alarmed && (mustOpen || clock.nowS() - controlledAtS >= ALARM_AFTER_S)) {
      alarmed = true;
      outbox.alarm(
          "cellrig cannot confirm that the output is off, and keeps trying. If this lasts, switch channel "
              + cell.channel().name()
              + " off by hand.");
    }
  }

  private boolean send(@Nullable Setpoint wanted) {
    confirmed = false;
    if (!link.up()) {
      return false;
    }
    try {
      if (wanted != null && !armed) {
        link.order(() -> channel.arm(limits));
        machine.line().stopped();
      }
      armed = wanted != null;
      mayFlow |= flows(wanted);
      double sentS = clock.nowS();
      link.order(wanted == null ? channel::off : () -> channel.apply(wanted));
      machine.line().switched((sentS + clock.nowS()) / 2);
    } catch (InstrumentException e) {
      if (wanted != null && e.kind() == InstrumentException.Kind.REFUSED) {
        machine.supervisor().trip("the instrument refused a command: " + e.getMessage(), false);
      }
      machine.missed(clock.nowS(), String.valueOf(e.getMessage()), around(null));
      return false;
    }
    confirmed = true;
    applied = wanted;
    mayFlow = flows(wanted);
    if (wanted == null && machine.output() == null) {
      machine.opened(clock.nowS(), around(null));
    }
    return true;
  }

  private static boolean flows(@Nullable Setpoint setpoint) {
    return setpoint != null && !(setpoint instanceof Setpoint.Rest);
  }

  private void takeMeasurement() {
    Study.Measured measured = measured();
    if (measured != null) {
      parts.measured(measured, clock.nowS(), canAge);
      Itinerary itinerary = parts.itinerary();
      if (measured.soh().isEmpty()
          && itinerary.phase() == Itinerary.Phase.AGING
          && itinerary.endsOnSohAlone()) {
        machine
            .supervisor()
            .trip("its checkup gave no SOH, and nothing else would end its aging", false);
      }
    }
  }

  private void claimChamber() {
    SharedChamber chamber = chamber();
    if (chamber == null) {
      return;
    }
    Halt halt = machine.halt();
    if (halt == null || halt.compareTo(Halt.STORE_FAILING) >= 0) {
      lastFreeS = clock.nowS();
    }
    Standing standing = parts.standing();
    boolean wants =
        !standing.tripped()
            && !standing.stopped()
            && halt != Halt.FINISHED
            && clock.nowS() - lastFreeS < PATIENCE_S;
    double targetC = machine.sequencer().need().targetC();
    if (!claim.is(wants, targetC, standing.overheated())) {
      claim = new SharedChamber.Claim(wants, targetC, standing.overheated());
      chamber.claim(cell.name(), claim);
    }
  }

  @Override
  Steering.Reply obey(Steering.Command command) {
    if (command == Steering.Command.RESUME || command == Steering.Command.CLEAR_TRIP_AND_RESUME) {
      machine.supervisor().resumed();
    }
    return super.obey(command);
  }

  @Override
  void failed(RuntimeException failure) {
    super.failed(failure);
    machine.supervisor().trip("an internal error", false);
    machine.missed(clock.nowS(), "an internal error", around(null));
    drive();
    dueS = machine.supervisor().leaving() && isOff() ? NEVER : dueS;
  }

  @Override
  void leave() {
    machine.supervisor().leave();
  }

  @Override
  boolean atRest() {
    Halt halt = machine.halt();
    return halt != null
        && halt.opensCircuit
        && isOff()
        && machine.supervisor().halt(clock.nowS(), around(null)) == halt;
  }

  @Override
  @Nullable String unconfirmed() {
    return mayFlow && !confirmed
        ? "its channel does not answer, so current may still flow. cellrig keeps trying"
        : null;
  }

  @Override
  Object state() {
    return state;
  }

  @Override
  Doing doing() {
    Halt halt = machine.halt();
    Continuity line = machine.line();
    if (halt == null && !triedToConnect) {
      return new Doing(
          "waiting",
          "for its first reading",
          machine.sequencer().activity(),
          Double.NaN,
          Double.NaN,
          machine.sequencer().soc());
    }
    String detail =
        halt == null ? "" : machine.supervisor().explain(halt, clock.nowS(), around(null));
    boolean off =
        halt != null
            && halt.opensCircuit
            && confirmed
            && applied == null
            && !machine.supervisor().disobeyed();
    return new Doing(
        halt == null ? "running" : halt.state,
        detail,
        machine.sequencer().activity(),
        line.voltageV(),
        off ? 0 : line.currentA(),
        machine.sequencer().soc());
  }
}
