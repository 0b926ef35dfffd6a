package org.cellrig.service.internal.dashboard;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.cellrig.store.Entry;
import org.cellrig.store.StoredCheckup;
import org.cellrig.store.StudyReader;
import org.cellrig.store.internal.alarms.AlarmLog;
import org.jspecify.annotations.Nullable;

/**
 * A study as it is now.
 *
 * @param running whether a run takes commands
 * @param concerns empty if all is well
 * @param events the latest alarms and warnings, newest first
 * @param ended why its last run ended; null while one goes on, and if one died
 * @param database the name of its file
 */
record Overview(
    String title,
    boolean simulated,
    boolean running,
    List<Concern> concerns,
    List<Card> cells,
    List<Chamber> chambers,
    List<Events.Event> events,
    long eventsLeftOut,
    List<AlarmLog.Unacknowledged> unacknowledged,
    @Nullable String ended,
    String database) {
  static final int EVENTS_OF_A_KIND = 25;

  record Chamber(
      String chamber,
      String state,
      double temperatureC,
      double setpointC,
      double ageS,
      boolean stale) {}

  /** With a cell named, the events are those of that cell and of the bench. */
  static Overview of(
      StudyReader study,
      AlarmLog log,
      String database,
      boolean running,
      @Nullable String eventsOf,
      Instant now) {
    List<Entry.RunStarted> runs = study.runs();
    Map<String, Entry.CellStatus> statuses = new HashMap<>();
    study.cellStatuses().forEach(status -> statuses.put(status.cell(), status));
    Map<String, List<StoredCheckup>> checkups =
        study.checkups().stream().collect(Collectors.groupingBy(StoredCheckup::cell));
    String ended = running ? null : whyEnded(List.copyOf(statuses.values()));
    List<Card> cells =
        study.cellDescriptions().stream()
            .map(
                it ->
                    Card.of(
                        study,
                        it,
                        statuses.get(it.cell()),
                        checkups.getOrDefault(it.cell(), List.of()),
                        ended != null,
                        now))
            .toList();
    List<Chamber> chambers =
        study.chamberStatuses().stream().map(it -> chamber(it, ended != null, now)).toList();
    Events events = Events.of(study, log, eventsOf, EVENTS_OF_A_KIND);
    List<AlarmLog.Unacknowledged> unacknowledged = log.unacknowledged();
    List<String> campaigns = runs.stream().map(Entry.RunStarted::campaign).distinct().toList();
    return new Overview(
        campaigns.isEmpty() ? database : String.join(", ", campaigns),
        runs.stream().anyMatch(Entry.RunStarted::simulated),
        running,
        Concern.all(cells, chambers, unacknowledged),
        cells,
        chambers,
        events.events(),
        events.leftOut(),
        unacknowledged,
        ended,
        database);
  }

  private static Chamber chamber(Entry.ChamberStatus status, boolean ended, Instant now) {
    double ageS = Card.ageS(status.at(), now);
    return new Chamber(
        status.chamber(),
        status.state(),
        status.temperatureC(),
        status.setpointC(),
        ageS,
        ended || ageS > Card.STALE_S);
  }

  /** A run ends when no cell is left at work, so their last states are the reason. */
  private static @Nullable String whyEnded(List<Entry.CellStatus> statuses) {
    if (statuses.isEmpty() || statuses.stream().anyMatch(Card::active)) {
      return null;
    }
    Map<String, Long> tally =
        statuses.stream()
            .filter(it -> !it.state().equals("removed"))
            .collect(
                Collectors.groupingBy(
                    Entry.CellStatus::state, TreeMap::new, Collectors.counting()));
    if (tally.containsKey("interrupted")) {
      return "It was interrupted, as by Ctrl-C or a shutdown. Run the campaign again to go on.";
    } else if (tally.keySet().equals(Set.of("finished"))) {
      return "Every cell has finished.";
    }
    return tally.entrySet().stream()
        .map(it -> it.getValue() + " " + it.getKey())
        .collect(Collectors.joining(", ", "No cell was left at work: ", "."));
  }
}
