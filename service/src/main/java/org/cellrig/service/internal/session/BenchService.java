package org.cellrig.service.internal.session;

import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.estimation.Estimators;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.CampaignFile;
import org.cellrig.labconfig.Lab;
import org.cellrig.labconfig.LabFile;
import org.cellrig.labconfig.internal.reading.CampaignReader;
import org.cellrig.protocols.FileFormatException;
import org.cellrig.scheduler.RunException;
import org.cellrig.scheduler.internal.bench.Bench;
import org.cellrig.scheduler.internal.campaign.LastChannels;
import org.cellrig.scheduler.internal.changes.Change;
import org.cellrig.scheduler.internal.changes.StoredCampaign;
import org.cellrig.scheduler.internal.outputs.OutputAddress;
import org.cellrig.scheduler.internal.outputs.OutputEntry;
import org.cellrig.service.InputException;
import org.cellrig.service.internal.control.BenchView;
import org.cellrig.service.internal.control.Card;
import org.cellrig.service.internal.control.Ending;
import org.cellrig.service.internal.control.RunDirectory;
import org.cellrig.service.internal.control.RunningBench;
import org.cellrig.service.internal.control.SteeringRoutes;
import org.cellrig.service.internal.programs.ProgramCommand;
import org.cellrig.service.internal.web.WebServer;
import org.cellrig.store.Entry;
import org.cellrig.store.StudyReader;
import org.jspecify.annotations.Nullable;

/**
 * Holds a lab's instruments, and runs the campaigns that are handed to it, each on its own thread.
 */
public final class BenchService implements AutoCloseable {
  /** A shutdown of the computer reaches a campaign's terminal and the bench within this time. */
  private static final Duration SHUTDOWN = Duration.ofSeconds(5);

  /**
   * How to run a bench.
   *
   * @param token lets other users hand campaigns to it; without one, only this user can
   * @param dashboards starts a campaign's dashboard at a port, 0 being any
   * @param log takes each event of each campaign, with that campaign's name
   * @param estimators programs to run live in every campaign
   */
  public record Options(
      Path labFile,
      OptionalDouble speed,
      @Nullable String token,
      @Nullable Consumer<String> wireTrace,
      IntFunction<RunDashboard.Starter> dashboards,
      BiConsumer<String, Entry.Event> log,
      List<ProgramCommand> estimators) {}

  private final Options options;
  private final Bench bench;
  private final String token;
  private final BenchMemory memory;
  private final Map<String, HostedCampaign> hosted = new ConcurrentHashMap<>();
  private final List<Thread> threads = new CopyOnWriteArrayList<>();
  private final WebServer control;
  private final Lab lab;
  private @Nullable Closeable card;
  private volatile boolean closing;

  private BenchService(Options options, Lab lab) throws IOException {
    this.options = options;
    this.lab = lab;
    token = Objects.requireNonNullElseGet(options.token(), () -> UUID.randomUUID().toString());
    memory = new BenchMemory(options.labFile());
    control = SteeringRoutes.controlServer(token);
    bench =
        new Bench(
            Bench.Setup.of(
                true,
                lab,
                options.speed(),
                0,
                Instant.now(),
                options.wireTrace(),
                (config, instrument) -> instrument));
  }

  /** Takes the lab's channels and chambers. Nothing runs yet. */
  public static BenchService open(Options options) throws IOException {
    Lab lab = LabFile.read(options.labFile());
    if (RunningBench.of(options.labFile()).isPresent()) {
      throw new RunException(
          "a bench for " + options.labFile() + " is up already. See 'cellrig status'.", false);
    }
    BenchService service = new BenchService(options, lab);
    try {
      service.bench.hold(lab);
    } catch (RuntimeException e) {
      service.bench.close();
      throw e;
    }
    return service;
  }

