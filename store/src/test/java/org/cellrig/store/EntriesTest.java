package org.cellrig.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.cellrig.estimation.Estimate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EntriesTest {
  private static final Instant AT = Instant.parse("2026-03-01T12:00:00Z");

  @TempDir Path dir;

  private static Entry.CellStatus status(double timeS, String state) {
    return new Entry.CellStatus(
        "A",
        AT,
        timeS,
        "ch1",
        null,
        state,
        "",
        "aging",
        "Rest",
        3,
        1,
        3.7,
        0,
        Double.NaN,
        0.5,
        1,
        60,
        Double.NaN);
  }

  @Test
  void factsComeBackInOrderAndFillTheViews() throws Exception {
    List<Entry> facts =
        List.of(
            new Entry.RunStarted(AT, AT, "aging", "b1", true, "1.0", Map.of("lab.yaml", "x: 1")),
            new Entry.CellAdded("A", 2, 4.2, 3),
            new Entry.RecordingStarted(5, "A", "hppc", 0, Double.NaN, 90.5),
            new Entry.StepStarted(5, 1, 2, "Rest for 1 hour", 0, 0),
            new Entry.Gap(5, 10, 20, "link lost"),
            new Entry.Takeover(5, 0, 1, 2.05),
            new Entry.StepEnded(5, 1, 3600, 0, "time"),
            new Entry.RecordingAssigned(5, 0),
            new Entry.RecordingEnded(5, "gap"),
            new Entry.CheckupEnded("A", 0, 2, 3690.5),
            new Entry.Refitted(0, 1, AT, 3690.5, 6, 0.002, 0.003, Double.NaN, "first", null),
            new Entry.Refitted(1, null, AT, 9000, 12, 0.2, 0.3, 0.003, "worse", null),
            new Entry.Event(AT, null, Entry.Level.ALARM, "too hot"),
            new Entry.Event(AT, "A", Entry.Level.INFO, "cooled"));
    Path file = dir.resolve("lab.db");
    try (Study study = Study.open(file);
        StudyReader reader = study.reader()) {
      study.commit(facts);
      study.commit(List.of(new Entry.CellAdded("A", 9, 9, 9)));
      assertThat(reader.factsAfter(0, 99)).extracting(Numbered::value).isEqualTo(facts);
      assertThat(reader.lastFact()).isEqualTo(facts.size());
      assertThat(study.lastRun()).contains((Entry.RunStarted) facts.get(0));
      assertThat(study.lastRecordingId()).isEqualTo(5);
      assertThat(reader.eventsAfter(0, Entry.Level.WARNING, 9)).hasSize(1);
      assertThat(reader.latestEvents(Entry.Level.INFO, 1).get(0).number()).isEqualTo(2);
    }
    assertThat(Studies.query(file, "SELECT cell, cycle, end_s, charge_ah, end_reason FROM steps"))
        .containsExactly(List.of("A", 2, 3600.0, 0.0, "time"));
    assertThat(Studies.query(file, "SELECT version, fitted_at, checkups, ocv_rmse_v FROM models"))
        .containsExactly(List.of(1, "2026-03-01T12:00:00.000Z", 6, 0.002));
    assertThat(Studies.query(file, "SELECT started_at, spoiled FROM recordings"))
        .containsExactly(List.of("2026-03-01T12:01:30.500Z", "gap"));
    assertThat(Studies.query(file, "SELECT level FROM events WHERE cell IS NULL"))
        .containsExactly(List.of("alarm"));
  }

  @Test
  void statusesAndStatesAreReplacedWhileChangesOfStateAreKept() {
    try (Study study = Study.open(dir.resolve("lab.db"));
        StudyReader reader = study.reader()) {
      Entry.ChamberStatus chamber = new Entry.ChamberStatus("oven", AT, "ready", 25.1, 25);
      study.commit(List.of(status(1, "running"), status(2, "running"), status(3, "tripped")));
      study.commit(
          List.of(chamber, new Entry.StateSaved("k", "1"), new Entry.StateSaved("k", "2")));
      assertThat(reader.cellStatuses()).containsExactly(status(3, "tripped"));
      assertThat(reader.chamberStatuses()).containsExactly(chamber);
      assertThat(study.savedStates()).isEqualTo(Map.of("k", "2"));
      assertThat(reader.stateChangesAfter(0))
          .extracting(Numbered::value)
          .containsExactly(new StateChange("A", 1, "running"), new StateChange("A", 3, "tripped"));
    }
  }

  @Test
  void estimatesComeBackExactly() {
    List<Entry> rows =
        List.of(
            new Entry.Estimated(1, 0, 0, "relax", 1, Estimate.decline("no rest"), Double.NaN),
            new Entry.Estimated(1, 9, 9, "ekf", 1, Estimate.ofSoc(1.0 / 3, 0.01), 0),
            new Entry.Estimated(1, 9, 9, "ukf", 1, Estimate.of(0.3, 0.02, 0.9, 0.03), 0));
    try (Study study = Study.open(dir.resolve("lab.db"));
        StudyReader reader = study.reader()) {
      study.commit(Studies.started(1, "A", null, 0));
      study.commit(rows);
      assertThat(reader.estimates(1, 0, 10)).isEqualTo(rows);
      assertThat(reader.latestEstimates("A")).isEqualTo(rows.subList(1, 3));
      assertThat(reader.estimators("A")).containsExactly("ekf", "relax", "ukf");
    }
  }
}
