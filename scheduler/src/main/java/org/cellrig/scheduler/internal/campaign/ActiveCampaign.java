package org.cellrig.scheduler.internal.campaign;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.CellType;
import org.cellrig.labconfig.internal.ChamberSharing;
import org.cellrig.scheduler.RunException;
import org.cellrig.scheduler.internal.bench.Bench;
import org.cellrig.scheduler.internal.cell.CellTask;
import org.cellrig.scheduler.internal.changes.Change;
import org.cellrig.scheduler.internal.changes.StoredCampaign;
import org.cellrig.scheduler.internal.journal.BenchClock;
import org.cellrig.scheduler.internal.journal.ComputerTime;
import org.cellrig.scheduler.internal.journal.Journal;
import org.cellrig.scheduler.internal.journal.Measurements;
import org.cellrig.scheduler.internal.journal.StateJson;
import org.cellrig.scheduler.internal.lanes.Logbook;
import org.cellrig.scheduler.internal.lanes.Task;
import org.cellrig.scheduler.internal.outputs.Lease;
import org.cellrig.scheduler.internal.outputs.OutputEntry;
import org.cellrig.scheduler.internal.stepfile.StepFiles;
import org.cellrig.store.Entry;
import org.cellrig.store.Study;
import org.jspecify.annotations.Nullable;

/** A campaign while it is on a bench: its cells, its journal, and its way off the bench again. */
public final class ActiveCampaign implements AutoCloseable {
  /**
   * How a campaign comes onto a bench.
   *
   * @param file its campaign file, from whose folder other files are found
   * @param acceptChanges whether to resume although its files or its instruments have changed
   * @param log takes each event, on the thread that runs the campaign
   * @param store stands between the journal and the study's commit
   */
  public record Terms(
      Path file,
      boolean acceptChanges,
      String programVersion,
      String user,
      Consumer<Entry.Event> log,
      UnaryOperator<Consumer<List<Entry>>> store) {
    public Terms(
        Path file,
        boolean acceptChanges,
        String programVersion,
        String user,
        Consumer<Entry.Event> log) {
      this(file, acceptChanges, programVersion, user, log, UnaryOperator.identity());
    }
  }

  final Bench bench;
  final Study study;
  final Terms terms;
  final BenchClock clock;
  final Journal journal;
  final Measurements measurements;
  final CellFactory factory;
  private final Instant began;
  private final Logbook logbook;
  private final List<CellTask> cells = new CopyOnWriteArrayList<>();
  private final List<SwitchOffTask> switchOffs = new CopyOnWriteArrayList<>();
  private final Consumer<Throwable> onLaneFailure = this::laneFailed;
  private final CompletableFuture<Boolean> begun = new CompletableFuture<>();

  /** Held while the set of cells changes, so that the run does not end in the middle of that. */
  private final ReentrantLock changing = new ReentrantLock();

  private List<CellFactory.Wired> admitted = List.of();
  private volatile Campaign campaign;
  private volatile boolean interrupted;
  private volatile boolean leaving;
  private volatile Consumer<Campaign> onChange = changed -> {};

  private ActiveCampaign(
      Bench bench,
      Campaign campaign,
      Study study,
      Terms terms,
      Instant began,
      BenchClock.@Nullable Saved savedClock) {
    this.bench = bench;
    this.campaign = campaign;
    this.study = study;
    this.terms = terms;
    this.began = began;
    clock = bench.clockOf(savedClock, began);
    journal =
        new Journal(terms.store().apply(study::commit), terms.log(), clock.computer()::monotonicS);
    measurements = new Measurements(study::measureCheckup, journal);
    factory = new CellFactory(bench, clock, journal, measurements, study, terms.file());
    logbook = new Logbook(clock, journal, new LaneDuties(this));
  }

  /**
   * Checks the files against those stored, takes the channels, and records the start. No output is
   * switched on yet.
   *
   * @throws RunException if the campaign cannot start. What its last run left on is off by then.
   */
  public static ActiveCampaign prepare(Bench bench, Campaign campaign, Study study, Terms terms) {
    Optional<Entry.RunStarted> last = study.lastRun();
    Map<String, String> saved = study.savedStates();
    return bench.atOneInstant(
        () -> {
          ActiveCampaign run =
              new ActiveCampaign(
                  bench,
                  campaign,
                  study,
                  terms,
                  last.map(Entry.RunStarted::began).orElseGet(Instant::now),
                  savedClock(saved));
          try {
            run.admitted = new Start(run, saved).admit(last);
          } catch (RuntimeException e) {
            new LastChannels(study.file(), saved, bench.setup().outputs().record())
                .mayBeOn().stream()
                    .filter(output -> bench.leases().on(output.address()).isEmpty())
                    .forEach(run::switchOff);
            throw e;
          }
          run.admitted.forEach(cell -> run.cells.add(cell.task()));
          // Now, so that campaigns which resume together find each other in the queue of their
          // chamber.
          run.cells.forEach(CellTask::begin);
          bench.campaigns().put(run, campaign);
          return run;
        });
  }

