package org.cellrig.service.internal.dashboard;

import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import java.time.Instant;
import java.util.Objects;
import java.util.stream.Stream;
import org.cellrig.service.internal.web.WebServer;
import org.cellrig.store.StudyReader;
import org.cellrig.store.internal.alarms.LoggedEvent;

/** Reads what a request asks for, or refuses it with the reason. */
public final class Requests {
  private static final int DEFAULT_SLICES = 1000;
  private static final int MOST_SLICES = 4000;
  private static final int LONGEST_NOTE = 2000;

  /** The alarms with numbers from {@code first} to {@code last}, and who has seen them. */
  record Acknowledging(long first, long last, LoggedEvent.Acknowledgement by) {}

  private Requests() {}

  static String cell(Context request) {
    String cell = request.queryParam("name");
    if (cell == null) {
      throw new BadRequestResponse("Name a cell: " + request.path() + "?name=CELL");
    }
    return cell;
  }

  static void requireCell(StudyReader study, String cell) {
    if (study.cells().stream().noneMatch(it -> it.cell().equals(cell))) {
      throw noSuchCell(cell);
    }
  }

  static NotFoundResponse noSuchCell(String cell) {
    return new NotFoundResponse("This study has no cell named " + cell + ".");
  }

  static NotFoundResponse noSuchCheckup(String cell, int checkup) {
    return new NotFoundResponse(cell + " has no checkup " + checkup + " that has ended.");
  }

  static int checkup(Context request) {
    String text = String.valueOf(request.queryParam("checkup"));
    if (!text.matches("-?\\d{1,9}")) {
      throw new BadRequestResponse("checkup must be a checkup's number.");
    }
    return Integer.parseInt(text);
  }

  static CheckupCsv table(Context request) {
    String text = Objects.requireNonNullElse(request.queryParam("table"), "samples");
    return Stream.of(CheckupCsv.values())
        .filter(it -> it.name().equalsIgnoreCase(text))
        .findFirst()
        .orElseThrow(() -> new BadRequestResponse("table must be samples, pulses or dqdv."));
  }

  static Acknowledging acknowledging(Context request) {
    JsonNode body = WebServer.body(request);
    JsonNode one = body.path("event");
    JsonNode through = body.path("through");
    if (one.isIntegralNumber() == through.isIntegralNumber()) {
      throw new BadRequestResponse(
          "Give an alarm's number as event, or as through for it and all before it.");
    }
    String user = text(body, "user");
    LoggedEvent.Acknowledgement by =
        new LoggedEvent.Acknowledgement(
            Instant.now(),
            user.isEmpty() ? System.getProperty("user.name", "") : user,
            text(body, "note"));
    return one.isIntegralNumber()
        ? new Acknowledging(one.asLong(), one.asLong(), by)
        : new Acknowledging(0, through.asLong(), by);
  }

  private static String text(JsonNode body, String key) {
    JsonNode value = body.path(key);
    if ((body.hasNonNull(key) && !value.isTextual()) || value.asText("").length() > LONGEST_NOTE) {
      throw new BadRequestResponse(
          key + " must be text of " + LONGEST_NOTE + " characters at most.");
    }
    return value.asText("").strip();
  }

  static History.Query query(Context request) {
    String cell = cell(request);
    double fromS = number(request, "from_s", Double.NEGATIVE_INFINITY);
    double toS = number(request, "to_s", Double.POSITIVE_INFINITY);
    double lastS = number(request, "last_s", Double.POSITIVE_INFINITY);
    double slices = number(request, "slices", DEFAULT_SLICES);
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
}
