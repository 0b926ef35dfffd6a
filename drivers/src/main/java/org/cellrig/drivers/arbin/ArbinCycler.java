package org.cellrig.drivers.arbin;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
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
import org.cellrig.drivers.internal.wire.Medium;
import org.cellrig.drivers.link.Link;

/** The connection to MITS Pro. */
final class ArbinCycler implements Instrument {
  /** The login reply may carry a picture. */
  private static final int MAX_REPLY_BYTES = 4 << 20;

  private static final int ACCEPTED = 1;
  private static final int ALREADY_LOGGED_IN = 3;

  private final InstrumentConfig config;
  private final DriverContext context;
  private final Capabilities.Cycler ratings;
  private final Link link;
  private final Cti cti;
  private final Map<String, ArbinChannel> channels = new HashMap<>();
  private final Map<String, GenericSchedule> driven = new HashMap<>();
  private int channelCount;
  private String serial = "";

  ArbinCycler(InstrumentConfig config, DriverContext context, Capabilities.Cycler ratings) {
    this.config = config;
    this.context = context;
    this.ratings = ratings;
    link = new Link(config, context, ArbinDriver.TIMEOUT, MAX_REPLY_BYTES);
    cti = new Cti(link, Medium.of(config));
  }

  @Override
  public String connect() throws InstrumentException {
    String user = ArbinDriver.USER.text(config);
    String password = Cyclers.PASSWORD.secret(config, context.environment());
    link.open();
    ByteBuffer reply = cti.logIn(user, password);
    int result = reply.getInt(20);
    if (result != ACCEPTED && result != ALREADY_LOGGED_IN) {
      link.close();
      throw link.refused(
          "the login as "
              + user
              + " was refused. Check that this user is registered in MITS Pro,"
              + " and the password in the variable that password_env names");
    }
    // A reply that says "already logged in" may leave the other fields empty.
    if (result == ACCEPTED || reply.getInt(8664) > 0) {
      channelCount = Math.min(9999, reply.getInt(8664));
      serial = ISO_8859_1.decode(reply.slice(28, 16)).toString().replaceAll("\\P{Print}", "");
    }
    for (String channel : config.channels()) {
      if (result == ACCEPTED && Cyclers.index(channel) >= channelCount) {
        throw link.refused("there is no channel " + channel + "; the cycler has " + channelCount);
      }
    }
    return "Arbin " + serial.strip() + ", " + channelCount + " channels";
  }

  @Override
  public List<String> channelNames() {
    return Cyclers.names(channelCount);
  }

  @Override
  public Channel channel(String name) {
    return driven.computeIfAbsent(
        name, key -> new GenericSchedule(open(name), cti, link, config, ratings));
  }

  @Override
  public FollowedChannel followedChannel(String name) {
    return open(name);
  }

  @Override
  public void close() {
    link.close();
  }

  private ArbinChannel open(String name) {
    return channels.computeIfAbsent(
        name, key -> new ArbinChannel(cti, link, config, Cyclers.index(name)));
  }
}