  /** A bench for this campaign alone, whose clock goes on from the campaign's. */
  public static Bench privateBench(
      Campaign campaign,
      Study study,
      OptionalDouble speed,
      @Nullable Consumer<String> wireTrace,
      BiFunction<InstrumentConfig, Instrument, Instrument> adapter) {
    double startS =
        Bench.startS(savedClock(study.savedStates()), speed.isPresent(), ComputerTime.SYSTEM);
    Instant began = study.lastRun().map(Entry.RunStarted::began).orElseGet(Instant::now);
    return new Bench(
        Bench.Setup.of(false, campaign.lab(), speed, startS, began, wireTrace, adapter));
  }

  public static BenchClock.@Nullable Saved savedClock(Map<String, String> saved) {
    String clock = saved.get(BenchClock.Saved.KEY);
    return clock == null ? null : StateJson.read(clock, BenchClock.Saved.class);
  }

  /** Puts its cells on their lanes. From here on, outputs are switched. */
  public void begin() {
    bench.setup().failures().add(onLaneFailure);
    whileUnchanging(
        () -> {
          Optional.ofNullable(bench.setup().lane()).ifPresent(lane -> lane.open(logbook));
          schedule(admitted);
          return begun.complete(true);
        });
    if (interrupted) {
      leave();
    }
  }

  /** The campaign as it is now, with every change that has been applied. */
  public Campaign campaign() {
    return campaign;
  }

  public Journal journal() {
    return journal;
  }

  public List<CellTask> cells() {
    return cells;
  }

  public List<Entry.CellStatus> statuses() {
    return cells.stream().map(task -> Objects.requireNonNull(task.lastStatus())).toList();
  }

  /** Has this told of the new campaign after each change. */
  public void onChange(Consumer<Campaign> listener) {
    onChange = listener;
  }

  /** What the files would change, if a running campaign can take it. */
  public List<Change> changesIn(Campaign next) {
    List<Change> changes = new StoredCampaign(terms.file(), campaign.sources()).changesIn(next);
    new Amendment(this, next, changes, "").checkFiles();
    StepFiles.seams(next);
    return changes;
  }

  /**
   * Makes the changes that were shown to a person.
   *
   * @throws RunException if that cannot be done. Nothing has changed then.
   */
  public void apply(Campaign next, List<Change> shown, String user) {
    awaitBeginning();
    whileUnchanging(
        () -> {
          if (leaving) {
            throw new RunException("the run is ending.", false);
          } else if (!changesIn(next).equals(shown)) {
            throw new RunException(
                "the files or the campaign have changed since that was shown. Apply them again.",
                false);
          }
          new Amendment(this, next, shown, user).apply();
          return true;
        });
    onChange.accept(next);
  }

  /** Has the outputs turned off, with the campaign left resumable. */
  public void interrupt() {
    interrupted = true;
    if (begun.isDone()) {
      leave();
    }
  }

  public boolean interrupted() {
    return interrupted;
  }

  /** Whether every task of its own has left its instrument safe. */
  public boolean hasLeft() {
    return leaving && own().allMatch(Task::hasLeft);
  }

  /** Gives its channels back. It switches nothing. */
  @Override
  public void close() {
    bench.setup().failures().remove(onLaneFailure);
    bench.atOneInstant(
        () -> {
          Optional.ofNullable(bench.setup().lane()).ifPresent(lane -> lane.drop(logbook));
          own().forEach(task -> bench.lane(task.link).remove(task));
          logbook.tasks().forEach(logbook::drop);
          cells.forEach(CellTask::release);
          switchOffs.forEach(task -> task.lease().close());
          return bench.campaigns().remove(this) != null;
        });
  }

  void awaitBeginning() {
    if (!begun.copy().completeOnTimeout(false, 20, TimeUnit.SECONDS).join()) {
      throw new RunException("the run has not begun yet.", false);
    }
  }

  /** Ends the run if no cell needs it, unless a change is being made. */
  void leaveIf(Predicate<CellTask> atRest) {
    if (!leaving && changing.tryLock()) {
      try {
        if (cells.stream().allMatch(atRest)) {
          leave();
        }
      } finally {
        changing.unlock();
      }
    }
  }

  void leave() {
    leaving = true;
    own().forEach(task -> bench.lane(task.link).leave(task));
  }

  /** A private bench's chambers go with its campaign. Those of a shared one stay. */
  private Stream<Task> own() {
    return logbook.tasks().stream().filter(task -> !bench.setup().shared() || !task.goesFirst());
  }

