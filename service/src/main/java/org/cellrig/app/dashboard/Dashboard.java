package org.cellrig.app.dashboard;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.PrettyPrinter;
import com.fasterxml.jackson.databind.ObjectWriter;
import io.javalin.Javalin;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.util.JavalinException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import org.cellrig.scheduler.Steering;
import org.cellrig.store.StoreException;
import org.cellrig.store.StudyReader;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.jspecify.annotations.Nullable;

/**
 * The web server. It reads the study through connections of its own, so it shares no lock with a
 * run in the same process.
 */
public final class Dashboard implements AutoCloseable {
  private static final int MOST_THREADS = 24;
  private static final int LARGEST_REQUEST_BYTES = 4096;

  /** Finds the run that is writing the study, if there is one. */
  public interface Runs {
    Optional<? extends Steering> current() throws IOException;
  }

  private final Path database;
  private final Runs runs;
  private final ObjectWriter json;
  private final InetAddress host;
  private final Javalin server;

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
    this.json = json.with((PrettyPrinter) null);
    host = address.getAddress();
    server = newServer();
    server.before(new Guard(token)::check);
    Pages.addTo(server);
    server.get("/api/overview", this::overview);
    server.get("/api/cell", this::history);
    server.post("/api/command", this::command);
    server.exception(
        HttpResponseException.class, (e, to) -> refuse(to, e.getStatus(), e.getMessage()));
    server.exception(StoreException.class, (e, to) -> refuse(to, 503, e.getMessage()));
    server.exception(Exception.class, (e, to) -> refuse(to, 500, "internal error: " + e));
    try {
      server.start(host.getHostAddress(), address.getPort());
    } catch (JavalinException e) {
      Throwable cause = e;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      throw new IOException(
          "cannot listen on "
              + host.getHostAddress()
              + " port "
              + address.getPort()
              + ": "
              + cause.getMessage(),
          e);
    }
  }

  private static Javalin newServer() {
    QueuedThreadPool threads = new QueuedThreadPool(MOST_THREADS, 2);
    threads.setName("cellrig-dashboard");
    threads.setDaemon(true);
    threads.setStopTimeout(200);
    return Javalin.create(
        config -> {
          config.showJavalinBanner = false;
          config.startupWatcherEnabled = false;
          config.jetty.threadPool = threads;
          config.http.maxRequestSize = LARGEST_REQUEST_BYTES;
        });
  }

  /** The address to open on this computer. */
  public String url() {
    String name = host.isAnyLocalAddress() ? "localhost" : host.getHostAddress();
    boolean bracketed = host instanceof Inet6Address && !host.isAnyLocalAddress();
    return "http://" + (bracketed ? "[" + name + "]" : name) + ":" + server.port() + "/";
  }

  private void overview(Context request) throws IOException {
    boolean running = runs.current().isPresent();
    String name = String.valueOf(database.getFileName());
    answer(request, read(study -> Overview.of(study, name, running, Instant.now())));
  }

  private void history(Context request) {
    History.Query query = Requests.query(request);
    drawing.acquireUninterruptibly();
    try {
      answer(request, read(study -> History.of(study, query)));
    } finally {
      drawing.release();
    }
  }

  private void command(Context request) throws IOException {
    Requests.Order order = Requests.order(request);
    Steering run =
        runs.current()
            .orElseThrow(() -> new HttpResponseException(409, "This study has no run to steer."));
    answer(request, run.send(order.command(), order.cell()));
  }

  private <T> T read(Function<StudyReader, T> query) {
    try (StudyReader study = StudyReader.open(database)) {
      return study.snapshot(() -> query.apply(study));
    }
  }

  private void refuse(Context request, int status, @Nullable String why) {
    answer(request.status(status), Map.of("error", String.valueOf(why)));
  }

  private void answer(Context request, Object value) {
    try {
      request.contentType("application/json").result(json.writeValueAsBytes(value));
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    try {
      server.stop();
    } catch (JavalinException e) {
      // Its threads are daemons, and nothing that it holds needs saving.
    }
  }
}
