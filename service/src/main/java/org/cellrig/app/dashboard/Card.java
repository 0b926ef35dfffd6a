package org.cellrig.app.dashboard;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.cellrig.estimation.Estimate;
import org.cellrig.store.Entry;
import org.cellrig.store.StoredCheckup;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.StudyReader;
import org.jspecify.annotations.Nullable;

/**
 * A cell at a glance. Unknown numbers are NaN.
 *
 * @param status null for a cell that was only imported
 * @param ageS of the status
 * @param stale whether the cell should be reporting, and is not
 * @param capacityAh at its last measured checkup, as is {@code soh}
 */
record Card(
    String cell,
    Entry.@Nullable CellStatus status,
    double ageS,
    boolean stale,
    int checkups,
    double nominalCapacityAh,
    double capacityAh,
    double soh,
    List<Comparison> estimates) {
  /** A run reads every driven cell and chamber several times within this. */
  static final double STALE_S = 30;

  /** A followed channel is read once a sample period, which may be as long as this. */
  private static final double FOLLOWED_PERIOD_S = 60;

  private static final Set<String> SILENT = Set.of("finished", "stopped", "tripped", "interrupted");

  /** Twice the longest time between stored estimates. */
  private static final double LAGGING_S = 1800;

  /** The count itself is off by about this much, as capacity fades between checkups. */
  private static final double COUNT_ERROR = 0.03;

  /**
   * An estimator's last answer beside Coulomb counting at the same sample.
   *
   * @param stale whether the cell has gone on for long since
   * @param agrees null if there is nothing current to compare
   */
  record Comparison(
      String estimator,
      double soc,
      double socSigma,
      double soh,
      double sohSigma,
      double coulombSoc,
      @Nullable String declined,
      boolean stale,
      @Nullable Boolean agrees) {
    static Comparison of(Entry.Estimated row, boolean stale) {
      Estimate.Value soc = row.estimate().soc();
      Estimate.Value soh = row.estimate().soh();
      Boolean agrees = null;
      if (soc != null && !stale && Double.isFinite(row.coulombSoc())) {
        agrees = Math.abs(soc.mean() - row.coulombSoc()) <= Math.max(2 * soc.sigma(), COUNT_ERROR);
      }
      return new Comparison(
          row.estimator(),
          soc == null ? Double.NaN : soc.mean(),
          soc == null ? Double.NaN : soc.sigma(),
          soh == null ? Double.NaN : soh.mean(),
          soh == null ? Double.NaN : soh.sigma(),
          row.coulombSoc(),
          row.estimate().declined(),
          stale,
          agrees);
    }
  }

  static Card of(
      StudyReader study, Entry.CellAdded added, Entry.@Nullable CellStatus status, Instant now) {
    String cell = added.cell();
    List<StoredCheckup> checkups = study.checkups(cell);
    StoredCheckup last =
        checkups.stream().filter(it -> it.capacityAh() > 0).reduce((a, b) -> b).orElse(null);
    double ageS = status == null ? Double.NaN : ageS(status.at(), now);
    boolean active = active(status);
    boolean followed = status != null && status.state().equals("following");
    double benchTimeS = status != null && active ? status.benchTimeS() : Double.NaN;
    return new Card(
        cell,
        status,
        ageS,
        active && ageS > STALE_S + (followed ? FOLLOWED_PERIOD_S : 0),
        checkups.size(),
        added.nominalCapacityAh(),
        last == null ? Double.NaN : last.capacityAh(),
        last == null ? Double.NaN : last.soh(),
        study.latestEstimates(cell).stream()
            .map(row -> Comparison.of(row, benchTimeS - benchTimeS(study, row) > LAGGING_S))
            .toList());
  }

  /** Whether a cell with this status goes on reporting. */
  static boolean active(Entry.@Nullable CellStatus status) {
    return status != null && !SILENT.contains(status.state());
  }

  static double ageS(Instant at, Instant now) {
    return Duration.between(at, now).toMillis() / 1000.0;
  }

  private static double benchTimeS(StudyReader study, Entry.Estimated row) {
    return row.timeS()
        + study.recording(row.recording()).map(StoredRecording::benchTimeS).orElse(Double.NaN);
  }
}
