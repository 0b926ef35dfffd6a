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
import org.cellrig.scheduler.internal.lanes.Link;

/** The lab outside the program: cells, a cycler and a chamber that carry on when it dies. */
final class World implements Chamber {
  final SimulatedBench bench;
  final Map<String, FaultyChannel> channels = new LinkedHashMap<>();
  boolean cyclerUnreachable;
  boolean chamberUnreachable;
  String chamberAlarm;
  FollowedChannel schedule;

  private final Chamber chamber;
  private double nowS;
  private double setpointC = 25;
  private double stuckAtC = Double.NaN;

  World(Campaign campaign, long seed) {
    bench = new SimulatedBench(campaign.lab().simulation(), this::nowS);
    chamber = bench.chamber(Campaigns.CHAMBER);
    for (Campaign.Cell cell : campaign.cells()) {
      String channel = cell.channel().channel();
      bench.insertCell(Campaigns.CYCLER, channel, Campaigns.CHAMBER);
      channels.put(cell.name(), new FaultyChannel(this, channel, 31 * seed + channels.size()));
    }
  }

  static void surely(Link.Order order) {
    try {
      order.run();
    } catch (InstrumentException e) {
      throw new AssertionError(e);
    }
  }

  double nowS() {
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

  void advanceTo(double timeS) {
    while (true) {
      FaultyChannel first = null;
      for (FaultyChannel channel : channels.values()) {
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

  Instrument instrument(InstrumentConfig config) {
    return new Instrument() {
      @Override
      public String connect() throws InstrumentException {
        require(config.name().equals(Campaigns.CHAMBER) ? !chamberUnreachable : !cyclerUnreachable);
        return config.name();
      }

      @Override
      public Channel channel(String name) {
        return channels.values().stream()
            .skip(Integer.parseInt(name) - 1)
            .findFirst()
            .orElseThrow();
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
