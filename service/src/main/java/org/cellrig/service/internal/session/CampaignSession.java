package org.cellrig.service.internal.session;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Consumer;
import org.cellrig.estimation.EstimationException;
import org.cellrig.estimation.Estimators;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.CampaignFile;
import org.cellrig.labconfig.Lab;
import org.cellrig.scheduler.CampaignRun;
import org.cellrig.scheduler.Follower;
import org.cellrig.scheduler.RunException;
import org.cellrig.scheduler.internal.bench.Bench;
import org.cellrig.scheduler.internal.campaign.ActiveCampaign;
import org.cellrig.scheduler.internal.campaign.LastChannels;
import org.cellrig.scheduler.internal.campaign.LiveOrders;
import org.cellrig.scheduler.internal.campaign.RunLoop;
import org.cellrig.scheduler.internal.campaign.StoredOrders;
import org.cellrig.scheduler.internal.changes.Change;
import org.cellrig.scheduler.internal.outputs.LeftOn;
import org.cellrig.scheduler.internal.outputs.OutputEntry;
import org.cellrig.scheduler.internal.steering.Answer;
import org.cellrig.scheduler.internal.steering.Order;
import org.cellrig.scheduler.telemetry.Telemetry;
import org.cellrig.service.Cellrig;
import org.cellrig.service.InputException;
import org.cellrig.service.internal.analysis.CampaignElectrodes;
import org.cellrig.service.internal.control.BenchView;
import org.cellrig.service.internal.control.Card;
import org.cellrig.service.internal.control.Ending;
import org.cellrig.service.internal.control.RunDirectory;
import org.cellrig.service.internal.control.Steerable;
import org.cellrig.service.internal.control.SteeringRoutes;
import org.cellrig.service.internal.programs.ProgramCommand;
import org.cellrig.service.internal.web.WebServer;
import org.cellrig.store.Entry;
import org.cellrig.store.StoreException;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.Study;
import org.cellrig.store.StudyReader;
import org.cellrig.store.files.DataFileException;
import org.cellrig.store.internal.edit.Edit;
import org.jspecify.annotations.Nullable;

/**
 * A run with all that goes round it: its database, its followers, its steering routes and its
 * dashboard. It is the same on a bench of its own and on a shared one.
 */
public final class CampaignSession implements Steerable, AutoCloseable {
  /**
   * What to run, and how.
   *
   * @param speed of a bench of its own, on a virtual clock
   * @param broker where telemetry goes
   * @param log takes each event, on the thread that runs the session
   * @param notes takes what is no part of the study's log, such as the dashboard's address
   * @param estimators programs to run live. They come from this process's own command line alone.
   */
  public record Request(
      Campaign campaign,
      Path file,
      Path database,
      OptionalDouble speed,
      boolean acceptChanges,
      String user,
      Lab.@Nullable Broker broker,
      @Nullable Consumer<String> wireTrace,
      RunDashboard.@Nullable Starter dashboard,
      Consumer<Entry.Event> log,
      Consumer<String> notes,
      List<ProgramCommand> estimators) {
    /** With no estimator programs. */
    public Request(
        Campaign campaign,
        Path file,
        Path database,
        OptionalDouble speed,
        boolean acceptChanges,
        String user,
        Lab.@Nullable Broker broker,
        @Nullable Consumer<String> wireTrace,
        RunDashboard.@Nullable Starter dashboard,
        Consumer<Entry.Event> log,
        Consumer<String> notes) {
      this(
          campaign,
          file,
          database,
          speed,
          acceptChanges,
          user,
          broker,
          wireTrace,
          dashboard,
          log,
          notes,
          List.of());
    }
  }

  /** A bench that outlives the session. */
  interface Host {
    Bench bench();

    String token();

    BenchView view();
  }

  private final Request request;
  private final @Nullable Host host;
  private final Study study;
  private final Bench bench;
  private final ActiveCampaign run;
  private final List<Entry> electrodes;
  private final List<Follower> followers = new ArrayList<>();
  private volatile @Nullable RunDashboard dashboard;
  private @Nullable LivePrograms estimation;
  private boolean catchUp;

