package org.cellrig.scheduler.internal.bench;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.cellrig.drivers.DriverContext;
import org.cellrig.drivers.Drivers;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.Lab;
import org.cellrig.scheduler.RunException;
import org.cellrig.scheduler.internal.chamber.ChamberTask;
import org.cellrig.scheduler.internal.chamber.SensorTask;
import org.cellrig.scheduler.internal.journal.BenchClock;
import org.cellrig.scheduler.internal.journal.ComputerTime;
import org.cellrig.scheduler.internal.journal.Outbox;
import org.cellrig.scheduler.internal.journal.RealClock;
import org.cellrig.scheduler.internal.lanes.Lane;
import org.cellrig.scheduler.internal.lanes.Link;
import org.cellrig.scheduler.internal.lanes.RealTimeLane;
import org.cellrig.scheduler.internal.lanes.SingleLane;
import org.cellrig.scheduler.internal.lanes.Task;
import org.cellrig.scheduler.internal.lanes.VirtualLane;
import org.cellrig.scheduler.internal.outputs.ChannelLocks;
import org.cellrig.scheduler.internal.outputs.LeftOn;
import org.cellrig.scheduler.internal.outputs.OutputEntry;
import org.cellrig.scheduler.internal.outputs.OutputRecord;
import org.cellrig.store.Entry;
import org.jspecify.annotations.Nullable;

/**
 * Owns instruments and chambers, and leases channels to the campaigns that come and go on it. A
 * private bench has one campaign, and ends with it.
 */
public final class Bench implements AutoCloseable {
  /**
   * What a bench is built on.
   *
   * @param shared whether it outlives its campaigns, each of which then has a clock of its own
   * @param lane the one lane of a bench that runs in one thread; otherwise each link gets its own
   * @param failures those to tell if a lane breaks down
   */
  public record Setup(
      boolean shared,
      BenchClock clock,
      @Nullable SingleLane lane,
      SimulatedInstruments simulated,
      LeftOn outputs,
      List<Consumer<Throwable>> failures) {
    /**
     * With the real drivers, on the real clock or, given a speed, on a virtual one.
     *
     * @param began the wall time of a virtual clock's zero
     */
    public static Setup of(
        boolean shared,
        Lab lab,
        OptionalDouble speed,
        double startS,
        Instant began,
        @Nullable Consumer<String> wireTrace,
        BiFunction<InstrumentConfig, Instrument, Instrument> adapter) {
      if (speed.isPresent() && !lab.simulated()) {
        throw new RunException(
            "--speed is for a simulated bench only, and this lab has real instruments.", true);
      }
      List<Consumer<Throwable>> failures = new CopyOnWriteArrayList<>();
      BenchClock clock =
          speed.isPresent()
              ? new BenchClock.Virtual(began, startS)
              : new RealClock(ComputerTime.SYSTEM, startS);
      SimulatedInstruments simulated = new SimulatedInstruments(lab.simulation(), clock);
      DriverContext context = new DriverContext(simulated.bench(), System::getenv, wireTrace);
      LeftOn outputs =
          new LeftOn(
              OutputRecord.ofThisComputer(),
              config -> adapter.apply(config, Drivers.of(config).create(config, context)));
      SingleLane lane =
          clock instanceof BenchClock.Virtual virtual
              ? VirtualLane.start(
                  virtual,
                  speed.orElseThrow(),
                  failure -> failures.forEach(each -> each.accept(failure)))
              : null;
      return new Setup(shared, clock, lane, simulated, outputs, failures);
    }
  }

  private final Setup setup;
  private final Leases leases;
  private final Map<String, Link> links = new LinkedHashMap<>();
  private final Map<Link, RealTimeLane> lanes = new ConcurrentHashMap<>();
  private final Map<String, ChamberTask> chambers = new LinkedHashMap<>();
  private final Map<String, SensorTask> sensors = new LinkedHashMap<>();
  private final Map<Object, Campaign> campaigns = new ConcurrentHashMap<>();

  public Bench(Setup setup) {
    this.setup = setup;
    leases = new Leases(setup.outputs().record());
  }

  public Setup setup() {
    return setup;
  }

  public Leases leases() {
    return leases;
  }

  /** The campaigns that are on it, each under the object that runs it. */
  public Map<Object, Campaign> campaigns() {
    return campaigns;
  }

  /** Takes every channel and chamber of a lab, so that no other process can. */
  public void hold(Lab lab) {
    lab.channels()
        .forEach(channel -> leases.reserve(config(lab, channel.instrument()), channel.channel()));
    lab.chambers().forEach(chamber -> leases.reserve(config(lab, chamber.name()), ""));
  }

  /** The clock of a campaign that was saved so, or that is new. */
  public BenchClock clockOf(BenchClock.@Nullable Saved saved, Instant began) {
    BenchClock clock = setup.clock();
    return setup.shared()
        ? new BenchClock.Offset(
            clock, startS(saved, clock.virtual(), clock.computer()) - clock.nowS(), began)
        : clock;
  }

  /** The time at which a campaign goes on. A virtual clock has stood still meanwhile. */
  public static double startS(BenchClock.@Nullable Saved saved, boolean virtual, ComputerTime now) {
    return saved == null ? 0 : virtual ? saved.benchTimeS() : saved.resumedAtS(now);
  }

