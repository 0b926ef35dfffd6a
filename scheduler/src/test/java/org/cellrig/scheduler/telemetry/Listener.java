package org.cellrig.scheduler.telemetry;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import org.cellrig.labconfig.Lab;
import org.eclipse.paho.client.mqttv3.MqttClient;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;

/** A plain subscriber, which knows nothing of cellrig's classes. */
final class Listener implements AutoCloseable {
  record Heard(String topic, JsonNode json) {}

  private final MqttClient client;
  private final List<Heard> heard = new CopyOnWriteArrayList<>();

  Listener(Lab.Broker broker, String filter) throws MqttException {
    client = new MqttClient(broker.url(), UUID.randomUUID().toString(), new MemoryPersistence());
    client.connect();
    client.subscribe(
        filter,
        1,
        (topic, message) ->
            heard.add(new Heard(topic, new ObjectMapper().readTree(message.getPayload()))));
  }

  List<Heard> heard() {
    return heard;
  }

  List<JsonNode> on(String topic) {
    return heard.stream().filter(it -> it.topic().equals(topic)).map(Heard::json).toList();
  }

  @Override
  public void close() throws MqttException {
    client.disconnect(0);
    client.close();
  }
}
