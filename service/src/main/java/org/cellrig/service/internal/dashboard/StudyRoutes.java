package org.cellrig.service.internal.dashboard;

import io.javalin.http.Context;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import java.util.function.Supplier;
import org.cellrig.service.internal.web.WebServer;
import org.cellrig.store.StudyReader;
import org.cellrig.store.internal.alarms.AlarmLog;
import org.jspecify.annotations.Nullable;

/** The routes that show a study. Each reads it through a connection of its own. */
public final class StudyRoutes {
  private static final int MOST_EVENTS = 1000;

  /** Says whether a run takes commands for the study. */
  public interface Running {
    boolean now() throws IOException;
  }

  private record Fitted(Object basis, Aging.Resistances resistances) {}

  private record Acknowledged(boolean done, String message, int alarms) {}

  private final Path database;
  private final Running running;
  private final OpenPages pages = new OpenPages();
  private final Map<String, LifeAgreement> agreements = new ConcurrentHashMap<>();

  /** However many pages are open, drawing takes one core at most, and so does analysing. */
  private final Semaphore drawing = new Semaphore(1, true);

  private final Semaphore analysing = new Semaphore(1, true);
  private @Nullable Fitted fitted;

  public StudyRoutes(Path database, Running running) {
    this.database = database;
    this.running = running;
  }

  public void addTo(WebServer server) {
    server.get("/api/overview", this::overview);
    server.get("/api/events", this::events);
    server.get("/api/cell", this::history);
    server.get("/api/plan", it -> read(study -> CellPlan.of(study, database, Requests.cell(it))));
    server.get("/api/agreement", this::agreement);
    server.get("/api/checkup", this::checkup);
    server.download("/api/checkup.csv", this::csv);
    server.get("/api/study", request -> read(Aging::of));
    server.get("/api/resistance", request -> inTurn(analysing, this::resistances));
    server.post("/api/acknowledge", this::acknowledge);
  }

  /** Says from now on that no run is going, and waits until the open pages have heard it. */
  public void bidFarewell() {
    // A run that was interrupted still owes its pages the news.
    boolean interrupted = Thread.interrupted();
    try {
      pages.awaitLastAnswers();
    } catch (InterruptedException e) {
      interrupted = true;
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private Overview overview(Context request) throws IOException {
    boolean last = pages.closing();
    boolean steerable = !last && running.now();
    String name = String.valueOf(database.getFileName());
    String cell = request.queryParam("name");
    try (AlarmLog log = new AlarmLog(database)) {
      return read(study -> Overview.of(study, log, name, steerable, cell, Instant.now()));
    } finally {
      String page = request.queryParam("page");
      if (page != null && !last) {
        pages.answered(page, false);
      } else if (page != null) {
        // The server stops only when the page asks again, and so has this answer in hand.
        request.header("Cellrig-Closing", "true");
        if (request.queryParam("leaving") != null) {
          pages.answered(page, true);
        }
      }
    }
  }

  private Events events(Context request) {
    try (AlarmLog log = new AlarmLog(database)) {
      return read(study -> Events.of(study, log, request.queryParam("name"), MOST_EVENTS));
    }
  }

  private History history(Context request) {
    History.Query query = Requests.query(request);
    try (AlarmLog log = new AlarmLog(database)) {
      return inTurn(drawing, () -> read(study -> History.of(study, log, query)));
    }
  }

  private Object agreement(Context request) {
    String cell = Requests.cell(request);
    return analyse(
        study -> {
          Requests.requireCell(study, cell);
          return agreements.computeIfAbsent(cell, name -> new LifeAgreement()).of(study, cell);
        });
  }

  private CheckupDetail checkup(Context request) {
    String cell = Requests.cell(request);
    int number = Requests.checkup(request);
    return inTurn(drawing, () -> read(study -> CheckupDetail.of(study, cell, number)));
  }

  private void csv(Context request) throws IOException {
    String cell = Requests.cell(request);
    int number = Requests.checkup(request);
    CheckupCsv table = Requests.table(request);
    try (StudyReader study = StudyReader.open(database)) {
      if (study.checkups(cell).stream().noneMatch(it -> it.number() == number)) {
        throw Requests.noSuchCheckup(cell, number);
      }
      request.contentType("text/csv; charset=utf-8");
      Writer out =
          new BufferedWriter(
              new OutputStreamWriter(request.outputStream(), StandardCharsets.UTF_8));
      table.write(study, cell, number, out);
      out.flush();
    }
  }

  /** A fit takes seconds, so it is made again only when what it rests on has changed. */
  private Aging.Resistances resistances() {
    try (StudyReader study = StudyReader.open(database)) {
      Object basis =
          study.snapshot(
              () -> List.of(study.checkups(), study.exclusions(), study.cellDescriptions()));
      if (fitted == null || !fitted.basis().equals(basis)) {
        fitted = new Fitted(basis, Aging.Resistances.of(study));
      }
      return fitted.resistances();
    }
  }

  private Acknowledged acknowledge(Context request) {
    Requests.Acknowledging asked = Requests.acknowledging(request);
    int alarms = AlarmLog.acknowledge(database, asked.first(), asked.last(), asked.by());
    return alarms == 0
        ? new Acknowledged(false, "No such alarm waits to be acknowledged.", 0)
        : new Acknowledged(
            true, alarms + (alarms == 1 ? " alarm is" : " alarms are") + " acknowledged.", alarms);
  }

  /** Outside a snapshot, since a long one would keep a run's log from being emptied. */
  private <T> T analyse(Function<StudyReader, T> work) {
    try (StudyReader study = StudyReader.open(database)) {
      return inTurn(analysing, () -> work.apply(study));
    }
  }

  private <T> T read(Function<StudyReader, T> query) {
    try (StudyReader study = StudyReader.open(database)) {
      return study.snapshot(() -> query.apply(study));
    }
  }

  private static <T> T inTurn(Semaphore turn, Supplier<T> work) {
    turn.acquireUninterruptibly();
    try {
      return work.get();
    } finally {
      turn.release();
    }
  }
}