  /** Resumes the campaigns that it had, turns off what others have left on, and takes new ones. */
  public void start() throws IOException {
    memory.all().forEach(this::resume);
    // Only once all are back may a chamber choose whose turn it is.
    threads.forEach(Thread::start);
    for (Lab.ChannelSpec channel : lab.channels()) {
      InstrumentConfig instrument = Bench.config(lab, channel.instrument());
      OutputAddress address = OutputAddress.of(instrument, channel.channel());
      if (bench.leases().on(address).isEmpty() && !instrument.followed()) {
        bench
            .setup()
            .outputs()
            .record()
            .find(address)
            .filter(OutputEntry::on)
            .flatMap(left -> bench.switchOff(left.at(instrument)))
            .ifPresent(event -> options.log().accept(lab.name(), event));
      }
    }
    control.get(SteeringRoutes.BENCH, request -> view());
    control.post(
        RunningBench.CAMPAIGNS,
        SteeringRoutes.refusing(request -> handOver(WebServer.body(request))));
    control.post(
        RunningBench.NEWS,
        request -> find(request).news(WebServer.body(request).path("after").asLong()));
    control.post(RunningBench.INTERRUPT, request -> interrupt(find(request)));
    card =
        RunDirectory.publish(Card.of(null, options.labFile(), control.start().port(), token), true);
  }

  public String name() {
    return lab.name();
  }

  public BenchView view() {
    Map<String, String> dashboards = new HashMap<>();
    Lab widest = lab;
    for (HostedCampaign campaign : hosted.values()) {
      CampaignSession session = campaign.session;
      if (session != null) {
        session.dashboardUrl().ifPresent(url -> dashboards.put(campaign.handover.database(), url));
        // Channels may have been added to the lab file since the bench read it.
        widest =
            session.lab().channels().size() > widest.channels().size() ? session.lab() : widest;
      }
    }
    return BenchView.of(bench, widest, dashboards);
  }

