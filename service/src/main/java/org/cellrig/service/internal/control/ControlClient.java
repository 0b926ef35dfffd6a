package org.cellrig.service.internal.control;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.SocketTimeoutException;
import java.net.URI;
import org.cellrig.scheduler.RunException;
import org.cellrig.scheduler.internal.steering.Order;
import org.cellrig.service.InputException;
import org.jspecify.annotations.Nullable;

/** Calls the routes of a run or a bench in another process, on loopback. */
record ControlClient(Card card) {
  static final String PING = "/api/ping";

  private static final int PING_TIMEOUT_MS = 10_000;
  private static final int TIMEOUT_MS = 300_000;
  private static final ObjectMapper JSON = Json.reader();

  /** What a ping is answered with. */
  record Pong(long pid) {}

  /**
   * Whether its process is there.
   *
   * @throws RunException if it is there but cannot be steered
   */
  boolean alive() {
    Long pid = card.pid();
    if (pid == null || ProcessHandle.of(pid).isEmpty()) {
      return false;
    }
    try {
      return exchange(PING, null, Pong.class, PING_TIMEOUT_MS).pid() == pid;
    } catch (SocketTimeoutException e) {
      throw new RunException(doesNotAnswer(), false);
    } catch (IOException | InputException e) {
      return false;
    }
  }

  /** Gets a route, or posts to it if there is a body. */
  <T> T call(String route, @Nullable Object body, Class<T> answer) {
    try {
      return exchange(route, body, answer, TIMEOUT_MS);
    } catch (SocketTimeoutException e) {
      throw new RunException(doesNotAnswer(), false);
    } catch (IOException e) {
      throw new RunException(
          what() + " has ended, or has been killed. See 'cellrig status'.", false);
    }
  }

  private String what() {
    return (card.database().isEmpty()
            ? "the bench of " + card.file()
            : "the run of " + card.database())
        + " (process "
        + card.pid()
        + ")";
  }

  private String doesNotAnswer() {
    String kill = File.separatorChar == '/' ? "kill -9 " : "taskkill /F /PID ";
    return what()
        + " does not answer. It is hung or suspended, so nothing watches its cells, and its outputs may be on. End it with '"
        + kill
        + card.pid()
        + "', and then run 'cellrig stop' to turn them off, or 'cellrig run' to go on. If you cannot, switch them off by hand.";
  }

  private <T> T exchange(String route, @Nullable Object body, Class<T> answer, int timeoutMs)
      throws IOException {
    HttpURLConnection http =
        (HttpURLConnection)
            URI.create("http://127.0.0.1:" + card.port() + route)
                .toURL()
                .openConnection(Proxy.NO_PROXY);
    try {
      http.setConnectTimeout(timeoutMs);
      http.setReadTimeout(timeoutMs);
      http.setInstanceFollowRedirects(false);
      http.setRequestProperty("Authorization", "Bearer " + card.token());
      if (body != null) {
        byte[] bytes = Json.writer().writeValueAsBytes(body);
        http.setDoOutput(true);
        // Streamed, a request is never sent a second time behind the caller's back.
        http.setFixedLengthStreamingMode(bytes.length);
        http.setRequestProperty("Content-Type", "application/json");
        http.getOutputStream().write(bytes);
      }
      int status = http.getResponseCode();
      if (status == HttpURLConnection.HTTP_OK) {
        return JSON.readValue(http.getInputStream(), answer);
      } else if (status == HttpURLConnection.HTTP_UNAUTHORIZED
          && !Order.thisUser().equals(card.user())) {
        throw new RunException(
            what()
                + " belongs to "
                + card.user()
                + ". To use it, put the token that it was started with into "
                + RunDirectory.TOKEN_VARIABLE
                + ".",
            false);
      } else if (status == HttpURLConnection.HTTP_UNAUTHORIZED || http.getErrorStream() == null) {
        throw new IOException("another program has its port");
      }
      String why = JSON.readTree(http.getErrorStream()).path("error").asText();
      throw status == HttpURLConnection.HTTP_BAD_REQUEST
          ? new InputException(why)
          : new RunException(why, false);
    } finally {
      http.disconnect();
    }
  }
}
