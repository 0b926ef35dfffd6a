package org.cellrig.service.internal.web;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.PrettyPrinter;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import io.javalin.Javalin;
import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HttpResponseException;
import io.javalin.http.UnsupportedMediaTypeResponse;
import io.javalin.util.JavalinException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Map;
import org.cellrig.store.StoreException;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.jspecify.annotations.Nullable;

/** Serves JSON routes and the dashboard's pages, all behind one {@link Guard}. */
public final class WebServer implements AutoCloseable {
  private static final int MOST_THREADS = 24;
  private static final int LARGEST_REQUEST_BYTES = 65_536;
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Gives the value to answer with, or throws an {@link HttpResponseException} to refuse. */
  public interface Route {
    Object answer(Context request) throws IOException;
  }

  private final InetSocketAddress address;
  private final ObjectWriter json;
  private final Javalin server;

  /**
   * A server that does not listen yet.
   *
   * @param token what every request for data must bear, if anything
   * @param json spells records as JSON
   */
  public WebServer(InetSocketAddress address, @Nullable String token, ObjectWriter json) {
    this.address = address;
    this.json = json.with((PrettyPrinter) null);
    QueuedThreadPool threads = new QueuedThreadPool(MOST_THREADS, 2);
    threads.setName("cellrig-dashboard");
    threads.setDaemon(true);
    threads.setStopTimeout(200);
    server =
        Javalin.create(
            config -> {
              config.showJavalinBanner = false;
              config.startupWatcherEnabled = false;
              config.jetty.threadPool = threads;
              config.http.maxRequestSize = LARGEST_REQUEST_BYTES;
            });
    server.before(new Guard(token)::check);
    server.exception(
        HttpResponseException.class, (e, to) -> refuse(to, e.getStatus(), e.getMessage()));
    server.exception(StoreException.class, (e, to) -> refuse(to, 503, e.getMessage()));
    server.exception(Exception.class, (e, to) -> refuse(to, 500, "internal error: " + e));
  }

  public WebServer get(String path, Route route) {
    server.get(path, request -> answer(request, route.answer(request)));
    return this;
  }

  public WebServer post(String path, Route route) {
    server.post(path, request -> answer(request, route.answer(request)));
    return this;
  }

  /** A route that writes its own answer, which need not be JSON. */
  public WebServer download(String path, Handler handler) {
    server.get(path, handler);
    return this;
  }

  /** Adds the pages of a study. */
  public WebServer studyPages() throws IOException {
    Pages.addTo(server, Pages.OF_A_STUDY);
    return this;
  }

  /** Adds the one page of a bench, which is drawn from {@code /api/bench}. */
  public WebServer benchPage() throws IOException {
    Pages.addTo(server, Pages.OF_A_BENCH);
    return this;
  }

  /** The JSON that was posted. */
  public static JsonNode body(Context request) {
    // No form can send this type, and another page's script would have to ask first.
    if (!String.valueOf(request.contentType()).startsWith("application/json")) {
      throw new UnsupportedMediaTypeResponse("Send the command as application/json.");
    }
    try {
      return JSON.readTree(request.body());
    } catch (JsonProcessingException e) {
      throw new BadRequestResponse("The command is not JSON.");
    }
  }

  /**
   * Starts to listen.
   *
   * @throws IOException if the address cannot be had
   */
  public WebServer start() throws IOException {
    String host = address.getAddress().getHostAddress();
    try {
      server.start(host, address.getPort());
      return this;
    } catch (JavalinException e) {
      Throwable cause = e;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      throw new IOException(
          "cannot listen on " + host + " port " + address.getPort() + ": " + cause.getMessage(), e);
    }
  }

  public int port() {
    return server.port();
  }

  /** The address to open on this computer. */
  public String url() {
    InetAddress host = address.getAddress();
    String name = host.isAnyLocalAddress() ? "localhost" : host.getHostAddress();
    boolean bracketed = host instanceof Inet6Address && !host.isAnyLocalAddress();
    return "http://" + (bracketed ? "[" + name + "]" : name) + ":" + port() + "/";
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
