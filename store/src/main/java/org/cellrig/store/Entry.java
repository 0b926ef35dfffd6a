package org.cellrig.store;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.Sample;
import org.jspecify.annotations.Nullable;

/**
 * One fact for the database. A list of them commits as a whole, in order. Bench time is seconds
 * since the campaign began, on the virtual clock if the bench has one.
 */
public sealed interface Entry {
  /**
   * A start or a resumption of a campaign, with the text of its files.
   *
   * @param began the wall time of bench time zero
   */
  record RunStarted(
      Instant at,
      Instant began,
      String campaign,
      String bench,
      boolean simulated,
      String programVersion,
      Map<String, String> sources)
      implements Entry {}

  /** A cell of a campaign. Saying it again changes nothing. */
  record CellAdded(String cell, double nominalCapacityAh, double fullV, double emptyV)
      implements Entry {}

  /**
   * All that is said of a cell now. It adds the cell, or replaces what was said before, ratings and
   * properties included. Saying the same again changes nothing.
   *
   * @param cellType the name of its type; cells of different types are never fitted together
   */
  record CellDescribed(
      String cell,
      @Nullable String group,
      @Nullable String cellType,
      double nominalCapacityAh,
      double fullV,
      double emptyV,
      Map<String, String> properties)
      implements Entry {}

  /** A dated lab note; the cell is null for the study as a whole. */
  record Note(Instant at, @Nullable String cell, String text, String user) implements Entry {}

  /** A change that someone made to a campaign or a study, in words. */
  record Change(Instant at, @Nullable String cell, String text, String user) implements Entry {}

  /**
   * A new recording. Its samples' times count from its start.
   *
   * @param recording an id above {@link Study#lastRecordingId()}
   * @param checkup the checkup that it is part of, or null for aging
   * @param temperatureC the chamber's set-point, or NaN
   */
  record RecordingStarted(
      long recording,
      String cell,
      String name,
      @Nullable Integer checkup,
      double temperatureC,
      double benchTimeS)
      implements Entry {}

  /** Makes a followed channel's recording part of a checkup, once its signal shows that it is. */
  record RecordingAssigned(long recording, int checkup) implements Entry {}

  /**
   * The end of a recording.
   *
   * @param spoiled why it is to be kept out of fits, if it is
   */
  record RecordingEnded(long recording, @Nullable String spoiled) implements Entry {}

  /** A logged sample; {@code seq} starts at 0 and rises by one. */
  record SampleLogged(long recording, long seq, Sample sample) implements Entry {}

  /** The start of a step, whose first sample is {@code firstSeq}. */
  record StepStarted(
      long recording, int step, int cycle, String instruction, double startS, long firstSeq)
      implements Entry {}

  /** The end of a step, with the net charge that it moved. */
  record StepEnded(long recording, int step, double endS, double chargeAh, String endReason)
      implements Entry {}

  /** A stretch of a recording that nobody observed. */
  record Gap(long recording, double startS, double endS, String cause) implements Entry {}

  /** Says that all of a checkup's recordings have ended. */
  record CheckupEnded(String cell, int checkup, int cycle, double benchTimeS) implements Entry {}

  /** A line of the study's log; the cell is null for the bench as a whole. */
  record Event(Instant at, @Nullable String cell, Level level, String message) implements Entry {}

  /** How much an event matters. */
  enum Level {
    INFO,
    WARNING,
    ALARM
  }

  /** What its owner needs to go on after a restart. It replaces the last one with that key. */
  record StateSaved(String key, String state) implements Entry {}

  /**
   * A cell as it is now, replacing its last status. Unknown numbers are NaN.
   *
   * @param at real wall time, even on a virtual clock, so that a stale status shows
   * @param state one of running, waiting, holding, paused, tripped, stopped, interrupted, finished,
   *     following
   * @param detail why it is in that state; empty when running
   * @param activity such as "checkup 2: hppc" or "aging"
   * @param soc by Coulomb counting from the last full or empty
   * @param soh at the last checkup
   * @param nextCheckupS bench seconds until the next checkup
   * @param timeLeftS bench seconds until the cell's end, as projected so far
   */
  record CellStatus(
      String cell,
      Instant at,
      double benchTimeS,
      String channel,
      @Nullable String chamber,
      String state,
      String detail,
      String activity,
      String instruction,
      int cycle,
      int checkups,
      double voltageV,
      double currentA,
      double temperatureC,
      double soc,
      double soh,
      double nextCheckupS,
      double timeLeftS)
      implements Entry {}

  /**
   * A chamber as it is now, replacing its last status.
   *
   * @param state one of ready, settling, out-of-band, unreachable, alarm
   */
  record ChamberStatus(
      String chamber, Instant at, String state, double temperatureC, double setpointC)
      implements Entry {}

  /**
   * A refit after a round of checkups.
   *
   * @param version null if the fit failed or was kept out
   * @param benchTimeS when the round closed
   * @param checkups how many it was fitted on
   * @param errorV its OCV error on the checkups of the cells that it estimates
   * @param previousErrorV that of the version before on the same checkups, or NaN
   * @param bench in a collected study, the bench that fitted it
   * @param cellType the name of the type whose cells it was fitted on; null in a study of format 1
   */
  record Refitted(
      int round,
      @Nullable Integer version,
      Instant fittedAt,
      double benchTimeS,
      int checkups,
      double ocvRmseV,
      double errorV,
      double previousErrorV,
      String note,
      @Nullable String bench,
      @Nullable String cellType)
      implements Entry {
    /** A refit that names no cell type. */
    public Refitted(
        int round,
        @Nullable Integer version,
        Instant fittedAt,
        double benchTimeS,
        int checkups,
        double ocvRmseV,
        double errorV,
        double previousErrorV,
        String note,
        @Nullable String bench) {
      this(
          round,
          version,
          fittedAt,
          benchTimeS,
          checkups,
          ocvRmseV,
          errorV,
          previousErrorV,
          note,
          bench,
          null);
    }
  }

  /**
   * One of a version's models.
   *
   * @param cells those that it estimates
   * @param heldOut whether it was fitted without them
   */
  record ModelFile(int version, int fold, List<String> cells, boolean heldOut, String json)
      implements Entry {}

  /** Live estimators started at this sample, with this model and capacity. */
  record Takeover(long recording, long seq, int modelVersion, double newCapacityAh)
      implements Entry {}

  /** What a live estimator knew at a takeover. One that has no such entry started cold. */
  record FirstGuess(
      long recording,
      long seq,
      String estimator,
      Estimate.@Nullable Value soc,
      Estimate.@Nullable Value soh)
      implements Entry {}

  /** A cell's newest Coulomb count, or NaN. It is read in place of the SOC of its status. */
  record Counted(String cell, double soc) implements Entry {}

  /**
   * A live estimator's answer after a sample.
   *
   * @param coulombSoc by counting from the last full or empty, or NaN before the first
   */
  record Estimated(
      long recording,
      long seq,
      double timeS,
      String estimator,
      int modelVersion,
      Estimate estimate,
      double coulombSoc)
      implements Entry {}

  /** Says which recording of which bench's study a collected recording is. */
  record Origin(long recording, String bench, String study, long benchRecording) implements Entry {}
}
