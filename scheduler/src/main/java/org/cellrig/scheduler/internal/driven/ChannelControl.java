package org.cellrig.scheduler.internal.driven;

import java.util.Objects;
import org.cellrig.drivers.Channel;
import org.cellrig.drivers.ChannelLimits;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.Setpoint;
import org.cellrig.labconfig.CellType;
import org.cellrig.scheduler.Words;
import org.cellrig.scheduler.internal.cell.CellTask;
import org.cellrig.scheduler.internal.journal.BenchClock;
import org.cellrig.scheduler.internal.journal.Outbox;
import org.cellrig.scheduler.internal.lanes.Link;
import org.cellrig.scheduler.internal.safety.Halt;
import org.cellrig.scheduler.internal.safety.LimitWatch;
import org.jspecify.annotations.Nullable;

/** Connects a {@link CellMachine} to its channel: reads, asks the machine, and does as it says. */
final class ChannelControl {
  /** A link that is back within this time is worth a warning, but not an alarm. */
  private static final double ALARM_AFTER_S = 10;

  /** A reading may still show the old current for this long after the output has gone off. */
  private static final double SETTLE_S = 5;

  /** Reads lost in a row, on a link that connects, after which it is the channel that is mute. */
  private static final int LOST_READS_OF_MUTE = 2;

  private static final double LONGEST_MUTE_WAIT_S = 300;

  /** A reply that takes this much longer than usual may tell of an earlier moment. */
  private static final double LATE_S = 0.25;

  /** An instrument acts on a command within this time, however long its reply then takes. */
  private static final double SWITCH_S = 0.1;

  private final CellTask task;
  private final Link link;
  private final Outbox outbox;
  private final BenchClock clock;
  private final CellMachine.State state;
  private final CellMachine machine;
  private final Channel channel;
  private final Link.Exchange<Reading> read;
  private ChannelLimits limits;
  private int connection;
  private boolean armed;

  private OutputState output;
  private double usualReadS;
  private boolean readLate;

  private @Nullable Setpoint applied;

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

  ChannelControl(CellTask task, CellType type, CellMachine machine) {
    this.task = task;
    this.machine = machine;
    link = task.link;
    outbox = task.outbox;
    clock = task.clock;
    state = machine.state();
    channel = link.instrument().channel(task.cell().channel().channel());
    read = channel::read;
    limits = LimitWatch.forInstrument(type);
    controlledAtS = clock.nowS();
    if (!clock.virtual()) {
      machine.line().breakOff();
    }
    // The channel of a finished or stopped cell may be in other use by now, and is not touched.
    boolean left = machine.halt() == Halt.FINISHED || machine.halt() == Halt.STOPPED;
    output =
        state.mayBeOn() ? OutputState.IN_DOUBT : left ? OutputState.OFF : OutputState.UNCONFIRMED;
    if (!state.energized && !Double.isNaN(machine.line().readAtS())) {
      owesOff = true;
      machine.supervisor().knowsOf(task.around(null).danger());
    }
  }

  /** Gives the instrument a changed cell type's limits, if they differ. */
  void use(CellType type) {
    ChannelLimits changed = LimitWatch.forInstrument(type);
    if (!changed.equals(limits) && output != OutputState.OFF) {
      armed = false;
      output = output.doubted();
    }
    limits = changed;
  }

  /** Takes the news that its channel has been found idle, whatever the last run left. */
  void foundIdle() {
    output = output == OutputState.OFF ? output : OutputState.UNCONFIRMED;
  }

  /** Reads and drives the channel once. False if it was only armed, and is to be read again now. */
  boolean exchange() {
    try {
      Reading reading = read();
      if (armedAhead(reading)) {
        return false;
      }
      machine.observe(clock.nowS(), reading, readLate, task.around(reading));
      // After a gap a watchdog may have fired, or the instrument may have been restarted.
      armed &= !machine.line().gap();
      output = machine.line().gap() || machine.supervisor().disobeyed() ? output.doubted() : output;
    } catch (InstrumentException e) {
      armed = false;
      machine.missed(clock.nowS(), String.valueOf(e.getMessage()), task.around(null));
    }
    decided = true;
    drive();
    alarmIfOutOfControl();
    return true;
  }

  /** Whether the machine has had its say in this process. */
  boolean decided() {
    return decided;
  }

  /** Whether the channel is known to be doing what it was last told. */
  boolean confirmed() {
    return output.confirmed();
  }

  /** Whether current may flow that should not. */
  boolean inDoubt() {
    return output == OutputState.IN_DOUBT;
  }

  /** Ends any back-off, since a person has looked at the channel. */
  void readAgainNow() {
    readAgainS = 0;
  }

  /** Whether a channel that cannot be read must be turned off. */
  private boolean owesOpening() {
    return output.mayFlow() || (machine.output() == null && state.energized);
  }

