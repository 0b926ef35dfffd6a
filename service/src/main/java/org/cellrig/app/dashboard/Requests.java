package org.cellrig.app.dashboard;

import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import java.util.Locale;
import org.cellrig.scheduler.Steering;
import org.cellrig.service.internal.web.WebServer;
import org.jspecify.annotations.Nullable;

/** Reads what a request asks for, or refuses it with the reason. */
final class Requests {
  private static final int DEFAULT_SLICES = 1000;
  private static final int MOST_SLICES = 4000;

  /** A command to one cell, or to all if that is null. */
  record Order(Steering.Command command, @Nullable String cell) {}

  private Requests() {}

  static History.Query query(Context request) {
    String cell = request.queryParam("name");
    double fromS = number(request, "from_s", Double.NEGATIVE_INFINITY);
    double toS = number(request, "to_s", Double.POSITIVE_INFINITY);
    double lastS = number(request, "last_s", Double.POSITIVE_INFINITY);
    double slices = number(request, "slices", DEFAULT_SLICES);
    if (cell == null) {
      throw new BadRequestResponse("Name a cell: /api/cell?name=CELL");
    }
    if (fromS >= toS || lastS <= 0) {
      throw new BadRequestResponse("from_s must be below to_s, and last_s above 0.");
    }
    if (slices < 1 || slices > MOST_SLICES) {
      throw new BadRequestResponse("slices must be from 1 to " + MOST_SLICES + ".");
    }
    return new History.Query(cell, fromS, toS, lastS, (int) slices);
  }

  private static double number(Context request, String key, double fallback) {
    String text = request.queryParam(key);
    if (text != null && !text.matches("-?\\d{1,20}(\\.\\d+)?([eE][-+]?\\d{1,2})?")) {
      throw new BadRequestResponse(key + " must be a number.");
    }
    return text == null ? fallback : Double.parseDouble(text);
  }

  static Order order(Context request) {
    JsonNode body = WebServer.body(request);
    // A misspelt key must not reach every cell, so all of them takes an explicit null.
    JsonNode cell = body.path("cell");
    if (!cell.isNull() && !(cell.isTextual() && !cell.asText().isEmpty())) {
      throw new BadRequestResponse("cell must be a cell's name, or null for all.");
    }
    for (Steering.Command command : Steering.Command.values()) {
      if (command.name().toLowerCase(Locale.ROOT).equals(body.path("command").asText())) {
        return new Order(command, cell.textValue());
      }
    }
    throw new BadRequestResponse("command must be pause, resume, clear_trip_and_resume or stop.");
  }
}
