package org.cellrig.scheduler;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.cellrig.drivers.DriverContext;
import org.cellrig.drivers.Drivers;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.simulated.SimulatedBench;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.CellType;
import org.cellrig.scheduler.internal.bench.Bench;
import org.cellrig.scheduler.internal.bench.SimulatedInstruments;
import org.cellrig.scheduler.internal.campaign.Crew;
import org.cellrig.scheduler.internal.campaign.Preflight;
import org.cellrig.scheduler.internal.campaign.Sockets;
import org.cellrig.scheduler.internal.campaign.SourceChanges;
import org.cellrig.scheduler.internal.cell.CellTask;
import org.cellrig.scheduler.internal.journal.BenchClock;
import org.cellrig.scheduler.internal.journal.Journal;
import org.cellrig.scheduler.internal.journal.Measurements;
import org.cellrig.scheduler.internal.journal.StateJson;
import org.cellrig.scheduler.internal.lanes.Lane;
import org.cellrig.scheduler.internal.lanes.Link;
import org.cellrig.scheduler.internal.lanes.RealTimeLane;
import org.cellrig.scheduler.internal.lanes.Task;
import org.cellrig.scheduler.internal.lanes.VirtualLane;
import org.cellrig.scheduler.internal.outputs.ChannelLocks;
import org.cellrig.store.Entry;
import org.cellrig.store.Study;
import org.jspecify.annotations.Nullable;

/**
 * One process's part of a campaign: it starts or resumes it, and runs it until it ends or is
 * interrupted.
 */
public final class CampaignRun implements Steering, AutoCloseable {
  private static final long COMMAND_WAIT_S = 20;

  /**
   * How to run.
   *
   * @param speed for a simulated bench, how many times faster than real time its virtual clock
   *     goes, up to infinity; without one, the real clock is used
   * @param acceptChanges whether to resume although the campaign's files have changed
   * @param log takes each event, on the thread that called {@link #run}
   * @param wireTrace takes a line for each exchange with an instrument
   */
  public record Options(
      OptionalDouble speed,
      boolean acceptChanges,
      String programVersion,
      Consumer<Entry.Event> log,
      @Nullable Consumer<String> wireTrace) {}

  /**
   * How a run ended. Every driven output is off by then.
   *
   * @param stored whether all that was logged is in the database
   * @param lateShare in real time, the share of readings begun more than 20 ms after they were due
   */
  public record Result(
      List<Entry.CellStatus> cells, boolean interrupted, boolean stored, double lateShare) {}

  private final ChannelLocks locks = new ChannelLocks();
  private final Bench bench;
  private final SimulatedInstruments simulated;
  private final List<Lane> lanes;
  private final Crew crew;

  private CampaignRun(
      Campaign campaign, Study study, Options options, UnaryOperator<Instrument> adapter) {
    Optional<Entry.RunStarted> last = study.lastRun();
    List<String> changes =
        last.map(run -> SourceChanges.between(run.sources(), campaign.sources())).orElse(List.of());
    refuseIfUnfit(campaign, options, last, changes);
    Map<String, String> saved = study.savedStates();
    Instant began = last.map(Entry.RunStarted::began).orElseGet(Instant::now);
    BenchClock clock = clock(saved.get(BenchClock.Saved.KEY), began, options.speed().isPresent());
    simulated = new SimulatedInstruments(campaign.lab(), clock, saved);
    DriverContext context =
        new DriverContext(simulated.bench(), System::getenv, options.wireTrace());
    Journal journal = new Journal(study::commit, options.log());
    Bench.Footing footing =
        new Bench.Footing(
            clock,
            journal,
            new Measurements(study::measureCheckup, journal),
            saved,
            study.lastRecordingId(),
            config -> adapter.apply(Drivers.of(config).create(config, context)));
    bench = new Bench(campaign, footing);
    simulated.saveWith(bench);
    Instant at = clock.stamp();
    try {
      Sockets sockets = new Sockets(study, footing.instruments());
      Set<String> unmoved = sockets.releaseMoved(campaign, options.log());
      lockChannels();
      Preflight.check(campaign, bench, saved, unmoved);
      record(campaign, options, began, last, changes, at);
    } catch (RuntimeException e) {
      locks.close();
      bench.close();
      throw e;
    }
    lanes =
        clock instanceof BenchClock.Virtual virtual
            ? List.of(new VirtualLane(bench, virtual, options.speed().orElseThrow()))
            : realTimeLanes(campaign.logging().samplePeriodS());
    crew = new Crew(bench, lanes);
  }

  /**
   * Makes ready to run: checks the files against those stored, takes the channels, and records the
   * start. No output is switched yet.
   *
   * @throws RunException if the campaign cannot start
   */
  public static CampaignRun prepare(Campaign campaign, Study study, Options options) {
    return prepare(campaign, study, options, UnaryOperator.identity());
  }

  static CampaignRun prepare(
      Campaign campaign, Study study, Options options, UnaryOperator<Instrument> adapter) {
    return new CampaignRun(campaign, study, options, adapter);
  }

  /**
   * Runs until every cell has finished, stopped or tripped, or until {@link #interrupt}.
   *
   * @param followers are woken after each commit; finishing them is left to the caller
   * @param watcher is shown the cells' statuses a few times a second
   */
  public Result run(List<Follower> followers, Consumer<List<Entry.CellStatus>> watcher) {
    bench.journal().followedBy(followers);
    boolean stored = crew.run(() -> watcher.accept(statuses()));
    long ticks = 0;
    long late = 0;
    for (Lane lane : lanes) {
      if (lane instanceof RealTimeLane real) {
        ticks += real.ticks();
        late += real.lateTicks();
      }
    }
    return new Result(statuses(), crew.interrupted(), stored, (double) late / ticks);
  }

