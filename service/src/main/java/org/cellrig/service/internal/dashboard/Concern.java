package org.cellrig.service.internal.dashboard;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cellrig.store.Entry;
import org.cellrig.store.internal.alarms.AlarmLog;

/**
 * Something that needs a person's attention.
 *
 * @param level alarm or warning
 * @param subjects the cells or chambers that have it; none if it is of the whole study
 */
record Concern(String level, List<String> subjects, String problem) {
  private static final String ALARM = "alarm";
  private static final String WARNING = "warning";

  /** Whatever is amiss, the alarms first, each said once for all that have it. */
  static List<Concern> all(
      List<Card> cells, List<Overview.Chamber> chambers, List<AlarmLog.Unacknowledged> alarms) {
    List<Concern> found = new ArrayList<>();
    cells.forEach(card -> ofCell(card, found));
    for (Overview.Chamber chamber : chambers) {
      boolean inUse =
          cells.stream()
              .map(Card::status)
              .anyMatch(
                  it -> it != null && Card.active(it) && chamber.chamber().equals(it.chamber()));
      ofChamber(chamber, inUse, found);
    }
    // An alarm that came and went overnight must still be seen in the morning.
    for (AlarmLog.Unacknowledged alarm : alarms) {
      String cell = alarm.cell();
      found.add(
          cell == null
              ? new Concern(WARNING, List.of(), "An alarm of the bench has not been acknowledged")
              : new Concern(WARNING, List.of(cell), "an alarm has not been acknowledged"));
    }
    Map<List<String>, List<String>> merged = new LinkedHashMap<>();
    for (Concern one : found) {
      merged
          .computeIfAbsent(List.of(one.level, one.problem), key -> new ArrayList<>())
          .addAll(one.subjects);
    }
    return merged.entrySet().stream()
        .map(it -> new Concern(it.getKey().get(0), it.getValue(), it.getKey().get(1)))
        .sorted(Comparator.comparing(it -> !it.level.equals(ALARM)))
        .toList();
  }

  private static void ofCell(Card card, List<Concern> found) {
    Entry.CellStatus status = card.status();
    if (status == null) {
      return;
    }
    List<String> cell = List.of(card.cell());
    String detail = status.detail().isEmpty() ? "" : " (" + status.detail() + ")";
    if (card.stale()) {
      found.add(
          new Concern(
              ALARM, cell, "no news. The run or its link may be down, with outputs still on"));
      return;
    }
    switch (status.state()) {
      case "tripped" -> found.add(new Concern(ALARM, cell, "tripped" + detail));
      case "holding" -> found.add(new Concern(WARNING, cell, "on hold" + detail));
      case "waiting" -> {
        if (status.detail().startsWith("for a person")) {
          found.add(new Concern(WARNING, cell, "waiting " + status.detail()));
        }
      }
      case "paused" -> found.add(new Concern(WARNING, cell, "paused"));
      case "interrupted" ->
          found.add(new Concern(WARNING, cell, "interrupted. Run the campaign again to go on"));
      default -> {}
    }
  }

  private static void ofChamber(Overview.Chamber chamber, boolean inUse, List<Concern> found) {
    List<String> name = List.of(chamber.chamber());
    if (chamber.state().equals(ALARM)) {
      found.add(new Concern(ALARM, name, "in alarm"));
    } else if (inUse && chamber.stale()) {
      found.add(new Concern(WARNING, name, "no news"));
    } else if (inUse && List.of("out-of-band", "unreachable").contains(chamber.state())) {
      found.add(new Concern(WARNING, name, chamber.state().replace('-', ' ')));
    }
  }
}
