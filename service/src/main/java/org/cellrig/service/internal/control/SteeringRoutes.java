package org.cellrig.service.internal.control;

import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.http.BadRequestResponse;
import io.javalin.http.HttpResponseException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.InvalidPathException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.cellrig.protocols.FileFormatException;
import org.cellrig.scheduler.RunException;
import org.cellrig.scheduler.Steering;
import org.cellrig.scheduler.internal.steering.Order;
import org.cellrig.scheduler.internal.steering.Orders;
import org.cellrig.scheduler.telemetry.TelemetryException;
import org.cellrig.service.InputException;
import org.cellrig.service.internal.web.WebServer;
import org.cellrig.store.StoreException;

/** The routes by which the command line, the dashboard and Python all steer a run. */
public final class SteeringRoutes {
  static final String COMMAND = "/api/command";
  public static final String BENCH = "/api/bench";
  static final String CELLS = "/api/cells";
  static final String APPLY = "/api/apply";

  private static final int LONGEST_USER = 100;

  /** Finds the run to steer, if there is one. */
  public interface Runs {
    Optional<? extends Steering> current() throws IOException;
  }

  private SteeringRoutes() {}

  /**
   * Adds them to a server.
   *
   * @param readsFiles whether callers may name files on this computer, as a token's holder may
   */
  public static void addTo(WebServer server, Runs runs, boolean readsFiles) {
    server.post(
        COMMAND,
        refusing(request -> command(order(WebServer.body(request), readsFiles), run(runs))));
    server.get(BENCH, refusing(request -> steerable(runs).bench()));
    server.get(CELLS, refusing(request -> steerable(runs).cells()));
    if (readsFiles) {
      server.post(
          APPLY,
          refusing(
              request -> {
                JsonNode body = WebServer.body(request);
                return steerable(runs)
                    .apply(
                        new Steerable.Edit(
                            text(body, "campaign"), body.path("confirm").textValue(), user(body)));
              }));
    }
  }

  /** A server on loopback for those who can read its card, which answers a ping. */
  public static WebServer controlServer(String token) {
    return new WebServer(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), token, Json.writer())
        .get(ControlClient.PING, request -> new ControlClient.Pong(ProcessHandle.current().pid()));
  }

  /** Answers a wrong input with 400, and what cannot be done now with 409. */
  public static WebServer.Route refusing(WebServer.Route route) {
    return request -> {
      try {
        return route.answer(request);
      } catch (FileFormatException | InputException | InvalidPathException | TelemetryException e) {
        throw new HttpResponseException(400, String.valueOf(e.getMessage()));
      } catch (RunException e) {
        throw new HttpResponseException(e.wrongInput() ? 400 : 409, String.valueOf(e.getMessage()));
      } catch (StoreException e) {
        throw new HttpResponseException(e.wrongInput() ? 400 : 503, String.valueOf(e.getMessage()));
      } catch (UncheckedIOException e) {
        throw new HttpResponseException(409, String.valueOf(e.getCause()));
      }
    };
  }

  public static String text(JsonNode body, String key) {
    if (!body.path(key).isTextual() || body.path(key).asText().isBlank()) {
      throw new BadRequestResponse(key + " must be a text.");
    }
    return body.path(key).asText();
  }

  /** Who a request says that it is from. */
  public static String user(JsonNode body) {
    String user = body.path("user").asText("").replaceAll("\\p{Cc}", " ").strip();
    return user.isEmpty() || body.path("user").isNull()
        ? Order.thisUser()
        : user.substring(0, Math.min(user.length(), LONGEST_USER));
  }

  private static Order order(JsonNode body, boolean readsFiles) {
    // A misspelt key must not reach every cell, so all of them takes an explicit null.
    JsonNode cell = body.path("cell");
    if (!cell.isNull() && !(cell.isTextual() && !cell.asText().isEmpty())) {
      throw new BadRequestResponse("cell must be a cell's name, or null for all.");
    }
    List<String> words = Arrays.stream(Order.Kind.values()).map(Order.Kind::word).toList();
    int index = words.indexOf(body.path("command").asText());
    if (index < 0) {
      throw new BadRequestResponse("command must be one of " + String.join(", ", words) + ".");
    }
    Order.Kind kind = Order.Kind.values()[index];
    String text =
        kind == Order.Kind.NOTE || kind == Order.Kind.TEST
            ? text(body, "text")
            : kind.rehearses() ? body.path("text").asText("") : "";
    if (kind == Order.Kind.TEST && !readsFiles && text.matches("(?s).*[/\\\\:].*")) {
      throw new BadRequestResponse(
          "Name a standard protocol, or one in the campaign's folder, without a path.");
    }
    return new Order(kind, cell.textValue(), text, user(body));
  }

  private static Object command(Order order, Steering run) {
    if (run instanceof Orders orders) {
      return orders.obey(order);
    }
    return run.send(
        Arrays.stream(Steering.Command.values())
            .filter(command -> command.name().equals(order.kind().name()))
            .findFirst()
            .orElseThrow(
                () -> new HttpResponseException(409, "This run does not take that command.")),
        order.cell());
  }

  private static Steering run(Runs runs) throws IOException {
    return runs.current()
        .orElseThrow(() -> new HttpResponseException(409, "This study has no run to steer."));
  }

  private static Steerable steerable(Runs runs) throws IOException {
    if (run(runs) instanceof Steerable run) {
      return run;
    }
    throw new HttpResponseException(409, "This run does not tell.");
  }
}
