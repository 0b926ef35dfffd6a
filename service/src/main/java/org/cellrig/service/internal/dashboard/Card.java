package org.cellrig.service.internal.dashboard;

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
 * A cell at a glance.
 *
 * @param status null for a cell that was only imported
 * @param ageS of the status
 * @param stale whether the cell should be reporting, and is not
 * @param capacityAh at its last measured checkup, as is {@code soh}
 * @param live whether the status's readings are of this moment
 * @param readingAgeS of those readings, which a status may repeat long after they were taken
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
    List<Comparison> estimates,
    @Nullable String group,
    boolean live,
    double readingAgeS) {
  /** A run reads every driven cell and chamber several times within this. */
  static final double STALE_S = 30;

  /** A followed channel is read once a sample period, which may be as long as this. */
  private static final double FOLLOWED_PERIOD_S = 60;

  private static final Set<String> SILENT =
      Set.of("finished", "stopped", "tripped", "interrupted", "removed");

  /** The detail of a cell that was paused or resumed while no run was going. */
  private static final String BETWEEN_RUNS = "for the next run";

  /** A held or tripped cell that has given no sample for this long is no longer being read. */
  private static final double HELD_UNREAD_S = 120;

  /** Twice the longest time between stored estimates. */
  private static final double LAGGING_S = 1800;

  /** The count itself is off by about this much, as capacity fades between checkups. */
  private static final double COUNT_ERROR = 0.03;

  /**
   * An estimator's last answer beside Coulomb counting at the same sample.
   *
   * @param stale whether the cell has gone on for long since, or is no longer read
   * @param agrees null if there is nothing current to compare
   * @param behindS the bench time from it to the cell's last reading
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
      @Nullable Boolean agrees,
      double behindS) {
    static Comparison of(Entry.Estimated row, double behindS, boolean live) {
      boolean stale = !live || behindS > LAGGING_S;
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
          agrees,
          behindS);
    }
  }

  static Card of(
      StudyReader study,
      Entry.CellDescribed described,
      Entry.@Nullable CellStatus status,
      List<StoredCheckup> checkups,
      boolean runEnded,
      Instant now) {
    StoredCheckup last =
        checkups.stream().filter(it -> it.capacityAh() > 0).reduce((a, b) -> b).orElse(null);
    double ageS = status == null ? Double.NaN : ageS(status.at(), now);
    String state = status == null ? "" : status.state();
    boolean fresh = ageS <= STALE_S + (state.equals("following") ? FOLLOWED_PERIOD_S : 0);
    double unreadS =
        status == null ? Double.NaN : status.benchTimeS() - study.lastSampleS(described.cell());
    boolean read = status != null && isRead(status, unreadS);
    boolean live = read && fresh && !runEnded;
    double lagS = read || !(unreadS > 0) ? 0 : unreadS;
    List<Entry.Estimated> estimates = study.latestEstimates(described.cell());
    double behindS =
        status == null || estimates.isEmpty()
            ? Double.NaN
            : Math.max(0, status.benchTimeS() - lagS - benchTimeS(study, estimates.get(0)));
    return new Card(
        described.cell(),
        status,
        ageS,
        active(status) && !fresh,
        checkups.size(),
        described.nominalCapacityAh(),
        last == null ? Double.NaN : last.capacityAh(),
        last == null ? Double.NaN : last.soh(),
        estimates.stream().map(row -> Comparison.of(row, behindS, live)).toList(),
        described.group(),
        live,
        ageS + lagS);
  }

  /**
   * Whether the cell was being read when its status was written. A tripped one is, until it is
   * stopped.
   */
  private static boolean isRead(Entry.CellStatus status, double unreadS) {
    return switch (status.state()) {
      case "holding", "tripped" -> Double.isFinite(status.voltageV()) && !(unreadS > HELD_UNREAD_S);
      case "paused" -> Double.isFinite(status.voltageV()) && active(status);
      default -> active(status);
    };
  }

  /** Whether a cell with this status goes on reporting. */
  static boolean active(Entry.@Nullable CellStatus status) {
    return status != null
        && !SILENT.contains(status.state())
        && !status.detail().equals(BETWEEN_RUNS);
  }

  static double ageS(Instant at, Instant now) {
    return Duration.between(at, now).toMillis() / 1000.0;
  }

  private static double benchTimeS(StudyReader study, Entry.Estimated row) {
    return row.timeS()
        + study.recording(row.recording()).map(StoredRecording::benchTimeS).orElse(Double.NaN);
  }
}
