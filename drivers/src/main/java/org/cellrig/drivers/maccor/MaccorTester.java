package org.cellrig.drivers.maccor;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cellrig.drivers.Capabilities;
import org.cellrig.drivers.Channel;
import org.cellrig.drivers.DriverContext;
import org.cellrig.drivers.FollowedChannel;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.cycler.Cyclers;
import org.cellrig.drivers.internal.wire.Medium;
import org.cellrig.drivers.link.Link;

/** The connection to a tester's PC. */
final class MaccorTester implements Instrument {
  private final InstrumentConfig config;
  private final DriverContext context;
  private final Capabilities.Cycler ratings;
  private final Link link;
  private final Link binaryLink;
  private final MacNet net;
  private final Map<String, MaccorChannel> channels = new HashMap<>();
  private final Map<String, DirectMode> driven = new HashMap<>();
  private int channelCount;
  private int offset;
  private String identity = "";

  MaccorTester(InstrumentConfig config, DriverContext context, Capabilities.Cycler ratings) {
    this.config = config;
    this.context = context;
    this.ratings = ratings;
    link = new Link(config, context, MaccorDriver.TIMEOUT, 65_536);
    binaryLink =
        new Link(config.at(MaccorDriver.binaryAddress(config)), context, MaccorDriver.TIMEOUT, 256);
    net = new MacNet(link, binaryLink, Medium.of(config));
  }

  @Override
  public String connect() throws InstrumentException {
    link.open();
    try {
      logIn();
      return identify();
    } catch (InstrumentException e) {
      // Half connected, it would address channels by an offset that nobody has checked.
      close();
      throw e;
    }
  }

  @Override
  public List<String> channelNames() {
    return IntStream.rangeClosed(offset + 1, offset + channelCount)
        .mapToObj(Integer::toString)
        .toList();
  }

  @Override
  public Channel channel(String name) {

    return driven.computeIfAbsent(
        name, key -> new DirectMode(open(name), net, link, ratings, config));
  }

  @Override
  public FollowedChannel followedChannel(String name) {
    return open(name);
  }

  @Override
  public void close() {
    link.close();
    binaryLink.close();
  }

  private MaccorChannel open(String name) {
    int temperatureInput = (int) Cyclers.TEMPERATURE_INPUT.number(config);
    return channels.computeIfAbsent(
        name,
        key ->
            new MaccorChannel(
                net,
                link,
                name,
                () -> Cyclers.index(name) - offset,
                temperatureInput,
                Cyclers.MAX_CURRENT.number(config)));
  }

  private String identify() throws InstrumentException {
    JsonNode system = net.identify();
    channelCount = (int) Math.min(9999, net.number(system, "TestChannels"));
    String now =
        "Maccor %s, system type %s, %s channels"
            .formatted(
                system.path("SystemID").asText(), system.path("SystemType").asText(), channelCount);
    if (!now.equals(identity)) {
      offset = findOffset(system);
    }
    for (String channel : config.channels()) {
      int index = Cyclers.index(channel) - offset;
      if (index < 0 || index >= channelCount) {
        throw link.refused(
            "there is no channel %s; the tester has %s, numbered from %s. If its screen says otherwise, set channel_offset"
                .formatted(channel, channelCount, offset + 1));
      }
    }
    identity = now;
    return now;
  }

  /** What the tester adds to the numbers on its screen. A lab may have closed the binary port. */
  private int findOffset(JsonNode system) throws InstrumentException {
    if (!MaccorDriver.CHANNEL_OFFSET.text(config).isEmpty()) {
      return (int) MaccorDriver.CHANNEL_OFFSET.number(config);
    }
    if (system.has("ChannelNumberOffset")) {
      return (int) net.number(system, "ChannelNumberOffset");
    }
    return MacNet.channelOffset(binaryLink).orElse(0);
  }

  private void logIn() throws InstrumentException {
    String user = MaccorDriver.USER.text(config);
    if (user.isEmpty()) {
      return;
    }
    String password = Cyclers.PASSWORD.secret(config, context.environment());
    if (!net.logIn(user, password)) {

      throw link.refused(
          "the login as "
              + user
              + " was refused. Check user, and the password in the variable that password_env names");
    }
  }
}
