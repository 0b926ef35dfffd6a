package org.cellrig.drivers.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.cellrig.drivers.DriverContext;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.InstrumentException.Kind;
import org.cellrig.drivers.cycler.Cyclers;
import org.cellrig.drivers.link.WireText;
import org.eclipse.paho.client.mqttv3.IMqttDeliveryToken;
import org.eclipse.paho.client.mqttv3.IMqttToken;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttCallback;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The connection to one device's topics. Commands go at QoS 0 in a clean session: a set-point that
 * is lost is noticed by its missing reply, while one that came twice or late would not be.
 */
final class Session {
  private static final ObjectMapper JSON =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
  private static final int MAX_MESSAGE_BYTES = 16_384;

  /** Paho takes up to a few tenths of a second to start its threads. */
  private static final long START_MS = 1000;

  private final InstrumentConfig config;
  private final DriverContext context;
  private final String topic;
  private final double timeoutS;
  private final Consumer<JsonNode> samples;
  private final BlockingQueue<JsonNode> replies = new LinkedBlockingQueue<>(1024);
  private @Nullable MqttAsyncClient client;
  private String idPrefix = "";
  private long commands;

  /** Gives {@code samples} each one that a followed device publishes, on the client's thread. */
  Session(InstrumentConfig config, DriverContext context, Consumer<JsonNode> samples) {
    this.config = config;
    this.context = context;
    this.samples = samples;
    topic = MqttDriver.topic(config);
    timeoutS = MqttDriver.TIMEOUT.number(config);
  }

  void open() throws InstrumentException {
    close();
    String password = Cyclers.PASSWORD.secret(config, context.environment());
    MqttBroker broker = MqttDriver.broker(config, password.isEmpty() ? null : password);
    idPrefix = UUID.randomUUID().toString().substring(0, 8);
    long waitMs = START_MS + (long) (1000 * timeoutS);
    String[] topics =
        config.followed()
            ? new String[] {topic + "/reply", topic + "/sample"}
            : new String[] {topic + "/reply"};
    try {
      MqttAsyncClient opened = broker.client("cellrig-" + idPrefix);
      client = opened;
      opened.setCallback(new Inbox());
      opened.connect(broker.options(timeoutS)).waitForCompletion(waitMs);
      IMqttToken subscribed = opened.subscribe(topics, new int[topics.length]);
      subscribed.waitForCompletion(waitMs);
      for (int granted : subscribed.getGrantedQos()) {
        if (granted == MqttException.REASON_CODE_SUBSCRIBE_FAILED) {
          throw lost(
              "the broker does not let this user read " + topic + "/#. Check its access list");
        }
      }
    } catch (MqttException e) {
      throw lost(broker.explain(e));
    } catch (IOException e) {
      throw lost(String.valueOf(e.getMessage()));
    }
  }

  static ObjectNode command(String op) {
    return JSON.createObjectNode().put("op", op);
  }

  /** Sends a command once, and waits for the reply that bears its id. */
  JsonNode ask(ObjectNode command) throws InstrumentException {
    MqttAsyncClient open = requireConnected();
    String id = idPrefix + "-" + ++commands;
    String op = command.path("op").asText();
    byte[] payload = command.put("id", id).toString().getBytes(UTF_8);
    replies.clear();
    trace(">", topic + "/command", payload);
    long deadline = deadline();
    try {
      open.publish(topic + "/command", payload, 0, false);
      boolean unreadable = false;
      while (System.nanoTime() - deadline < 0) {
        JsonNode reply = replies.poll(20, TimeUnit.MILLISECONDS);
        if (reply == null) {
          requireConnected();
        } else if (id.equals(reply.path("id").asText())) {
          return accepted(op, reply);
        } else {
          unreadable |= !reply.has("id");
        }
      }
      if (unreadable) {
        throw garbled(
            "the reply to '" + op + "' is not a JSON object of up to 16 kB with the command's id");
      }
    } catch (MqttException e) {
      throw lost("the link to the broker broke (" + e.getMessage() + ")");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw lost("interrupted");
    }
    throw lost(
        silence("no reply to '" + op + "'", "reply")
            + "; if it only publishes samples, set followed: true");
  }

  /** Waits for something that the device publishes by itself, for as long as the time-out. */
  boolean await(Condition condition) throws InstrumentException {
    long deadline = deadline();
    while (!condition.holds()) {
      requireConnected();
      if (System.nanoTime() - deadline > 0) {
        return false;
      }
      try {
        Thread.sleep(10);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw lost("interrupted");
      }
    }
    return true;
  }

  MqttAsyncClient requireConnected() throws InstrumentException {
    if (client == null || !client.isConnected()) {
      throw lost("not connected to the broker. Check that it is running, and the network");
    }
    return client;
  }

  /** Words for a device that the broker does not hear from. */
  String silence(String what, String subtopic) {
    return what
        + " on "
        + topic
        + "/"
        + subtopic
        + " within "
        + timeoutS
        + " s. Check that the device is on and connected to this broker, and that topic is the device's";
  }

  InstrumentException lost(String what) {
    close();
    return failure(Kind.LINK_LOST, what);
  }

  InstrumentException garbled(String what) {
    return failure(Kind.GARBLED, what);
  }

  InstrumentException refused(String what) {
    return failure(Kind.REFUSED, what);
  }

  void close() {
    MqttAsyncClient old = client;
    client = null;
    if (old != null) {
      try {
        try {
          old.disconnectForcibly(0, 1, false);
        } finally {
          old.close(true);
        }
      } catch (MqttException e) {
        LoggerFactory.getLogger(Session.class).debug("Closing an MQTT client failed", e);
      }
    }
  }

  private JsonNode accepted(String op, JsonNode reply) throws InstrumentException {
    if (!reply.path("ok").isBoolean()) {
      throw garbled("the reply to '" + op + "' lacks \"ok\": true or false");
    }
    if (!reply.path("ok").booleanValue()) {
      throw refused(
          "the device refuses '"
              + op
              + "': "
              + WireText.excerpt(reply.path("error").asText().getBytes(UTF_8)));
    }
    return reply;
  }

  private InstrumentException failure(Kind kind, String what) {
    return new InstrumentException(kind, config.name() + " at " + config.address() + ": " + what);
  }

  private long deadline() {
    return System.nanoTime() + (long) (timeoutS * 1e9);
  }

  private void trace(String direction, String on, byte[] payload) {
    if (context.wireTrace() != null) {
      String text =
          payload.length > MAX_MESSAGE_BYTES
              ? "(" + payload.length + " bytes)"
              : WireText.of(payload);
      context.wireTrace().accept(config.name() + " " + direction + " " + on + " " + text);
    }
  }

  private static JsonNode parse(byte[] payload) {
    try {
      return payload.length > MAX_MESSAGE_BYTES
          ? MissingNode.getInstance()
          : JSON.readTree(payload);
    } catch (IOException notJson) {
      return MissingNode.getInstance();
    }
  }

  @FunctionalInterface
  interface Condition {
    boolean holds() throws InstrumentException;
  }

  private final class Inbox implements MqttCallback {
    @Override
    public void messageArrived(String on, MqttMessage message) {
      trace("<", on, message.getPayload());
      // A retained message may be days old.
      if (message.isRetained()) {
        return;
      }
      if (on.equals(topic + "/sample")) {
        samples.accept(parse(message.getPayload()));
      } else {
        replies.offer(parse(message.getPayload()));
      }
    }

    @Override
    public void connectionLost(Throwable cause) {}

    @Override
    public void deliveryComplete(IMqttDeliveryToken token) {}
  }
}
