package org.cellrig.app.dashboard;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.cellrig.store.Entry;
import org.cellrig.store.Numbered;
import org.cellrig.store.StudyReader;
import org.jspecify.annotations.Nullable;

/**
 * A study as it is now.
 *
 * @param running whether a run takes commands
 * @param concerns empty if all is well
 * @param events the latest alarms and warnings, newest first
 */
record Overview(
    String title,
    boolean simulated,
    boolean running,
    List<Concern> concerns,
    List<Card> cells,
    List<Chamber> chambers,
    List<Event> events) {
  private static final int EVENTS_OF_A_LEVEL = 25;

  record Chamber(
      String chamber,
      String state,
      double temperatureC,
      double setpointC,
      double ageS,
      boolean stale) {}

  record Event(Instant at, @Nullable String cell, String level, String message) {}

  static Overview of(StudyReader study, String database, boolean running, Instant now) {
    List<Entry.RunStarted> runs = study.runs();
    Map<String, Entry.CellStatus> statuses = new HashMap<>();
    study.cellStatuses().forEach(status -> statuses.put(status.cell(), status));
    List<Card> cells =
        study.cells().stream().map(it -> Card.of(study, it, statuses.get(it.cell()), now)).toList();
    List<Chamber> chambers = study.chamberStatuses().stream().map(it -> chamber(it, now)).toList();
    List<Event> events = events(study);
    List<String> campaigns = runs.stream().map(Entry.RunStarted::campaign).distinct().toList();
    return new Overview(
        campaigns.isEmpty() ? database : String.join(", ", campaigns),
        runs.stream().anyMatch(Entry.RunStarted::simulated),
        running,
        Concern.all(cells, chambers, events, now),
        cells,
        chambers,
        events);
  }

  private static Chamber chamber(Entry.ChamberStatus status, Instant now) {
    double ageS = Card.ageS(status.at(), now);
    return new Chamber(
        status.chamber(),
        status.state(),
        status.temperatureC(),
        status.setpointC(),
        ageS,
        ageS > Card.STALE_S);
  }

  /** Alarms are fetched apart, so that a flood of warnings cannot hide one. */
  private static List<Event> events(StudyReader study) {
    return Stream.of(Entry.Level.ALARM, Entry.Level.WARNING)
        .flatMap(level -> study.latestEvents(level, EVENTS_OF_A_LEVEL).stream())
        .distinct()
        .sorted((a, b) -> Long.compare(b.number(), a.number()))
        .map(Numbered::value)
        .map(
            it ->
                new Event(
                    it.at(), it.cell(), it.level().name().toLowerCase(Locale.ROOT), it.message()))
        .toList();
  }
}