  /** Turns every campaign's outputs off. The next start resumes them all. */
  @Override
  public void close() throws IOException {
    Instant shutdownFrom = Instant.now().minus(SHUTDOWN);
    synchronized (this) {
      closing = true;
    }
    try (bench;
        control) {
      hosted
          .values()
          .forEach(
              campaign ->
                  Optional.ofNullable(campaign.session).ifPresent(CampaignSession::interrupt));
      for (Thread thread : threads) {
        thread.join();
      }
      for (HostedCampaign campaign : hosted.values()) {
        Instant at = campaign.interruptedAt;
        if (at != null && at.isAfter(shutdownFrom)) {
          memory.keep(campaign.handover);
        }
      }
      if (card != null) {
        card.close();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private RunningBench.News handOver(JsonNode body) throws IOException {
    RunningBench.Handover handover =
        new RunningBench.Handover(
            SteeringRoutes.text(body, "campaign"),
            LastChannels.nameOf(Path.of(SteeringRoutes.text(body, "database"))),
            body.path("accept_changes").asBoolean(),
            SteeringRoutes.user(body),
            body.path("port").isInt() ? body.path("port").asInt() : null);
    Path file = Path.of(handover.campaign());
    if (!LastChannels.nameOf(CampaignReader.labOf(file))
        .equals(LastChannels.nameOf(options.labFile()))) {
      throw new InputException(
          file + " names another lab file than this bench's, " + options.labFile());
    }
    Campaign campaign = CampaignFile.read(file, Estimators.names());
    synchronized (this) {
      HostedCampaign guest = host(handover, campaign, handover.acceptChanges());
      threads.get(threads.size() - 1).start();
      return guest.news(0);
    }
  }

  /** Goes on with the plan that was running, even if somebody was in the middle of an edit. */
  private void resume(RunningBench.Handover handover) {
    Path file = Path.of(handover.campaign());
    try {
      StoredCampaign stored;
      try (StudyReader reader = StudyReader.open(Path.of(handover.database()))) {
        stored =
            new StoredCampaign(
                file, reader.lastRun().map(Entry.RunStarted::sources).orElse(Map.of()));
      }
      Optional<Campaign> unchanged = unchanged(stored);
      if (unchanged.isEmpty()) {
        say(
            handover,
            Entry.Level.WARNING,
            "Its files have been edited. It goes on as it was; 'cellrig apply' makes the change.");
      }
      host(
          handover,
          unchanged
              .or(stored::read)
              .orElseThrow(() -> new InputException("its stored files cannot be read")),
          false);
    } catch (IOException | RuntimeException e) {
      say(handover, Entry.Level.ALARM, "It cannot be resumed: " + e.getMessage());
    }
  }

  private static Optional<Campaign> unchanged(StoredCampaign stored) {
    try {
      return Optional.of(CampaignFile.read(stored.file(), Estimators.names()))
          .filter(
              now ->
                  stored.changesIn(now).stream()
                      .allMatch(change -> change.kind() == Change.Kind.SETTINGS));
    } catch (FileFormatException | UncheckedIOException e) {
      return Optional.empty();
    }
  }

  /** Takes a campaign on, and adds the thread that will run it. */
  private synchronized HostedCampaign host(
      RunningBench.Handover handover, Campaign campaign, boolean acceptChanges) throws IOException {
    if (closing
        || Optional.ofNullable(hosted.get(handover.database()))
            .filter(other -> !other.ending.isDone())
            .isPresent()) {
      throw new RunException(
          closing
              ? "the bench is being stopped."
              : handover.database()
                  + " is running on this bench already. To change it, use 'cellrig apply'.",
          false);
    }
    HostedCampaign guest = new HostedCampaign(handover);
    Consumer<Entry.Event> log =
        event -> {
          guest.log(event);
          options.log().accept(campaign.name(), event);
        };
    Integer port = handover.port();
    CampaignSession session =
        CampaignSession.open(
            new CampaignSession.Request(
                campaign,
                Path.of(handover.campaign()),
                Path.of(handover.database()),
                OptionalDouble.empty(),
                acceptChanges,
                handover.user(),
                campaign.lab().mqtt(),
                null,
                port == null ? null : options.dashboards().apply(port),
                log,
                note -> log.accept(new Entry.Event(Instant.now(), null, Entry.Level.INFO, note)),
                options.estimators()),
            new Shared());
    try {
      memory.keep(handover);
    } catch (IOException e) {
      say(handover, Entry.Level.ALARM, "The bench will not resume it after a reboot: " + e);
    }
    guest.session = session;
    hosted.put(handover.database(), guest);
    Thread thread = new Thread(() -> run(guest, session), "cellrig-campaign");
    threads.removeIf(other -> other.getState() == Thread.State.TERMINATED);
    threads.add(thread);
    return guest;
  }

  private void run(HostedCampaign guest, CampaignSession session) {
    Ending ending = new Ending(session.cells().cells(), true, false, List.of());
    try (session) {
      ending = session.run(cells -> {});
      if (!ending.cutShort() || guest.interruptedAt != null) {
        memory.forget(guest.handover);
      }
    } catch (IOException | RuntimeException | VirtualMachineError e) {
      Entry.Event failure =
          say(guest.handover, Entry.Level.ALARM, "Its run has failed: " + e.getMessage());
      guest.log(failure);
    } finally {
      guest.session = null;
      guest.ending.complete(ending);
    }
  }

  private HostedCampaign find(Context request) {
    String database = SteeringRoutes.text(WebServer.body(request), "database");
    return Optional.ofNullable(hosted.get(database))
        .orElseThrow(() -> new HttpResponseException(409, database + " is not on this bench."));
  }

  private static RunningBench.News interrupt(HostedCampaign guest) {
    guest.interruptedAt = Instant.now();
    Optional.ofNullable(guest.session).ifPresent(CampaignSession::interrupt);
    return guest.news(Long.MAX_VALUE / 2);
  }

  private Entry.Event say(RunningBench.Handover handover, Entry.Level level, String message) {
    Entry.Event event = new Entry.Event(Instant.now(), null, level, message);
    options.log().accept(handover.database(), event);
    return event;
  }

  private final class Shared implements CampaignSession.Host {
    @Override
    public Bench bench() {
      return bench;
    }

    @Override
    public String token() {
      return token;
    }

    @Override
    public BenchView view() {
      return BenchService.this.view();
    }
  }
}
