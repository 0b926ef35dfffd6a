package org.cellrig.app.dashboard;

import com.fasterxml.jackson.databind.ObjectWriter;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import org.cellrig.scheduler.Steering;
import org.cellrig.service.internal.web.WebServer;
import org.cellrig.store.StudyReader;
import org.jspecify.annotations.Nullable;

/**
 * The web server. It reads the study through connections of its own, so it shares no lock with a
 * run in the same process.
 */
public final class Dashboard implements AutoCloseable {

  /** Finds the run that is writing the study, if there is one. */
  public interface Runs {
    Optional<? extends Steering> current() throws IOException;
  }

  private final Path database;
  private final Runs runs;
  private final WebServer server;

  /** However many pages are open, drawing takes one core at most. */
  private final Semaphore drawing = new Semaphore(1, true);

  /**
   * Starts to serve.
   *
   * @param token what every request for data must bear, if anything
   * @param json spells records as JSON
   * @throws IOException if the address cannot be had
   */
  public Dashboard(
      Path database,
      Runs runs,
      InetSocketAddress address,
      @Nullable String token,
      ObjectWriter json)
      throws IOException {
    this.database = database;
    this.runs = runs;
    server = new WebServer(address, token, json).studyPages();
    server.get("/api/overview", request -> overview());
    server.get("/api/cell", this::history);
    server.post("/api/command", this::command);
    server.start();
  }

  /** The address to open on this computer. */
  public String url() {
    return server.url();
  }

  private Overview overview() throws IOException {
    boolean running = runs.current().isPresent();
    String name = String.valueOf(database.getFileName());
    return read(study -> Overview.of(study, name, running, Instant.now()));
  }

  private History history(Context request) {
    History.Query query = Requests.query(request);
    drawing.acquireUninterruptibly();
    try {
      return read(study -> History.of(study, query));
    } finally {
      drawing.release();
    }
  }

  private Object command(Context request) throws IOException {
    Requests.Order order = Requests.order(request);
    Steering run =
        runs.current()
            .orElseThrow(() -> new HttpResponseException(409, "This study has no run to steer."));
    return run.send(order.command(), order.cell());
  }

  private <T> T read(Function<StudyReader, T> query) {
    try (StudyReader study = StudyReader.open(database)) {
      return study.snapshot(() -> query.apply(study));
    }
  }

  @Override
  public void close() {
    server.close();
  }
}
