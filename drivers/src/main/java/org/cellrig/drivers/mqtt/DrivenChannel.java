package org.cellrig.drivers.mqtt;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.ProtocolException;
import org.cellrig.drivers.Capabilities;
import org.cellrig.drivers.Channel;
import org.cellrig.drivers.ChannelLimits;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.Setpoint;
import org.cellrig.drivers.cycler.CcCv;
import org.jspecify.annotations.Nullable;

/** A channel that is sent each set-point, and acknowledges it. */
final class DrivenChannel implements Channel {
  private final Session session;
  private final String name;
  private final Capabilities.Cycler ratings;
  private final double watchdogS;
  private @Nullable ChannelLimits armed;
  private long switchedNanos = System.nanoTime();

  DrivenChannel(Session session, String name, Capabilities.Cycler ratings, double watchdogS) {
    this.session = session;
    this.name = name;
    this.ratings = ratings;
    this.watchdogS = watchdogS;
  }

  @Override
  public Reading read() throws InstrumentException {
    // Only the program that armed the channel may keep it alive, and not one that just looks.
    JsonNode reply = session.ask(command("read").put("heartbeat", armed != null));
    if (!reply.path("output_on").isBoolean()) {
      throw session.garbled(
          "the reading of channel " + name + " lacks \"output_on\": true or false");
    }
    try {
      return Readings.of(reply, reply.path("output_on").booleanValue());
    } catch (ProtocolException e) {
      throw session.garbled("in the reading of channel " + name + ", " + e.getMessage());
    }
  }

  @Override
  public void arm(ChannelLimits limits) throws InstrumentException {
    armed = null;
    JsonNode reply =
        session.ask(
            command("arm")
                .put("min_voltage_v", limits.minVoltageV())
                .put("max_voltage_v", limits.maxVoltageV())
                .put("max_charge_a", limits.maxChargeA())
                .put("max_discharge_a", limits.maxDischargeA())
                .put("watchdog_s", watchdogS));
    if (!(Math.abs(reply.path("watchdog_s").asDouble() - watchdogS) < 1)) {
      throw session.refused("the reply to 'arm' does not confirm \"watchdog_s\": " + watchdogS);
    }
    armed = limits;
  }

  @Override
  public void apply(Setpoint setpoint) throws InstrumentException {
    CcCv output = CcCv.of(setpoint, ratings, armed, session::refused);
    switchedNanos = System.nanoTime();
    session.ask(
        output.rests()
            ? command("rest")
            : command("set")
                .put("current_a", output.currentA())
                .put("voltage_v", output.voltageV()));
  }

  /** From the sending, since a command acts then, however late its reply comes. */
  @Override
  public double sinceSwitchS() {
    return (System.nanoTime() - switchedNanos) * 1e-9;
  }

  @Override
  public void off() throws InstrumentException {
    armed = null;
    switchedNanos = System.nanoTime();
    session.ask(command("off"));
    // A broken voltage sensor must not hide that the output is off.
    if (!session.await(
        () ->
            !session
                .ask(command("read").put("heartbeat", false))
                .path("output_on")
                .asBoolean(true))) {
      throw session.refused("channel " + name + " is still on after it acknowledged 'off'");
    }
  }

  private ObjectNode command(String op) {
    return Session.command(op).put("channel", name);
  }
}
