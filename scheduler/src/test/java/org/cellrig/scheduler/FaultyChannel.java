package org.cellrig.scheduler;

import java.util.Random;
import org.cellrig.drivers.Channel;
import org.cellrig.drivers.ChannelLimits;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.Setpoint;
import org.cellrig.drivers.simulated.SimulatedBench;
import org.cellrig.scheduler.internal.lanes.Link;
import org.cellrig.scheduler.internal.lanes.Task;
import org.cellrig.scheduler.internal.steps.Setpoints;

/** A simulated channel that can misbehave, and that knows what really happens to its cell. */
final class FaultyChannel implements Channel {
  private static final double WATCHDOG_S = 20;

  // What the instrument is like.
  boolean hasCounter = true;
  boolean hasWatchdog;
  boolean enforcesLimits = true;
  boolean offDoesNothing;
  boolean armingResetsCounter;

  // What is wrong with it now.
  double garbledShare;
  boolean frozen;
  boolean mute;
  boolean sensorDead;
  boolean overshoots;
  double currentGain = 1;
  double voltageGain = 1;
  double heatFromS = Double.NaN;

  /** What a frozen reading of the commanded current has hidden, as the real one tapered. */
  double frozenAh;

  int applied;
  int offs;
  int reads;

  /** Cleared by arming, but only after an off from the same process, as on a Maccor. */
  String fault;

  boolean offSinceBoot;

  private final World world;
  private final String name;
  private final Channel real;
  private final Random random;
  private Reading last;
  private Setpoint setpoint = Setpoints.REST;
  private double fedAtS;
  private double counterOriginAh;
  private int readingsPastLimit;
  private int mostReadingsPastLimit;

  FaultyChannel(World world, String name, long seed) {
    this.world = world;
    this.name = name;
    real = world.bench.channel(Campaigns.CYCLER, name);
    random = new Random(seed);
  }

  SimulatedBench.Truth truth() {
    return world.bench.truth(Campaigns.CYCLER, name);
  }

  /** The longest run of readings, on a working link, at which current flowed beyond a limit. */
  int mostReadingsPastLimit() {
    return mostReadingsPastLimit;
  }

  /** Whether the cell is beyond a voltage limit with no current. */
  boolean restsPastLimit() {
    return truth().currentA() == 0 && (truth().voltageV() > 4.25 || truth().voltageV() < 2.5);
  }

  double watchdogFiresS() {
    return hasWatchdog && !setpoint.equals(Setpoints.REST) ? fedAtS + WATCHDOG_S : Task.NEVER;
  }

  void fireWatchdog() {
    setpoint = Setpoints.REST;
    World.surely(real::off);
  }

  /** Makes a change of gain or overshoot act on the set-point in force. */
  void refresh() {
    if (!setpoint.equals(Setpoints.REST) && truth().outputOn()) {
      World.surely(() -> real.apply(distorted(setpoint)));
    }
  }

  @Override
  public Reading read() throws InstrumentException {
    world.requireCycler();
    reads++;
    if (mute) {
      throw new InstrumentException(InstrumentException.Kind.LINK_LOST, "no reply");
    }
    Reading reading = real.read();
    if (frozen
        && !hasCounter
        && last != null
        && Math.abs(last.currentA() - Setpoints.currentOf(setpoint)) < 0.01) {
      frozenAh += Math.abs(last.currentA() - reading.currentA()) * (world.nowS() - fedAtS) / 3600;
    }
    fedAtS = world.nowS();
    double heatC = Double.isNaN(heatFromS) ? 0 : Math.min(50, 0.1 * (world.nowS() - heatFromS));
    watchLimits(reading, heatC);
    garble();
    if (!frozen || last == null) {
      last =
          new Reading(
              reading.voltageV() * voltageGain,
              reading.currentA(),
              sensorDead ? Double.NaN : reading.temperatureC() + heatC,
              hasCounter ? reading.counterAh() - counterOriginAh : Double.NaN,
              reading.outputOn(),
              fault == null ? reading.fault() : fault);
    }
    return last;
  }

  private void watchLimits(Reading truth, double heatC) {
    // The limits of Campaigns, with room for the sensors' own error.
    boolean past =
        truth.voltageV() > 4.252
            || truth.voltageV() < 2.498
            || truth.currentA() > 10.01
            || truth.currentA() < -15.01
            || truth.temperatureC() + heatC > 65.5;
    readingsPastLimit =
        past && truth().currentA() != 0 && garbledShare == 0 ? readingsPastLimit + 1 : 0;
    mostReadingsPastLimit = Math.max(mostReadingsPastLimit, readingsPastLimit);
  }

  @Override
  public void arm(ChannelLimits limits) throws InstrumentException {
    if (fault != null && !offSinceBoot) {
      throw new InstrumentException(InstrumentException.Kind.REFUSED, fault);
    }
    fault = null;
    counterOriginAh = armingResetsCounter ? real.read().counterAh() : 0;
    command(() -> real.arm(enforcesLimits ? limits : new ChannelLimits(0, 10, 1000, 1000)));
  }

  @Override
  public void apply(Setpoint wanted) throws InstrumentException {
    command(
        () -> {
          real.apply(distorted(wanted));
          setpoint = wanted;
          applied++;
        });
  }

  @Override
  public void off() throws InstrumentException {
    command(
        () -> {
          offs++;
          offSinceBoot = true;
          if (!offDoesNothing) {
            real.off();
            setpoint = Setpoints.REST;
          }
        });
  }

  private Setpoint distorted(Setpoint wanted) {
    if (wanted instanceof Setpoint.Current current) {
      double beyondV = overshoots ? Math.copySign(0.4, current.currentA()) : 0;
      return new Setpoint.Current(currentGain * current.currentA(), current.boundV() + beyondV);
    }
    return wanted;
  }

  /** A command may be lost on its way there, or carried out and its reply lost. */
  private void command(Link.Order order) throws InstrumentException {
    world.requireCycler();
    garble();
    fedAtS = world.nowS();
    order.run();
    garble();
  }

  private void garble() throws InstrumentException {
    if (garbledShare > 0 && random.nextDouble() < garbledShare) {
      boolean lost = random.nextInt(4) == 0;
      throw new InstrumentException(
          lost ? InstrumentException.Kind.LINK_LOST : InstrumentException.Kind.GARBLED,
          lost ? "no reply" : "a garbled reply");
    }
  }
}
