package org.cellrig.drivers.maccor;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.cellrig.drivers.Capabilities;
import org.cellrig.drivers.Channel;
import org.cellrig.drivers.ChannelLimits;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.Setpoint;
import org.cellrig.drivers.cycler.CcCv;
import org.cellrig.drivers.cycler.Cyclers;
import org.cellrig.drivers.internal.wire.Medium;
import org.cellrig.drivers.link.Link;
import org.jspecify.annotations.Nullable;

/** A channel that takes its set-points from the host. Repeating the last one feeds the watchdog. */
final class DirectMode implements Channel {
  /** MacNet wants 100 ms between set-points. */
  private static final long SPACING_MS = 105;

  /** For a tester whose watchdog the lab file does not mention. */
  private static final long DEFAULT_HEARTBEAT_MS = 5000;

  private static final Pattern OUR_TEST = Pattern.compile("(?i)^cellrig_\\d+_\\d+");

  private final MaccorChannel channel;
  private final MacNet net;
  private final Link link;
  private final Medium medium;
  private final Capabilities.Cycler ratings;
  private final boolean binaryRest;
  private final long heartbeatMs;
  private @Nullable Armed armed;

  /** The set-point in force; null when there is none, or it is in doubt and must lapse. */
  private @Nullable CcCv output;

  private boolean offSinceArmed;
  private long sentNanos;
  private long switchedNanos;

  DirectMode(
      MaccorChannel channel,
      MacNet net,
      Link link,
      Capabilities.Cycler ratings,
      InstrumentConfig config) {
    this.channel = channel;
    this.net = net;
    this.link = link;
    this.ratings = ratings;
    medium = Medium.of(config);
    sentNanos = medium.nanoTime();
    switchedNanos = sentNanos;
    binaryRest = MaccorDriver.REST_OVER.text(config).equals("binary");
    // No more often than is needed, since a heartbeat makes the next set-point wait.
    double watchdogS = MaccorDriver.WATCHDOG.number(config);
    heartbeatMs = watchdogS > 0 ? (long) (1000 * watchdogS / 4) : DEFAULT_HEARTBEAT_MS;
  }

  @Override
  public Reading read() throws InstrumentException {
    if (output != null && sinceSentMs() >= heartbeatMs && channel.status().active()) {
      send(output);
    }
    // The measurement comes last, so that it is fresh when the caller notes the time.
    double temperatureC = channel.temperatureC();
    return channel.counted(channel.status(), temperatureC);
  }

  @Override
  public void arm(ChannelLimits limits) throws InstrumentException {
    armed = null;
    output = null;
    ChannelStatus now = channel.status();
    if (now.fault() != null && !offSinceArmed) {
      throw link.refused(channel + " has a fault: " + now.fault());
    }
    // A completed test has nothing left to lose.
    if (now.busy() || (!now.available() && !now.completed() && !mayTakeOver(now))) {
      throw channel.notFree(now);
    }
    Armed next = new Armed(limits, net.call(channel.function(3, 1)));
    if (now.running()) {
      // A channel that runs a procedure refuses this, before anything of its test has been changed.
      rest();
    } else if (!now.available()) {
      channel.reset();
    }
    channel.setSafetyLimits(limits);
    if (!now.running()) {
      start(next);
    }
    armed = next;
    offSinceArmed = false;
  }

  @Override
  public void apply(Setpoint setpoint) throws InstrumentException {
    CcCv next = CcCv.of(setpoint, ratings, armed == null ? null : armed.limits(), link::refused);
    boolean wasResting = output != null && output.rests();
    output = null;
    link.pause(SPACING_MS - sinceSentMs());
    // Read just before the change, so that the charge of the mode that ends is all counted.
    ChannelStatus now = channel.status();
    if (now.busy()) {
      throw channel.notFree(now);
    }
    if (next.rests()) {
      if (now.running()) {
        rest();
      }
      output = next;
      return;
    }
    if (!now.running()) {
      if (armed == null || !wasResting || now.fault() != null) {
        throw link.refused(channel + " was stopped by its watchdog, a limit or a person");
      }
      // The watchdog also ends a rest, where it has interrupted nothing.
      arm(armed.limits());
    }
    send(next);
    switchedNanos = net.outputSentNanos();
    output = next;
  }

  @Override
  public double sinceSwitchS() {
    return (medium.nanoTime() - switchedNanos) * 1e-9;
  }

  @Override
  public void off() throws InstrumentException {
    boolean wasArmed = armed != null;
    armed = null;
    output = null;
    ChannelStatus now = channel.status();
    if (now.inUse() && !mayEnd(now, wasArmed)) {
      throw channel.notFree(now);
    }
    if (now.inUse() || (wasArmed && now.suspended() && now.fault() == null && mayTakeOver(now))) {
      channel.reset();
      switchedNanos = channel.resetNanos();
    }
    offSinceArmed = true;
  }

  /** Not if the test has somebody else's name. After a power failure, only if it has cellrig's. */
  private boolean mayTakeOver(ChannelStatus now) throws InstrumentException {
    String test = channel.testName();
    return test.isEmpty() ? !now.lostPower() : OUR_TEST.matcher(test).find();
  }

