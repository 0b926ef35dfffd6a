package org.cellrig.scheduler;

import java.util.LinkedHashMap;
import java.util.Map;
import org.cellrig.drivers.Chamber;
import org.cellrig.drivers.Channel;
import org.cellrig.drivers.FollowedChannel;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.simulated.SimulatedBench;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.Lab;
import org.cellrig.scheduler.internal.lanes.Link;

/** The lab outside the program: cells, a cycler and a chamber that carry on when it dies. */
final class World implements Chamber, LabPc.Outside {
  final SimulatedBench bench;
  final Map<String, FaultyChannel> channels = new LinkedHashMap<>();
  boolean cyclerUnreachable;
  boolean chamberUnreachable;
  String chamberAlarm;
  String identity = "the first";
  FollowedChannel schedule;

  private final Map<String, FaultyChannel> byChannel = new LinkedHashMap<>();
  private final Chamber chamber;
  private double nowS;
  private double setpointC = 25;
  private double stuckAtC = Double.NaN;

  World(Campaign campaign, long seed) {
    bench = new SimulatedBench(campaign.lab().simulation(), this::nowS);
    chamber = bench.chamber(Campaigns.CHAMBER);
    for (Lab.ChannelSpec channel : campaign.lab().channels()) {
      bench.insertCell(Campaigns.CYCLER, channel.channel(), Campaigns.CHAMBER);
      byChannel.put(
          channel.channel(),
          new FaultyChannel(this, channel.channel(), 31 * seed + byChannel.size()));
    }
    campaign.cells().forEach(cell -> channels.put(cell.name(), on(cell.channel().channel())));
  }

  static void surely(Link.Order order) {
    try {
      order.run();
    } catch (InstrumentException e) {
      throw new AssertionError(e);
    }
  }

  @Override
  public double nowS() {
    return nowS;
  }

  double setpointC() {
    return setpointC;
  }

  double airC() {
    try {
      return chamber.read().temperatureC();
    } catch (InstrumentException e) {
      throw new AssertionError(e);
    }
  }

  @Override
  public void advanceTo(double timeS) {
    while (true) {
      FaultyChannel first = null;
      for (FaultyChannel channel : byChannel.values()) {
        first =
            channel.watchdogFiresS() <= (first == null ? timeS : first.watchdogFiresS())
                ? channel
                : first;
      }
      if (first == null) {
        nowS = Math.max(nowS, timeS);
        return;
      }
      nowS = Math.max(nowS, first.watchdogFiresS());
      first.fireWatchdog();
    }
  }

  /** Sends the air to this temperature whatever the set-point; NaN mends the chamber. */
  void stickChamberAt(double temperatureC) {
    stuckAtC = temperatureC;
    surely(() -> chamber.setTemperature(Double.isNaN(stuckAtC) ? setpointC : stuckAtC));
  }

  void requireCycler() throws InstrumentException {
    require(!cyclerUnreachable);
  }

  private static void require(boolean reachable) throws InstrumentException {
    if (!reachable) {
      throw new InstrumentException(InstrumentException.Kind.LINK_LOST, "no answer.");
    }
  }

  @Override
  public State read() throws InstrumentException {
    require(!chamberUnreachable);
    return new State(chamber.read().temperatureC(), setpointC, chamberAlarm);
  }

  @Override
  public void arm(double minTemperatureC, double maxTemperatureC) throws InstrumentException {
    require(!chamberUnreachable);
  }

  @Override
  public void setTemperature(double temperatureC) throws InstrumentException {
    require(!chamberUnreachable);
    setpointC = temperatureC;
    stickChamberAt(stuckAtC);
  }

  FaultyChannel on(String channel) {
    return byChannel.get(channel);
  }

  @Override
  public Instrument instrument(InstrumentConfig config) {
    return new Instrument() {
      @Override
      public String connect() throws InstrumentException {
        require(config.name().equals(Campaigns.CHAMBER) ? !chamberUnreachable : !cyclerUnreachable);
        return identity + " " + config.name();
      }

      @Override
      public Channel channel(String name) {
        return on(name);
      }

      @Override
      public FollowedChannel followedChannel(String name) {
        return schedule;
      }

      @Override
      public Chamber chamber() {
        return World.this;
      }

      @Override
      public void close() {}
    };
  }
}
