package org.cellrig.scheduler.internal.campaign;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.cellrig.estimation.internal.json.JsonMigrations;
import org.cellrig.labconfig.Campaign;
import org.cellrig.scheduler.RunException;
import org.cellrig.scheduler.internal.cell.CellTask;
import org.cellrig.scheduler.internal.cell.TestId;
import org.cellrig.scheduler.internal.journal.StateJson;

/** Brings the states that a campaign has saved up to the present format, by numbered steps. */
final class SavedStates {
  private static final String FORMAT_KEY = "state-format";

  private SavedStates() {}

  /**
   * The states that must be written for all to be of the present format.
   *
   * @param lastPlan the campaign as it was when they were saved
   */
  static Map<String, String> upgrade(
      Path database, Map<String, String> saved, Supplier<Campaign> lastPlan) {
    JsonMigrations migrations =
        new JsonMigrations("saved state", List.of(cells -> knowTestsById(cells, lastPlan)));
    String format = String.valueOf(migrations.format());
    if (format.equals(saved.get(FORMAT_KEY))) {
      return Map.of();
    }
    ObjectNode document = JsonNodeFactory.instance.objectNode();
    document.set("format", StateJson.read(saved.getOrDefault(FORMAT_KEY, "1"), JsonNode.class));
    saved.forEach(
        (key, state) -> {
          if (key.startsWith(CellTask.KEY)) {
            document.set(key, StateJson.read(state, JsonNode.class));
          }
        });
    Map<String, String> upgraded = new HashMap<>(Map.of(FORMAT_KEY, format));
    try {
      ObjectNode cells = migrations.upgrade(document).without("format");
      cells.properties().forEach(cell -> upgraded.put(cell.getKey(), cell.getValue().toString()));
    } catch (JsonMigrations.UnknownFormatException e) {
      throw new RunException(
          database + ": " + e.getMessage() + ". The file has not been changed.", true);
    }
    return upgraded;
  }

  /** Format 1 knew a checkup's test by its place in the list. */
  private static void knowTestsById(ObjectNode cells, Supplier<Campaign> lastPlan) {
    List<TestId> ids = null;
    for (JsonNode cell : cells) {
      if (cell.path("parts").path("itinerary") instanceof ObjectNode progress) {
        ids = ids == null ? TestId.of(lastPlan.get().checkup()) : ids;
        int place = Math.min(progress.path("test").asInt(), ids.size());
        progress.remove("test");
        if (progress.path("phase").asText().equals("CHECKUP")) {
          progress.set("testsDone", StateJson.tree(ids.subList(0, place)));
          progress.set("testUnderWay", place < ids.size() ? StateJson.tree(ids.get(place)) : null);
        }
        progress.put(
            "stretchBegun",
            cell.path("sequencer").path("testBegun").asBoolean(true)
                || progress.path("cycles").asInt() > progress.path("cyclesAtCheckup").asInt());
      }
    }
  }
}
