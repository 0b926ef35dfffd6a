package org.cellrig.app.release;

import io.moquette.broker.Server;
import io.moquette.broker.config.MemoryConfig;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Properties;
import java.util.function.BiConsumer;
import org.eclipse.paho.client.mqttv3.MqttClient;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;

/** An MQTT broker on loopback, with a subscriber that hands on each topic and payload. */
final class Listener implements AutoCloseable {
  private final Server broker = new Server();
  private final MqttClient subscriber;

  Listener(Path dir, BiConsumer<String, String> heard) throws IOException, MqttException {
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    Properties config = new Properties();
    config.setProperty("host", "127.0.0.1");
    config.setProperty("port", Integer.toString(port));
    config.setProperty("data_path", dir.toString());
    config.setProperty("persistence_enabled", "false");
    config.setProperty("telemetry_enabled", "false");
    config.setProperty("netty.mqtt.message_size", "1000000");
    broker.startServer(new MemoryConfig(config));
    subscriber = new MqttClient("tcp://127.0.0.1:" + port, "listener", new MemoryPersistence());
    subscriber.connect();
    subscriber.subscribe(
        "cellrig/#",
        0,
        (topic, message) ->
            heard.accept(topic, new String(message.getPayload(), StandardCharsets.UTF_8)));
  }

  String url() {
    return subscriber.getServerURI();
  }

  @Override
  public void close() throws MqttException {
    subscriber.disconnect();
    subscriber.close();
    broker.stopServer();
  }
}