  /**
   * A wrong channel number must not end somebody else's test, nor doubt leave a current of ours.
   */
  private boolean mayEnd(ChannelStatus now, boolean wasArmed) throws InstrumentException {
    String test = channel.testName();
    if (OUR_TEST.matcher(test).find() || (test.isEmpty() && wasArmed)) {
      return true;
    }
    if (!now.active() || (!test.isEmpty() && !(wasArmed && binaryRest))) {
      return false;
    }
    return !runsProcedure();
  }

  private boolean runsProcedure() {
    try {
      link.pause(SPACING_MS - sinceSentMs());
      return binaryRest && restInBinary() == MacNet.Rest.NOT_IN_DIRECT_MODE;
    } catch (InstrumentException e) {
      return false;
    } finally {
      sentNanos = medium.nanoTime();
    }
  }

  /** A limit that is off at the start stays off, so this starts with a current and a voltage. */
  private void start(Armed next) throws InstrumentException {
    double startV = Math.min(next.limits().maxVoltageV(), net.number(next.ranges(), "Vmax"));
    ObjectNode request =
        channel.function(6, 7).put("TestName", Cyclers.newTestName(channel.index()));
    putOutput(request, new CcCv(0, startV), 1, "C")
        .put("DataTime", 1)
        .put("DataV", 0)
        .put("DataI", 0);
    net.command(
        request, "direct mode on " + channel + ", which needs system type 0 and a free channel");
    sentNanos = medium.nanoTime();
    link.await(() -> channel.status().active(), channel + " did not start direct mode");
    rest();
  }

  private void rest() throws InstrumentException {
    send(CcCv.REST);
    switchedNanos = net.outputSentNanos();
    link.await(
        () -> !channel.status().outputOn(),
        channel + " does not rest. Check rest_over and binary_port");
    output = CcCv.REST;
  }

  /** "Too soon" and "not ready yet" pass, so it tries again for as long as the time-out. */
  private void send(CcCv setpoint) throws InstrumentException {
    link.await(
        () -> offer(setpoint), channel + " is still not ready for a set-point. Look at the tester");
  }

  private boolean offer(CcCv setpoint) throws InstrumentException {
    link.pause(SPACING_MS - sinceSentMs());
    try {
      if (setpoint.rests() && binaryRest) {
        MacNet.Rest rest = restInBinary();
        if (rest == MacNet.Rest.NOT_IN_DIRECT_MODE) {
          throw link.refused(
              channel + " runs a procedure, and is not in direct mode. Check the channel number");
        }
        return rest == MacNet.Rest.TAKEN;
      }
      String mode = setpoint.rests() ? "R" : setpoint.charges() ? "C" : "D";
      int range = setpoint.rests() ? 4 : range(setpoint);
      return net.setOutput(
          putOutput(channel.function(6, 8), setpoint, range, mode), "the set-point of " + channel);
    } finally {
      sentNanos = medium.nanoTime();
    }
  }

  private MacNet.Rest restInBinary() throws InstrumentException {
    return net.restInBinary(channel.index(), channel.toString());
  }

  /** The finest range that holds a set-point. Out of range, the tester would drop the limit. */
  private int range(CcCv setpoint) throws InstrumentException {
    if (armed == null) {
      throw link.refused(channel + " is not armed");
    }
    JsonNode ranges = armed.ranges();
    int best = 0;
    double bestA = Double.POSITIVE_INFINITY;
    for (int range = 1; range <= 4; range++) {
      double fullScaleA =
          Math.abs(net.number(ranges, "IR" + range + (setpoint.charges() ? "Chg" : "Dis")));
      if (fullScaleA >= Math.abs(setpoint.currentA()) && fullScaleA < bestA) {
        best = range;
        bestA = fullScaleA;
      }
    }
    if (best == 0
        || setpoint.voltageV() > net.number(ranges, "Vmax")
        || setpoint.voltageV() < net.number(ranges, "Vmin")) {
      throw link.refused(
          "%s has no range for %s A to %s V. Check max_current and max_voltage"
              .formatted(channel, setpoint.currentA(), setpoint.voltageV()));
    }
    return best;
  }

  private static ObjectNode putOutput(ObjectNode request, CcCv setpoint, int range, String mode) {
    return request
        .putRawValue("Current", MacNet.decimal(Math.abs(setpoint.currentA())))
        .putRawValue("Voltage", MacNet.decimal(setpoint.voltageV()))
        .putRawValue("Power", MacNet.decimal(MacNet.NO_LIMIT))
        .put("Resistance", 0)
        .put("CurrentRange", range)
        .put("ChMode", mode);
  }

  private long sinceSentMs() {
    return TimeUnit.NANOSECONDS.toMillis(medium.nanoTime() - sentNanos);
  }

  /** The cell's limits, and the channel's own ranges from function 3,1. */
  private record Armed(ChannelLimits limits, JsonNode ranges) {}
}
