package org.cellrig.scheduler.telemetry;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.function.Function;
import org.cellrig.labconfig.Lab;
import org.jspecify.annotations.Nullable;

/**
 * An address to post JSON to, or to fetch. It often holds a token, so no message repeats any part
 * of it.
 */
final class Webhook {
  private static final Duration TIMEOUT = Duration.ofSeconds(10);

  private final HttpRequest.Builder request;
  private final HttpClient client;

  /** The key is that of the lab file, for messages. */
  Webhook(String key, Lab.Webhook config, Function<String, @Nullable String> environment) {
    String variable = config.urlVariable();
    String url = variable == null ? config.url() : environment.apply(variable);
    String source = variable == null ? "its url" : "the environment variable " + variable;
    if (url == null || url.isBlank()) {
      throw new TelemetryException(
          "the lab file names a " + key + ", but " + source + " is not set");
    }
    try {
      request = HttpRequest.newBuilder(URI.create(url.strip()));
    } catch (IllegalArgumentException quotesTheUrl) {
      throw new TelemetryException(
          key + ": " + source + " is not a URL such as https://example.org/alarms");
    }
    request.timeout(TIMEOUT);
    client =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(TIMEOUT)
            .build();
  }

  /** Returns the HTTP status. */
  int post(byte[] json) throws IOException {
    return send(
        request
            .copy()
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofByteArray(json)));
  }

  /** Returns the HTTP status. */
  int get() throws IOException {
    return send(request.copy().GET());
  }

  private int send(HttpRequest.Builder call) throws IOException {
    try {
      HttpResponse<InputStream> response =
          client.send(call.build(), HttpResponse.BodyHandlers.ofInputStream());
      response.body().close();
      return response.statusCode();
    } catch (IOException mayQuoteTheUrl) {
      throw new IOException("No answer (" + mayQuoteTheUrl.getClass().getSimpleName() + ").");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("Interrupted.", e);
    }
  }
}
