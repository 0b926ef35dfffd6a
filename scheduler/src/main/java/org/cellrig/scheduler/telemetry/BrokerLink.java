package org.cellrig.scheduler.telemetry;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.cellrig.drivers.mqtt.MqttBroker;
import org.cellrig.labconfig.Lab;
import org.cellrig.scheduler.telemetry.Topics.Message;
import org.eclipse.paho.client.mqttv3.IMqttDeliveryToken;
import org.eclipse.paho.client.mqttv3.IMqttToken;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttCallback;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A connection to the broker. Each is made with a new client, so nothing stale is carried over. */
final class BrokerLink {
  private static final Logger LOG = LoggerFactory.getLogger(BrokerLink.class);
  private static final int AT_LEAST_ONCE = 1;
  private static final int CONNECT_S = 5;
  private static final int KEEP_ALIVE_S = 30;
  private static final long ANSWER_MS = 20_000;

  /** Messages on their way at one time. */
  private static final int WINDOW = 64;

  private final MqttBroker broker;
  private final MqttConnectOptions options;
  private volatile @Nullable MqttAsyncClient client;

  BrokerLink(Lab.Broker config, Function<String, @Nullable String> environment) {
    String variable = config.passwordVariable();
    String password = variable == null ? null : environment.apply(variable);
    if (variable != null && password == null) {
      throw new TelemetryException(
          "MQTT: the environment variable " + variable + ", for the password, is not set");
    }
    if (password != null && config.username() == null) {
      throw new TelemetryException("MQTT: a password needs a username");
    }
    try {
      broker = new MqttBroker(config.url(), config.username(), password, config.caFile());
      options = broker.options(CONNECT_S);
      options.setServerURIs(new String[] {config.url()});
    } catch (IllegalArgumentException | IOException e) {
      throw new TelemetryException("MQTT: " + e.getMessage());
    }
    options.setKeepAliveInterval(KEEP_ALIVE_S);
    // Paho frees a delivered message's slot on a thread that may lag far behind, and refuses to
    // send when it has none. So it gets nearly all of MQTT's 65,535, and WINDOW does the limiting.
    options.setMaxInflight(60_000);
  }

  boolean isConnected() {
    MqttAsyncClient now = client;
    return now != null && now.isConnected();
  }

  /**
   * Connects and subscribes.
   *
   * @param study the id of the study that it serves
   * @param will a bench's. Without one it is a collector's link, for which the broker is asked to
   *     keep messages while it is away.
   */
  void connect(
      String study, @Nullable Message will, String filter, BiConsumer<String, byte[]> listener)
      throws IOException {
    drop();
    options.setCleanSession(will != null);
    if (will != null) {
      options.setWill(will.topic(), will.payload(), AT_LEAST_ONCE, will.retained());
    }
    try {
      // Every broker takes an id of up to 23 letters and digits.
      MqttAsyncClient fresh = broker.client((will == null ? "collect" : "cellrig") + study);
      client = fresh;
      fresh.setCallback(new Listener(listener));
      fresh.connect(options).waitForCompletion(2000L * CONNECT_S);
      IMqttToken subscription = fresh.subscribe(filter, AT_LEAST_ONCE);
      subscription.waitForCompletion(ANSWER_MS);
      if (will == null
          && subscription.getGrantedQos()[0] == MqttException.REASON_CODE_SUBSCRIBE_FAILED) {
        throw new IOException(broker.url() + ": this user may not read " + filter + ".");
      }
    } catch (MqttException e) {
      throw failure(e);
    }
  }

  /** Returns once the broker has acknowledged them all. */
  void publish(List<Message> messages) throws IOException {
    Deque<IMqttToken> onTheirWay = new ArrayDeque<>();
    try {
      for (Message message : messages) {
        if (onTheirWay.size() == WINDOW) {
          onTheirWay.remove().waitForCompletion(ANSWER_MS);
        }
        onTheirWay.add(send(message));
      }
      for (IMqttToken delivery : onTheirWay) {
        delivery.waitForCompletion(ANSWER_MS);
      }
    } catch (MqttException e) {
      throw failure(e);
    }
  }

  /** Sends without waiting, as a listener must. For messages that are repeated anyway. */
  void post(Message message) {
    try {
      send(message);
    } catch (MqttException e) {
      LOG.debug("not sent on {}", message.topic(), e);
    }
  }

  private IMqttToken send(Message message) throws MqttException {
    MqttAsyncClient now = client;
    if (now == null) {
      throw new MqttException(MqttException.REASON_CODE_CLIENT_NOT_CONNECTED);
    }
    return now.publish(message.topic(), message.payload(), AT_LEAST_ONCE, message.retained());
  }

  private IOException failure(MqttException cause) {
    return new IOException(broker.url() + ": " + broker.explain(cause) + ".", cause);
  }

  /** Leaves in good order, so that the broker discards the will. */
  void disconnect() {
    MqttAsyncClient now = client;
    try {
      if (now != null && now.isConnected()) {
        now.disconnect(0).waitForCompletion(1000);
      }
    } catch (MqttException e) {
      LOG.debug("no orderly disconnect", e);
    }
    drop();
  }

  /** Lets go of the connection, whatever its state. */
  void drop() {
    MqttAsyncClient old = client;
    client = null;
    if (old != null) {
      try {
        try {
          old.disconnectForcibly(0, 1, false);
        } finally {
          old.close(true);
        }
      } catch (MqttException | RuntimeException e) {
        LOG.debug("the old connection was not closed", e);
      }
    }
  }

  private record Listener(BiConsumer<String, byte[]> listener) implements MqttCallback {
    @Override
    public void messageArrived(String topic, MqttMessage message) {
      listener.accept(topic, message.getPayload());
    }

    @Override
    public void connectionLost(Throwable cause) {
      LOG.debug("the connection was lost", cause);
    }

    @Override
    public void deliveryComplete(IMqttDeliveryToken token) {}
  }
}