  private CampaignSession(Request request, @Nullable Host host, Study study, Bench bench) {
    this.request = request;
    this.host = host;
    this.study = study;
    this.bench = bench;
    electrodes = electrodesOf(request.campaign());
    run =
        ActiveCampaign.prepare(
            bench,
            request.campaign(),
            study,
            new ActiveCampaign.Terms(
                request.file().toAbsolutePath(),
                request.acceptChanges(),
                Cellrig.version(),
                request.user(),
                request.log()));
  }

  /** Makes ready to run on a bench of its own. No output is switched on yet. */
  public static CampaignSession open(Request request) {
    return open(request, null);
  }

  static CampaignSession open(Request request, @Nullable Host host) {
    boolean virtual =
        host == null ? request.speed().isPresent() : host.bench().setup().clock().virtual();
    Study study = Study.open(request.database(), virtual ? Study.Sync.RELAXED : Study.Sync.DURABLE);
    Bench own = null;
    try {
      if (study.lastRun().isEmpty()) {
        refuseToMixWithImports(request, study);
      }
      if (host != null) {
        return new CampaignSession(request, host, study, host.bench());
      }
      own =
          ActiveCampaign.privateBench(
              request.campaign(),
              study,
              request.speed(),
              request.wireTrace(),
              (config, instrument) -> instrument);
      return new CampaignSession(request, null, study, own);
    } catch (RuntimeException e) {
      try (study) {
        Optional.ofNullable(own).ifPresent(Bench::close);
      }
      throw e;
    }
  }

  /** Turns off what a dead run of this study has left on, whatever state its database is in. */
  public static List<Entry.Event> switchOffLeftOn(Path database, @Nullable String cell) {
    LeftOn outputs = LeftOn.ofThisComputer();
    if (Files.isRegularFile(database) && !StoredOrders.mayBeOn(database, outputs).isEmpty()) {
      try (Study study = Study.open(database)) {
        return new StoredOrders(study, outputs).switchOffLeftOn(cell);
      } catch (StoreException e) {
        // Then it is done without being stored.
      }
    }
    return StoredOrders.switchOffLeftOn(database, cell, outputs);
  }

  /** Runs the campaign until it ends or is interrupted. Every output that can be is off by then. */
  public Ending run(Consumer<List<Entry.CellStatus>> watcher) throws IOException {
    remember(electrodes);
    LivePrograms live = new LivePrograms(study, request, bench.setup().clock().virtual());
    estimation = live;
    // In this order, telemetry ends last and so sends the last estimates.
    followers.add(live.follower());
    run.onChange(live::update);
    followers.add(Telemetry.start(study, request.campaign().lab(), request.broker()));
    RunDashboard.Starter starter = request.dashboard();
    CampaignRun.Result result;
    Closeable control = listen();
    RunDashboard page =
        starter == null
            ? null
            : new RunDashboard(starter, request.database(), this, request.notes());
    try (control;
        page) {
      dashboard = page;
      result = new RunLoop(run).run(followers, watcher);
    }
    catchUp = !result.interrupted() && result.stored();
    List<String> leftOn =
        new LastChannels(request.database(), Map.of(), bench.setup().outputs().record())
            .mayBeOn().stream().map(OutputEntry::title).toList();
    return new Ending(result.cells(), result.interrupted(), result.stored(), leftOn);
  }

  /** Has {@link #run} turn the outputs off and return, with the campaign left resumable. */
  public void interrupt() {
    run.interrupt();
  }

  Optional<String> dashboardUrl() {
    return Optional.ofNullable(dashboard).flatMap(RunDashboard::url);
  }

  @Override
  public Answer obey(Order order) {
    return new LiveOrders(run).obey(order);
  }

  @Override
  public Cells cells() {
    return new Cells(run.statuses());
  }

  @Override
  public BenchView bench() {
    return host == null ? BenchView.of(bench, run.campaign().lab(), Map.of()) : host.view();
  }