  private <T> T whileUnchanging(Supplier<T> work) {
    return bench.atOneInstant(
        () -> {
          changing.lock();
          try {
            return work.get();
          } finally {
            changing.unlock();
          }
        });
  }

  void adopt(Campaign next) {
    campaign = next;
    bench.campaigns().put(this, next);
  }

  void schedule(List<CellFactory.Wired> arriving) {
    for (CellFactory.Wired cell : arriving) {
      cell.task().begin();
      if (!cells.contains(cell.task())) {
        cells.add(cell.task());
      }
    }
    List<Task> tasks =
        new ArrayList<>(
            arriving.stream().flatMap(cell -> cell.shared().stream()).distinct().toList());
    for (int index = 0; index < arriving.size(); index++) {
      CellTask task = arriving.get(index).task();
      if (bench.setup().lane() == null) {
        // Spread over a period, many channels do not all come due at the same instant.
        task.dueS =
            clock.nowS()
                + Math.min(1, campaign.logging().samplePeriodS()) * (index + 1) / arriving.size();
      }
      tasks.add(task);
    }
    tasks.forEach(this::put);
  }

  void keepTrying(SwitchOffTask task) {
    switchOffs.add(task);
    put(task);
  }

  private void put(Task task) {
    logbook.follow(task);
    bench.lane(task.link).add(task);
    if (leaving) {
      leave();
    }
  }

  void unschedule(CellTask task) {
    bench.lane(task.link).remove(task);
    logbook.drop(task);
    cells.remove(task);
  }

  /** Commits entries with the states of cells that are on no lane yet. */
  boolean commitIdle(List<Entry> entries, List<CellFactory.Wired> arriving) {
    List<Entry> all = new ArrayList<>(entries);
    arriving.forEach(
        cell -> all.add(LastChannels.entry(cell.task().name(), cell.task().lease().entry())));
    logbook.publishIdle(all, arriving.stream().map(CellFactory.Wired::task).toList());
    return journal.commit();
  }

  /** The files of a campaign and the descriptions of its cells, to be stored. */
  List<Entry> described(Campaign next) {
    List<Entry> entries = new ArrayList<>();
    entries.add(
        new Entry.RunStarted(
            Instant.now(),
            began,
            next.name(),
            next.lab().name(),
            next.lab().simulated(),
            terms.programVersion(),
            next.sources()));
    for (Campaign.Cell cell : next.cells()) {
      CellType type = next.planOf(cell).cellType();
      entries.add(
          new Entry.CellDescribed(
              cell.name(),
              cell.group(),
              type.name(),
              type.capacityAh(),
              type.fullV(),
              type.emptyV(),
              cell.properties()));
    }
    return entries;
  }

  /** The plans of this campaign, as given, and of every other on the bench. */
  List<Campaign> plansOnBench(Campaign mine) {
    return Stream.concat(
            Stream.of(mine),
            bench.campaigns().entrySet().stream()
                .filter(other -> !other.getKey().equals(this))
                .map(Map.Entry::getValue))
        .flatMap(each -> each.plans().stream())
        .toList();
  }

  void refuseChamberConflict(Campaign mine) {
    if (bench.setup().shared()) {
      ChamberSharing.conflict(plansOnBench(mine))
          .ifPresent(
              cause -> {
                throw new RunException(cause + ".", true);
              });
    }
  }

  /** Turns off what another study's dead run has left on a channel that is now this one's. */
  void clearForLease(Lease lease) {
    OutputEntry mine = lease.entry();
    if (!mine.instrument().simulated() && !mine.instrument().followed()) {

      bench
          .setup()
          .outputs()
          .record()
          .find(mine.address())
          .filter(OutputEntry::on)
          .ifPresent(left -> switchOff(left.at(mine.instrument())));
    }
  }

  /** Turns an output off, and says so at once, whether or not that can be stored. */
  void switchOff(OutputEntry output) {
    bench
        .switchOff(output)
        .ifPresent(
            outcome -> {
              terms.log().accept(outcome);
              StoredOrders.tryToCommit(study, LastChannels.settled(output, outcome));
            });
  }

  static void markOn(Lease lease, @Nullable String identity) {
    String problem = lease.markOn(identity);
    if (problem != null) {
      throw new RunException(problem + ". Nothing was switched.", false);
    }
  }

  static boolean hasFinished(CellTask task) {
    Entry.CellStatus status = task.lastStatus();
    return task.publishedAtRest() && status != null && status.state().equals("finished");
  }

  private void laneFailed(Throwable failure) {
    interrupt();
    journal.note(Entry.Level.ALARM, "The run is ending on an internal error: " + failure);
  }

  boolean leaving() {
    return leaving;
  }
}
