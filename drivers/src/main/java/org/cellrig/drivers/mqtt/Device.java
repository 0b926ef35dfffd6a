package org.cellrig.drivers.mqtt;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cellrig.drivers.Capabilities;
import org.cellrig.drivers.Channel;
import org.cellrig.drivers.DriverContext;
import org.cellrig.drivers.FollowedChannel;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;

/** One device behind a broker: a driven one answers commands, and a followed one publishes. */
final class Device implements Instrument {
  private static final int CONTRACT = 1;

  private final InstrumentConfig config;
  private final Capabilities.Cycler ratings;
  private final SampleInbox inbox;
  private final Session session;
  private final Map<String, Channel> driven = new HashMap<>();
  private List<String> listed = List.of();

  Device(InstrumentConfig config, DriverContext context, Capabilities.Cycler ratings) {
    this.config = config;
    this.ratings = ratings;
    inbox = new SampleInbox(config.channels(), MqttDriver.TIMEOUT.number(config));
    session = new Session(config, context, inbox::accept);
  }

  @Override
  public String connect() throws InstrumentException {
    session.open();
    return config.followed() ? listen() : identify();
  }

  @Override
  public List<String> channelNames() {
    return config.followed() ? inbox.channels() : listed;
  }

  @Override
  public Channel channel(String name) {
    return driven.computeIfAbsent(
        name, key -> new DrivenChannel(session, key, ratings, MqttDriver.WATCHDOG.number(config)));
  }

  @Override
  public FollowedChannel followedChannel(String name) {
    return new PublishingChannel(session, inbox, name);
  }

  @Override
  public void close() {
    session.close();
  }

  private String identify() throws InstrumentException {
    JsonNode reply = session.ask(Session.command("identify"));
    if (reply.path("contract").asInt() != CONTRACT) {
      session.close();
      throw session.refused(
          "the reply to 'identify' must say \"contract\": "
              + CONTRACT
              + ", the version spoken here");
    }
    List<String> names = new ArrayList<>();
    reply.path("channels").forEach(name -> names.add(name.asText()));
    listed = List.copyOf(names);
    return reply.path("identity").asText("MQTT device");
  }

  private String listen() throws InstrumentException {
    // Without a list of channels, only a second sample of one shows that the others had their turn.
    long before = inbox.mostSamples();
    boolean heard =
        session.await(
            config.channels().isEmpty() ? () -> inbox.mostSamples() > before + 1 : inbox::isAlive);
    if (!heard && !inbox.isAlive()) {
      String problem = inbox.problem();
      throw session.lost(problem == null ? session.silence("no sample", "sample") : problem);
    }
    return "MQTT device that publishes on " + MqttDriver.topic(config) + "/sample";
  }
}