  /** Has {@link #run} turn the outputs off and return, with the campaign left resumable. */
  public void interrupt() {
    crew.interrupt();
  }

  @Override
  public Reply send(Command command, @Nullable String cell) {
    List<CompletableFuture<Reply>> replies = new ArrayList<>();
    for (Lane lane : lanes) {
      for (CellTask task : lane.cells()) {
        String name = task.cell.name();
        if (cell == null || cell.equals(name)) {
          Reply busy =
              new Reply(
                  false,
                  name
                      + ": its instrument is slow to answer, and the command is still waiting its turn");
          replies.add(
              lane.send(task, command).completeOnTimeout(busy, COMMAND_WAIT_S, TimeUnit.SECONDS));
        }
      }
    }
    if (replies.isEmpty()) {
      return StoredSteering.unknownCell(
          String.valueOf(cell), bench.cells().stream().map(task -> task.cell.name()).toList());
    }
    return StoredSteering.together(replies.stream().map(CompletableFuture::join).toList());
  }

  @Override
  public void close() {
    bench.close();
    locks.close();
  }

  SimulatedBench simulatedBench() {
    return simulated.bench();
  }

  private List<Entry.CellStatus> statuses() {
    return bench.cells().stream().map(task -> Objects.requireNonNull(task.lastStatus())).toList();
  }

  private static void refuseIfUnfit(
      Campaign campaign, Options options, Optional<Entry.RunStarted> last, List<String> changes) {
    boolean simulated = campaign.lab().simulated();
    if (options.speed().isPresent() && !simulated) {
      throw new RunException(
          "--speed is for a simulated bench only, and this lab has real instruments.", true);
    }
    if (last.isPresent() && last.get().simulated() != simulated) {
      throw new RunException(
          "this database holds "
              + (simulated ? "real" : "simulated")
              + " cells, and the lab's are not. Name another database with --db.",
          true);
    }
    if (!changes.isEmpty() && !options.acceptChanges()) {
      throw new RunException(
          "the files have changed since this database's campaign last ran:"
              + System.lineSeparator()
              + "  "
              + String.join(System.lineSeparator() + "  ", changes)
              + System.lineSeparator()
              + "Add --accept-changes to go on with them, or start afresh in another database with --db.",
          true);
    }
  }

  private static BenchClock clock(@Nullable String savedClock, Instant began, boolean virtual) {
    BenchClock.Saved saved =
        savedClock == null ? null : StateJson.read(savedClock, BenchClock.Saved.class);
    if (virtual) {
      return new BenchClock.Virtual(began, saved == null ? 0 : saved.benchTimeS());
    }
    return new BenchClock.Real(saved == null ? 0 : saved.resumedAtS(Instant.now()));
  }

  private void lockChannels() {
    for (CellTask task : bench.cells()) {
      InstrumentConfig instrument = bench.config(task.cell.channel().instrument());
      if (!instrument.simulated()) {
        locks.take(instrument, task.cell.channel().channel());
      }
    }
    bench.chambers().keySet().stream()
        .map(bench::config)
        .filter(chamber -> !chamber.simulated())
        .forEach(chamber -> locks.take(chamber, ""));
  }

  /** Commits the start and every task's state, so that no current flows that is not on record. */
  private void record(
      Campaign campaign,
      Options options,
      Instant began,
      Optional<Entry.RunStarted> last,
      List<String> changes,
      Instant at) {
    List<Entry> entries = new ArrayList<>();
    entries.add(
        new Entry.RunStarted(
            Instant.now(),
            began,
            campaign.name(),
            campaign.lab().name(),
            campaign.lab().simulated(),
            options.programVersion(),
            campaign.sources()));
    CellType type = campaign.cellType();
    campaign
        .cells()
        .forEach(
            cell ->
                entries.add(
                    new Entry.CellAdded(
                        cell.name(), type.capacityAh(), type.fullV(), type.emptyV())));
    for (Campaign.Cell cell : campaign.cells()) {
      entries.add(Sockets.entry(cell, bench.config(cell.channel().instrument())));
    }
    String version =
        last.map(Entry.RunStarted::programVersion)
            .filter(before -> !before.equals(options.programVersion()))
            .map(before -> ", which last ran under cellrig " + before)
            .orElse("");

    entries.add(
        new Entry.Event(
            at,
            null,
            Entry.Level.INFO,
            (last.isPresent() ? "Resumed " : "Started ") + campaign.name() + version + "."));
    if (!changes.isEmpty()) {
      entries.add(
          new Entry.Event(
              at,
              null,
              Entry.Level.WARNING,
              "Its files have changed: " + String.join("; ", changes)));
    }
    bench.publish(entries, bench.tasks(), true);
    if (!bench.journal().commit()) {
      bench.journal().tell();
      throw new RunException("the start could not be written to the database.", false);
    }
  }

  private List<Lane> realTimeLanes(double samplePeriodS) {
    Map<Link, List<Task>> byLink = new LinkedHashMap<>();
    bench
        .tasks()
        .forEach(task -> byLink.computeIfAbsent(task.link, link -> new ArrayList<>()).add(task));
    double spreadS = Math.min(1, samplePeriodS);
    for (Task task : bench.tasks()) {
      // Spread over a period, many channels do not all come due at the same instant.
      task.dueS = bench.clock().nowS() + spreadS * task.rank / bench.tasks().size();
    }
    return byLink.values().stream().<Lane>map(tasks -> new RealTimeLane(bench, tasks)).toList();
  }
}
