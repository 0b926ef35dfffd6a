package org.cellrig.service.internal.dashboard;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.cellrig.store.Entry;
import org.cellrig.store.StudyReader;
import org.cellrig.store.internal.alarms.AlarmLog;
import org.cellrig.store.internal.alarms.LoggedEvent;
import org.jspecify.annotations.Nullable;

/**
 * The latest alarms and warnings.
 *
 * @param events newest first
 * @param leftOut how many older ones there are
 */
record Events(List<Event> events, long leftOut) {
  /**
   * An alarm or a warning.
   *
   * @param benchTimeS given for a simulated bench, whose stamps need not be wall times
   */
  record Event(
      Instant at,
      @Nullable String cell,
      String level,
      String message,
      long event,
      double benchTimeS,
      LoggedEvent.@Nullable Acknowledgement acknowledged) {}

  /** Those of one cell and of the bench, or all if the cell is null. */
  static Events of(StudyReader study, AlarmLog log, @Nullable String cell, int ofEachKind) {
    List<Entry.RunStarted> runs = study.runs();
    boolean collected = !study.origins().isEmpty();
    double benchTimeS = study.benchTimeS();
    List<Event> events = new ArrayList<>();
    for (LoggedEvent it : log.latest(cell, ofEachKind)) {
      StudyClock clock = StudyClock.of(runs, collected, benchTimeS, it.cell());
      double timeS = clock.simulated() ? clock.timeS(it) : Double.NaN;
      events.add(
          new Event(
              it.at(), it.cell(), it.level(), it.message(), it.event(), timeS, it.acknowledged()));
    }
    return new Events(events, Math.max(0, log.count(cell) - events.size()));
  }
}