  /** The one connection to an instrument. */
  public synchronized Link link(InstrumentConfig config) {
    if (setup.clock().virtual() && !config.simulated()) {
      throw new RunException(
          "this bench runs on a virtual clock, and " + config.name() + " is a real instrument.",
          true);
    }
    Link link =
        links.computeIfAbsent(
            config.name(),
            absent -> new Link(config, setup.outputs().instruments().apply(config), setup.clock()));
    if (!sameConnection(link.config(), config)) {
      throw changedUnderBench(config.name());
    }
    return link;
  }

  /** Whether two entries of a lab file differ in no more than the channels that they list. */
  public static boolean sameConnection(InstrumentConfig one, InstrumentConfig other) {
    return one.driver().equals(other.driver())
        && one.address().equals(other.address())
        && one.followed() == other.followed()
        && one.settings().equals(other.settings());
  }

  /** A chamber's task. The first campaign to use it says what state it was left in. */
  public synchronized ChamberTask chamber(Lab lab, String name, Supplier<ChamberTask.State> state) {
    Lab.ChamberSpec spec =
        lab.chambers().stream().filter(each -> each.name().equals(name)).findFirst().orElseThrow();
    Link link = link(config(lab, name));
    leases.reserve(link.config(), "");
    ChamberTask chamber =
        chambers.computeIfAbsent(
            name, absent -> new ChamberTask(state.get(), spec, link, setup.clock()));
    if (!chamber.spec().equals(spec)) {
      throw changedUnderBench(name);
    }
    return chamber;
  }

  /** The task that reads a channel for the sake of its temperature sensor. */
  public synchronized SensorTask sensor(Lab lab, Lab.ChannelSpec lender) {
    Link link = link(config(lab, lender.instrument()));
    return sensors.computeIfAbsent(
        lender.name(),
        absent -> new SensorTask(link, reader(link, lender.channel()), setup.clock()));
  }

  /** A way to read a channel that switches nothing. */
  public static Link.Exchange<Reading> reader(Link link, String channel) {
    return link.config().followed()
        ? link.instrument().followedChannel(channel)::read
        : link.instrument().channel(channel)::read;
  }

  /** The chambers and the sensors. */
  public synchronized List<Task> sharedTasks() {
    return Stream.<Task>concat(chambers.values().stream(), sensors.values().stream()).toList();
  }

  /** The lane that alone may use a link. */
  public Lane lane(Link link) {
    SingleLane only = setup.lane();
    return only != null
        ? only
        : lanes.computeIfAbsent(
            link,
            absent ->
                RealTimeLane.start(
                    setup.clock(),
                    failure -> setup.failures().forEach(each -> each.accept(failure))));
  }

  /** Does something while a virtual clock stands still. */
  public <T> T atOneInstant(Supplier<T> work) {
    SingleLane only = setup.lane();
    return only == null ? work.get() : only.call(work);
  }

  /** Turns off what a dead run may have left on, over the bench's own link where it has one. */
  public Optional<Entry.Event> switchOff(OutputEntry entry) {
    LeftOn outputs = setup.outputs();
    Optional<Link> shared;
    synchronized (this) {
      shared =
          links.values().stream()
              .filter(
                  link ->
                      !link.config().followed() && entry.address().sameInstrument(link.config()))
              .findFirst();
    }
    if (!leases.locks(entry.address())) {
      // A serial port opens only once, but an entry whose lock is another's must be left alone.
      try (ChannelLocks locks = new ChannelLocks(outputs.record())) {
        return locks.tryToTakeAnyhow(entry.address())
            ? Optional.of(switchOff(entry, shared))
            : Optional.empty();
      }
    }
    return Optional.of(switchOff(entry, shared));
  }

  private Entry.Event switchOff(OutputEntry entry, Optional<Link> shared) {
    if (shared.isEmpty()) {
      return setup.outputs().switchOffLocked(entry);
    }
    Link link = shared.get();
    return lane(link)
        .call(
            () -> {
              try {
                link.ensure(new Outbox(setup.clock(), null));
                return link.ask(
                    () -> setup.outputs().switchOff(entry, link.identity(), link.instrument()));
              } catch (InstrumentException e) {
                return LeftOn.unreached(entry, e);
              }
            });
  }

  /** In real time, the share of readings begun more than 20 ms after they were due. */
  public double lateShare() {
    return (double) lanes.values().stream().mapToLong(RealTimeLane::lateTicks).sum()
        / lanes.values().stream().mapToLong(RealTimeLane::ticks).sum();
  }

  /** Ends its threads, drops every link and gives up its locks. It switches nothing. */
  @Override
  public void close() {
    List<Link> open;
    synchronized (this) {
      open = List.copyOf(links.values());
      links.clear();
    }
    try (leases) {
      for (Link link : open) {
        lane(link)
            .call(
                () -> {
                  sharedTasks().forEach(lane(link)::remove);
                  link.instrument().close();
                  return true;
                });
      }
    } finally {
      lanes.values().forEach(Lane::close);
      Optional.ofNullable(setup.lane()).ifPresent(Lane::close);
    }
  }

  public static InstrumentConfig config(Lab lab, String instrument) {
    return lab.instruments().stream()
        .filter(each -> each.name().equals(instrument))
        .findFirst()
        .orElseThrow();
  }

  private static RunException changedUnderBench(String name) {
    return new RunException(
        "the lab file's entry for "
            + name
            + " has changed, and the old one is in use. For that change, end the run or the bench with Ctrl-C, and start it again with --accept-changes.",
        true);
  }
}
