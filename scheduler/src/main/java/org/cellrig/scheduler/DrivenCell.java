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

  /** A reading may still show the old current for this long after the output has gone off. */
  private static final double SETTLE_S = 5;

  /** Reads lost in a row, on a link that connects, after which it is the channel that is mute. */
  private static final int LOST_READS_OF_MUTE = 2;

  private static final double LONGEST_MUTE_WAIT_S = 300;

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
  private boolean looked;
  private boolean decided;

  /** Drivers arm over an old fault only after an off, which an earlier process may have sent. */
  private boolean owesOff;

  private int lostReads;
  private double readAgainS;
  private double settlingFromS = Double.NaN;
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
    // The channel of a finished or stopped cell may be in other use by now, and is not touched.
    confirmed =
        !state.energized && (machine.halt() == Halt.FINISHED || machine.halt() == Halt.STOPPED);
    if (!state.energized && !Double.isNaN(machine.line().readAtS())) {
      owesOff = true;
      machine.supervisor().knowsOf(around(null).danger());
    }
    claimChamber();
  }

  @Override
  void tick() {
    takeMeasurement();
    if (!leftAlone()) {
      try {
        Reading reading = read();
        if (armedAhead(reading)) {
          dueS = clock.nowS();
          return;
        }
        machine.observe(clock.nowS(), reading, around(reading));
        // After a gap a watchdog may have fired, or the instrument may have been restarted.
        armed &= !machine.line().gap();
        confirmed &= !machine.line().gap() && !machine.supervisor().disobeyed();
      } catch (InstrumentException e) {
        armed = false;
        machine.missed(clock.nowS(), String.valueOf(e.getMessage()), around(null));
      }
      decided = true;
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

  /** Whether a channel that cannot be read must be turned off. */
  private boolean owesOpening() {
    return mayFlow || (machine.output() == null && state.energized);
  }

  private boolean leftAlone() {
    return atRest() && (machine.halt() != Halt.TRIPPED || machine.supervisor().leaving());
  }

  /** Whether the output is off, or else was left off and cannot be reached. */
  private boolean isOff() {
    return confirmed ? applied == null : !state.energized && triedToConnect;
  }

  private Reading read() throws InstrumentException {
    triedToConnect = true;
    if (clock.nowS() < readAgainS && !owesOpening()) {
      throw new InstrumentException(
          InstrumentException.Kind.LINK_LOST,
          "channel " + cell.channel().name() + " gives no reading");
    }
    link.ensure(outbox);
    if (connection != link.connections()) {
      connection = link.connections();
      armed = false;
      confirmed = false;
    }
    if (lostReads >= LOST_READS_OF_MUTE && owesOpening()) {
      // The read would only take the link down again, and the off would never get its turn.
      send(null);
    }
    Reading reading = readOrBackOff();
    if (Double.isNaN(reading.voltageV()) && !armed && machine.supervisor().mayClose()) {
      // A source meter cannot measure through its open relay. Arming closes it, at no current.
      arm();
      reading = readOrBackOff();
    }
    return reading;
  }

  /**
   * Arms an idle channel in a turn of its own, and says whether it did. The first arming can take
   * seconds, and no channel of the link should carry current, unread, while the others have theirs.
   */
  private boolean armedAhead(Reading reading) throws InstrumentException {
    boolean ahead =
        !looked
            && !armed
            && !(clock instanceof BenchClock.Virtual)
            && machine.supervisor().mayClose()
            && reading.fault() == null
            && reading.voltageV() > limits.minVoltageV()
            && reading.voltageV() < limits.maxVoltageV()
            && Math.abs(reading.currentA()) <= machine.supervisor().noiseA();
    looked = true;
    if (ahead) {
      arm();
    }
    return ahead;
  }

  private void arm() throws InstrumentException {
    state.energized = true;
    confirmed = false;
    if (owesOff) {
      link.order(channel::off);
      owesOff = false;
    }
    link.order(() -> channel.arm(limits));
    armed = true;
  }

  /**
   * Each lost read costs every channel of the link a gap, so a mute one is asked ever less often.
   */
  private Reading readOrBackOff() throws InstrumentException {
    try {
      Reading reading = readTwice();
      lostReads = 0;
      return reading;
    } catch (InstrumentException e) {
      if (e.kind() == InstrumentException.Kind.LINK_LOST && ++lostReads > LOST_READS_OF_MUTE) {
        double waitS = Math.pow(2, lostReads - LOST_READS_OF_MUTE);
        readAgainS = clock.nowS() + Math.min(waitS, LONGEST_MUTE_WAIT_S);
      }
      throw e;
    }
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
    boolean leftOffAsMute = wanted != null && !mayFlow && lostReads >= LOST_READS_OF_MUTE;
    if (leftOffAsMute || (confirmed && Objects.equals(wanted, applied))) {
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
    boolean mustOpen = machine.output() == null && state.energized && Double.isNaN(settlingFromS);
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
        arm();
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
    Halt halt = machine.halt();
    boolean lastWord = wanted == null && mayFlow && halt != null && halt.isFinal();
    if (lastWord && lostReads == 0 && stillSettling()) {
      return false;
    }
    settlingFromS = Double.NaN;
    confirmed = true;
    applied = wanted;
    mayFlow = flows(wanted);
    if (wanted == null && machine.output() == null) {
      machine.opened(clock.nowS(), around(null));
    }
    return true;
  }

  /** Looks whether the current has really stopped, since the cell is about to be left unread. */
  private boolean stillSettling() {
    double currentA;
    try {
      currentA = link.ask(read).currentA();
    } catch (InstrumentException e) {
      // The instrument has said that its output is off, and nothing speaks against that.
      return false;
    }
    if (!(Math.abs(currentA) > machine.supervisor().noiseA())) {
      return false;
    }
    settlingFromS = Double.isNaN(settlingFromS) ? clock.nowS() : settlingFromS;
    if (clock.nowS() - settlingFromS < SETTLE_S) {
      return true;
    }
    outbox.alarm(
        "The instrument says that its output is off, but still reads "
            + Words.quantity(currentA, "A")
            + ". Disconnect the cell from channel "
            + cell.channel().name()
            + " by hand.");
    return false;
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
      readAgainS = 0;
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
        ? "its channel has not confirmed that, so current may still flow. cellrig keeps trying"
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
    if (halt == null && !decided) {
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
