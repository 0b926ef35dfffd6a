package org.cellrig.drivers.maccor;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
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
    Armed next = new Armed(limits, net.call(channel.function(3, 1)));
    if (now.running()) {
      // A channel that runs a procedure refuses this, before anything of its test has been changed.
      rest();
    } else if (!now.available()) {
      channel.reset();
    }
    setSafetyLimits(limits);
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
    output = next;
  }

  @Override
  public double sinceSwitchS() {
    return (medium.nanoTime() - sentNanos) * 1e-9;
  }

  @Override
  public void off() throws InstrumentException {
    boolean ours = armed != null;
    armed = null;
    output = null;
    ChannelStatus now = channel.status();
    if (now.running() && !ours && runsProcedure()) {
      throw link.refused(
          channel
              + " runs a procedure, so cellrig leaves it alone. Check the channel number, or stop it at the tester");
    }
    if (now.running() || (ours && now.suspended() && now.fault() == null)) {
      channel.reset();
    }
    offSinceArmed = true;
  }

  /** A wrong channel number must not end somebody else's test. In doubt, the channel is stopped. */
  private boolean runsProcedure() {
    try {
      link.pause(SPACING_MS - sinceSentMs());
      return binaryRest && !net.restInBinary(channel.index());
    } catch (InstrumentException e) {
      return false;
    } finally {
      sentNanos = medium.nanoTime();
    }
  }

  private void setSafetyLimits(ChannelLimits limits) throws InstrumentException {
    Map<String, Double> wanted = new LinkedHashMap<>();
    wanted.put("VSafeMax", limits.maxVoltageV());
    wanted.put("VSafeMin", limits.minVoltageV());
    wanted.put("ISafeChg", Math.min(limits.maxChargeA(), ratings.maxCurrentA()));
    wanted.put("ISafeDis", Math.min(limits.maxDischargeA(), ratings.maxCurrentA()));
    wanted.put("PBatSafeChg", limits.maxVoltageV() * limits.maxChargeA());
    wanted.put("PBatSafeDis", limits.maxVoltageV() * limits.maxDischargeA());
    ObjectNode request = channel.function(6, 10);
    wanted.forEach((key, value) -> request.putRawValue(key, MacNet.decimal(value)));
    JsonNode inForce = net.call(request);
    for (Map.Entry<String, Double> limit : wanted.entrySet()) {
      double value = net.number(inForce, limit.getKey());
      // They come back as 32-bit floats.
      if (Math.abs(value - limit.getValue()) > 1e-5 * Math.abs(limit.getValue())) {
        throw link.refused(
            "%s keeps the safety limit %s at %s, not %s"
                .formatted(channel, limit.getKey(), value, limit.getValue()));
      }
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
    net.command(request, "direct mode, which needs system type 0 and a free channel");
    sentNanos = medium.nanoTime();
    link.await(() -> channel.status().active(), channel + " did not start direct mode");
    rest();
  }

  private void rest() throws InstrumentException {
    send(CcCv.REST);
    link.await(
        () -> !channel.status().outputOn(),
        channel + " does not rest. Check rest_over and binary_port");
    output = CcCv.REST;
  }

  private void send(CcCv setpoint) throws InstrumentException {
    link.pause(SPACING_MS - sinceSentMs());
    try {
      if (!setpoint.rests()) {
        String mode = setpoint.charges() ? "C" : "D";
        net.command(
            putOutput(channel.function(6, 8), setpoint, range(setpoint), mode), "the set-point");
      } else if (!binaryRest) {
        net.command(putOutput(channel.function(6, 8), setpoint, 4, "R"), "to rest");
      } else if (!net.restInBinary(channel.index())) {
        throw link.refused(
            channel + " runs a procedure, and is not in direct mode. Check the channel number");
      }
    } finally {
      sentNanos = medium.nanoTime();
    }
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