  Lab lab() {
    return run.campaign().lab();
  }

  @Override
  public Changes apply(Edit edit) {
    Path file = Path.of(edit.campaign());
    if (!LastChannels.nameOf(file.resolveSibling("."))
        .equals(LastChannels.nameOf(request.file().resolveSibling(".")))) {
      throw new InputException(
          file
              + " is not in the folder of the running campaign, "
              + request.file().toAbsolutePath());
    }
    Campaign next = CampaignFile.read(file, Estimators.names());
    List<Entry> nextElectrodes = electrodesOf(next);
    List<Change> changes = run.changesIn(next);
    String fingerprint =
        UUID.nameUUIDFromBytes((changes + "\n" + new TreeMap<>(next.sources())).getBytes(UTF_8))
            .toString();
    boolean applies = edit.confirm() != null && !changes.isEmpty();
    if (applies && !fingerprint.equals(edit.confirm())) {
      throw new RunException(
          "the files or the campaign have changed since that was shown, so nothing was done. Apply them again.",
          false);
    } else if (applies) {
      refuseToMixWithImports(
          next,
          request.database(),
          study,
          changes.stream()
              .filter(change -> change.kind() == Change.Kind.ADD_CELL)
              .map(change -> String.valueOf(change.cell()))
              .toList());
      run.apply(next, changes, edit.user());
      remember(nextElectrodes);
    }
    return new Changes(applies, changes, fingerprint);
  }

  /** Lets the followers work through what was committed, unless the run was cut short. */
  @Override
  public void close() {
    try (study) {
      run.close();
      if (host == null) {
        bench.close();
      }
      followers.forEach(follower -> follower.finish(catchUp));
    } finally {
      Optional.ofNullable(estimation).ifPresent(LivePrograms::close);
    }
  }

  private List<Entry> electrodesOf(Campaign campaign) {
    try {
      return CampaignElectrodes.entries(campaign, it -> request.notes().accept("warning: " + it));
    } catch (DataFileException | EstimationException e) {
      throw new InputException(String.valueOf(e.getMessage()));
    }
  }

  private void remember(List<Entry> curves) {
    if (!curves.isEmpty()) {
      study.commit(curves);
    }
  }

  private Closeable listen() {
    String token = host == null ? UUID.randomUUID().toString() : host.token();
    WebServer server = SteeringRoutes.controlServer(token);
    SteeringRoutes.addTo(server, () -> Optional.of(this), true);
    try {
      Closeable card =
          RunDirectory.publish(
              Card.of(request.database(), request.file(), server.start().port(), token),
              host != null);
      return () -> {
        try (server) {
          card.close();
        }
      };
    } catch (IOException e) {
      request
          .notes()
          .accept(
              "warning: pause, resume and stop will not reach this run ("
                  + e.getMessage()
                  + "). Set CELLRIG_HOME to a folder that you can write to.");
      return server::close;
    }
  }

  private static void refuseToMixWithImports(Request request, Study study) {
    refuseToMixWithImports(
        request.campaign(),
        request.database(),
        study,
        request.campaign().cells().stream().map(Campaign.Cell::name).toList());
  }

  /** A new cell counts its checkups from 0, and one model is fitted to all the cells of a type. */
  private static void refuseToMixWithImports(
      Campaign campaign, Path database, Study study, List<String> newCells) {
    List<StoredRecording> imported;
    try (StudyReader reader = study.reader()) {
      imported =
          newCells.isEmpty()
              ? List.of()
              : reader.recordings().stream().filter(it -> it.source() != null).toList();
    }
    String advice = ". Name another database with --db.";
    if (campaign.lab().simulated() && !imported.isEmpty()) {
      throw new InputException(
          database + " holds imported files, and this lab's cells are simulated" + advice);
    }
    for (String cell : newCells) {
      if (imported.stream().anyMatch(it -> it.checkup() != null && it.cell().equals(cell))) {
        throw new InputException(
            database
                + " holds imported checkups of "
                + cell
                + ", which the campaign's own would be merged with"
                + advice);
      }
    }
  }
}