  /** Whether the output is off, or else was left off and cannot be reached. */
  boolean isOff() {
    return output == OutputState.OFF
        || (output == OutputState.UNCONFIRMED && !state.energized && triedToConnect);
  }

  private Reading read() throws InstrumentException {
    triedToConnect = true;
    if (clock.nowS() < readAgainS && !owesOpening()) {
      throw new InstrumentException(
          InstrumentException.Kind.LINK_LOST,
          "channel " + task.cell().channel().name() + " gives no reading");
    }
    link.ensure(outbox);
    if (connection != link.connections()) {
      connection = link.connections();
      armed = false;
      output = output.doubted();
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
    // Arming may reset the counter, which has yet to say what flowed in a gap.
    boolean hidesCurrent =
        output.mayFlow() || task.parts.meter().largestA() > machine.supervisor().noiseA();
    boolean ahead =
        !looked
            && !armed
            && !hidesCurrent
            && !clock.virtual()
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
    output = output.doubted();
    if (owesOff) {
      link.order(channel::off);
      owesOff = false;
    }
    link.order(() -> channel.arm(limits, task.parts.progress().plan().cellType().capacityAh()));
    armed = true;
  }

  /**
   * Each lost read costs every channel of the link a gap, so a mute one is asked ever less often.
   */
  private Reading readOrBackOff() throws InstrumentException {
    try {
      double askedS = clock.nowS();
      Reading reading = readTwice();
      double tookS = clock.nowS() - askedS;
      readLate = tookS > usualReadS + LATE_S;
      usualReadS += 0.1 * (tookS - usualReadS);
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

  void drive() {
    Setpoint wanted = machine.output();
    boolean leftOffAsMute = wanted != null && !output.mayFlow() && lostReads >= LOST_READS_OF_MUTE;
    if (leftOffAsMute || (output.confirmed() && Objects.equals(wanted, applied))) {
      return;
    }
    // A start that fails is never tried again here. The machine falls back to a rest, and a rest
    // that fails falls back to an open circuit.
    boolean reachable = link.up();
    boolean sent = send(wanted);
    if (!sent && flows(wanted)) {
      sent = send(machine.output());
    }
    if (!sent && wanted != null) {
      sent = send(null);
    }
    if (!sent && reachable && flows(wanted)) {
      // The start may have been carried out, and its current be over before the next reading.
      machine.line().breakOff();
    }
  }

  private void alarmIfOutOfControl() {
    boolean mustOpen = machine.output() == null && state.energized && Double.isNaN(settlingFromS);
    if (output.confirmed() || !(output.mayFlow() || mustOpen)) {
      controlledAtS = clock.nowS();
      if (alarmed) {
        outbox.info("The channel is under control again.");
      }
      alarmed = false;
    } else if (!alarmed && (mustOpen || clock.nowS() - controlledAtS >= ALARM_AFTER_S)) {
      alarmed = true;
      outbox.alarm(
          "cellrig cannot confirm that the output is off, and keeps trying. If this lasts, switch channel "
              + task.cell().channel().name()
              + " off by hand.");
    }
  }

  private boolean send(@Nullable Setpoint wanted) {
    output = output.doubted();
    if (!link.up()) {
      return false;
    }
    try {
      if (wanted != null && !armed) {
        double armedS = clock.nowS();
        arm();
        machine.line().stopped(switchedS(armedS, armedS));
      }
      armed = wanted != null;
      output = output.sending(wanted);
      double sentS = clock.nowS();
      link.order(wanted == null ? channel::off : () -> channel.apply(wanted));
      machine
          .line()
          .switched(switchedS(sentS, sentS + Math.min(SWITCH_S, (clock.nowS() - sentS) / 2)));
    } catch (InstrumentException e) {
      if (wanted != null && e.kind() == InstrumentException.Kind.REFUSED) {
        machine.supervisor().trip("the instrument refused a command: " + e.getMessage(), false);
      }
      machine.missed(clock.nowS(), String.valueOf(e.getMessage()), task.around(null));
      return false;
    }
    Halt halt = machine.halt();
    boolean lastWord = wanted == null && output.mayFlow() && halt != null && halt.isFinal();
    if (lastWord && lostReads == 0 && stillSettling()) {
      return false;
    }
    settlingFromS = Double.NaN;
    output = OutputState.after(wanted);
    applied = wanted;
    if (wanted == null && machine.output() == null) {
      machine.opened(clock.nowS(), task.around(null));
    }
    return true;
  }

  /** When a command that was begun at {@code sentS} took effect, if the driver knows. */
  private double switchedS(double sentS, double otherwiseS) {
    double switchedS = clock.nowS() - channel.sinceSwitchS();
    return switchedS >= sentS ? switchedS : otherwiseS;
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
            + task.cell().channel().name()
            + " by hand.");
    return false;
  }

  private static boolean flows(@Nullable Setpoint setpoint) {
    return OutputState.after(setpoint) == OutputState.ON;
  }
}
