package org.cellrig.drivers.maccor;

import com.fasterxml.jackson.databind.JsonNode;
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
import org.cellrig.drivers.cycler.Cyclers;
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

  MaccorTester(InstrumentConfig config, DriverContext context, Capabilities.Cycler ratings) {
    this.config = config;
    this.context = context;
    this.ratings = ratings;
    link = new Link(config, context, MaccorDriver.TIMEOUT, 65_536);
    binaryLink =
        new Link(config.at(MaccorDriver.binaryAddress(config)), context, MaccorDriver.TIMEOUT, 256);
    net = new MacNet(link, binaryLink);
  }

  @Override
  public String connect() throws InstrumentException {
    binaryLink.close();
    link.open();
    logIn();
    JsonNode system = net.call(MacNet.function(1, 2));
    channelCount = (int) Math.min(9999, net.number(system, "TestChannels"));
    for (String channel : config.channels()) {
      if (Cyclers.index(channel) >= channelCount) {
        throw link.refused("there is no channel " + channel + "; the tester has " + channelCount);
      }
    }
    return "Maccor %s, system type %s, %s channels"
        .formatted(
            system.path("SystemID").asText(), system.path("SystemType").asText(), channelCount);
  }

  @Override
  public List<String> channelNames() {
    return Cyclers.names(channelCount);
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
        name, key -> new MaccorChannel(net, link, Cyclers.index(name), temperatureInput));
  }

  private void logIn() throws InstrumentException {
    String user = MaccorDriver.USER.text(config);
    if (user.isEmpty()) {
      return;
    }
    String password = Cyclers.PASSWORD.secret(config, context.environment());
    JsonNode result = net.call(MacNet.function(8, 1).put("UserID", user).put("Password", password));
    if (!result.path("Result").asText().equals("PASSED")) {
      throw link.refused(
          "the login as "
              + user
              + " was refused. Check user, and the password in the variable that password_env names");
    }
  }
}
