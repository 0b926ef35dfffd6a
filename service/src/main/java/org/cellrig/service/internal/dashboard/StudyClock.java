package org.cellrig.service.internal.dashboard;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.cellrig.store.Entry;
import org.cellrig.store.StudyReader;
import org.cellrig.store.internal.alarms.LoggedEvent;
import org.jspecify.annotations.Nullable;

/**
 * Puts the stamps of events and notes on the time axis of a study's cells.
 *
 * @param began the stamp of bench time zero; null if no campaign has run
 * @param simulated whether the bench's clock may run faster than the wall's
 */
record StudyClock(@Nullable Instant began, boolean simulated, double benchTimeS) {
  /** An event may be stored a little ahead of the samples around it. */
  private static final double SLACK_S = 3600;

  /** The clock of the bench that a cell is on. A collected study has one for each bench. */
  static StudyClock of(StudyReader study, @Nullable String cell) {
    return of(study.runs(), !study.origins().isEmpty(), study.benchTimeS(), cell);
  }

  static StudyClock of(
      List<Entry.RunStarted> runs, boolean collected, double benchTimeS, @Nullable String cell) {
    return runs.stream()
        .filter(run -> !collected || cell == null || cell.startsWith(run.bench() + "/"))
        .reduce((a, b) -> b)
        .map(run -> new StudyClock(run.began(), run.simulated(), benchTimeS))
        .orElse(new StudyClock(null, false, benchTimeS));
  }

  /** The bench time of a stamp, or NaN if it lies outside the study. */
  double timeS(Instant at) {
    double timeS = began == null ? Double.NaN : Duration.between(began, at).toMillis() / 1000.0;
    return timeS >= 0 && timeS <= benchTimeS + SLACK_S ? timeS : Double.NaN;
  }

  /** What is not stamped by a cell bears wall time, which lags behind a virtual clock. */
  double timeS(LoggedEvent event) {
    return simulated && event.backdated() ? Double.NaN : timeS(event.at());
  }
}
