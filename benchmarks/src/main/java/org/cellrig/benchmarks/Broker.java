package org.cellrig.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.eclipse.paho.client.mqttv3.MqttClient;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;

/** Mosquitto on a free loopback port, with a subscriber to every cell's samples. */
final class Broker implements AutoCloseable {
  private static final String CONFIG =
      """
      listener %d 127.0.0.1
      allow_anonymous true
      max_queued_messages 0
      """;

  private final String url;
  private final Child mosquitto;
  private final MqttClient subscriber;
  private final Queue<byte[]> payloads = new ConcurrentLinkedQueue<>();

  Broker(Path folder) throws IOException, InterruptedException, MqttException {
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    url = "tcp://127.0.0.1:" + port;
    subscriber = new MqttClient(url, "benchmark", new MemoryPersistence());
    Files.writeString(folder.resolve("mosquitto.conf"), Row.text(CONFIG, port));
    String program = Child.tool("mosquitto").toString();
    mosquitto = new Child(folder, "mosquitto", List.of(program, "-c", "mosquitto.conf"));
    try {
      mosquitto.await("running");
      subscriber.connect();
      subscriber.subscribe(
          "cellrig/+/+/samples", 0, (topic, message) -> payloads.add(message.getPayload()));
    } catch (IOException | MqttException e) {
      mosquitto.close();
      throw e;
    }
  }

  String url() {
    return url;
  }

  /** By recording, the numbers of the samples that have arrived. */
  Map<Long, BitSet> received() throws IOException {
    ObjectMapper json = new ObjectMapper();
    Map<Long, BitSet> received = new HashMap<>();
    for (byte[] payload : payloads) {
      JsonNode message = json.readTree(payload);
      int first = message.get("first_seq").intValue();
      received
          .computeIfAbsent(message.get("recording").longValue(), recording -> new BitSet())
          .set(first, first + message.get("time_s").size());
    }
    return received;
  }

  @Override
  public void close() throws MqttException {
    try (mosquitto;
        subscriber) {
      subscriber.disconnect();
    }
  }
}
