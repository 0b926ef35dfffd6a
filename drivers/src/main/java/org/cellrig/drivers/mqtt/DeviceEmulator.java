package org.cellrig.drivers.mqtt;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.cellrig.drivers.Channel;
import org.cellrig.drivers.ChannelLimits;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.Setpoint;
import org.cellrig.drivers.emulator.EmulatedChannel;
import org.cellrig.drivers.emulator.EmulatorHost;
import org.cellrig.drivers.internal.emulation.SerialNumber;

/** The firmware's side of the contract, on whatever broker it is given. */
final class DeviceEmulator {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final double SAMPLE_PERIOD_S = 1;

  private final EmulatorHost host;
  private final String topic;
  private final String identity;
  private final boolean followed;
  private final BiConsumer<String, String> publisher;
  private final Map<String, Port> ports = new LinkedHashMap<>();
  private double nextSampleS;

  DeviceEmulator(InstrumentConfig config, EmulatorHost host, BiConsumer<String, String> publisher) {
    this.host = host;
    this.publisher = publisher;
    topic = MqttDriver.topic(config);
    identity = "cellrig MQTT emulator " + SerialNumber.of(config);
    followed = config.followed();
    for (String name : config.channels()) {
      ports.put(
          name,
          new Port(
              host.bench().channel(config.name(), name), new EmulatedChannel(host, config, name)));
    }
  }

  /** Carries out a command, and publishes its reply. */
  void receive(String payload) {
    ObjectNode reply = JSON.createObjectNode();
    try {
      JsonNode command = JSON.readTree(payload);
      reply.put("id", command.path("id").asText()).put("ok", true);
      synchronized (host) {
        carryOut(command, reply);
      }
    } catch (InstrumentException e) {
      reply.put("ok", false).put("error", e.getMessage());
    } catch (JsonProcessingException e) {
      reply.put("ok", false).put("error", "a command must be JSON");
    }
    publisher.accept(topic + "/reply", reply.toString());
  }

  /** Runs the watchdogs, or else the schedules and their samples. */
  void tick() throws InstrumentException {
    boolean due = host.nowS() >= nextSampleS;
    if (due) {
      nextSampleS = host.nowS() + SAMPLE_PERIOD_S;
    }
    for (Map.Entry<String, Port> entry : ports.entrySet()) {
      Port port = entry.getValue();
      if (followed) {
        port.test.tick();
        if (due) {
          publishSample(entry.getKey(), port);
        }
      } else if (port.sourcing && host.nowS() - port.fedS > port.watchdogS) {
        port.off();
      }
    }
  }

  private void carryOut(JsonNode command, ObjectNode reply) throws InstrumentException {
    String op = command.path("op").asText();
    if (op.equals("identify")) {
      reply.put("contract", 1).put("identity", identity);
      ports.keySet().forEach(reply.putArray("channels")::add);
      return;
    }
    String name = command.path("channel").asText();
    Port port = ports.get(name);
    if (port == null) {
      throw refusal("there is no channel " + name);
    }
    if (op.equals("read")) {
      port.fedS = command.path("heartbeat").asBoolean() ? host.nowS() : port.fedS;
      Reading reading = port.source.read();
      describe(reading, reply).put("output_on", reading.outputOn());
    } else if (followed) {
      switch (op) {
        case "start" -> port.test.startSchedule();
        case "stop" -> port.test.stop();
        default -> throw refusal("a followed channel cannot " + op);
      }
      publishSample(name, port);
    } else {
      drive(op, command, port, reply);
    }
  }

  private void drive(String op, JsonNode command, Port port, ObjectNode reply)
      throws InstrumentException {
    switch (op) {
      case "arm" -> {
        port.off();
        port.source.arm(
            new ChannelLimits(
                number(command, "min_voltage_v"),
                number(command, "max_voltage_v"),
                number(command, "max_charge_a"),
                number(command, "max_discharge_a")));
        port.watchdogS = number(command, "watchdog_s");
        port.armed = true;
        reply.put("watchdog_s", port.watchdogS);
      }
      case "set" -> {
        if (!port.armed) {
          throw refusal("the channel is not armed");
        }
        port.source.apply(
            new Setpoint.Current(number(command, "current_a"), number(command, "voltage_v")));
        port.sourcing = true;
        port.fedS = host.nowS();
      }
      case "rest" -> {
        port.source.apply(new Setpoint.Rest());
        port.sourcing = false;
      }
      case "off" -> port.off();
      default -> throw refusal("a driven channel cannot " + op);
    }
  }

  private void publishSample(String name, Port port) {
    EmulatedChannel.State state = port.test.state();
    ObjectNode sample =
        JSON.createObjectNode().put("channel", name).put("running", state.running());
    if (state.running()) {
      sample.put("seq", ++port.seq).put("time_s", state.testTimeS());
      sample.put("step", state.step()).put("cycle", state.cycle());
    }
    publisher.accept(topic + "/sample", describe(state.reading(), sample).toString());
  }

  private static ObjectNode describe(Reading reading, ObjectNode message) {
    return message
        .put("voltage_v", reading.voltageV())
        .put("current_a", reading.currentA())
        .put("temperature_c", reading.temperatureC())
        .put("charge_ah", reading.counterAh())
        .put("fault", reading.fault());
  }

  private static double number(JsonNode command, String key) throws InstrumentException {
    if (!command.path(key).isNumber()) {
      throw refusal(key + " must be a number");
    }
    return command.path(key).asDouble();
  }

  private static InstrumentException refusal(String reason) {
    return new InstrumentException(InstrumentException.Kind.REFUSED, reason);
  }

  private static final class Port {
    private final Channel source;
    private final EmulatedChannel test;
    private boolean armed;
    private boolean sourcing;
    private double watchdogS;
    private double fedS;
    private long seq;

    Port(Channel source, EmulatedChannel test) {
      this.source = source;
      this.test = test;
    }

    void off() throws InstrumentException {
      source.off();
      armed = false;
      sourcing = false;
    }
  }
}
