package org.cellrig.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.model.Circuit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Every later version must pass this on the same file, which version 1.0.0 wrote by running the
 * campaign in its {@code run_files} view. Never make it again.
 */
class FormatOneTest {
  @TempDir Path dir;
  private Path file;

  @BeforeEach
  void unpack() throws Exception {
    file = dir.resolve("format-1.db");
    try (InputStream in = new GZIPInputStream(getClass().getResourceAsStream("format-1.db.gz"))) {
      Files.copy(in, file);
    }
  }

  @Test
  void itCanBeRead() {
    try (StudyReader reader = StudyReader.open(file)) {
      assertThat(reader.samples(1, 40, 1))
          .containsExactly(
              new Sample(7395, 4.200422, 0.759707672, 25.231, 24.991, 2.427285632, 2, false));
      assertThat(reader.recordings().stream().mapToLong(it -> reader.samples(it.id()).size()).sum())
          .isEqualTo(2191);
      assertThat(reader.steps(1).get(2).endReason()).isEqualTo("empty");
      assertThat(reader.findings()).hasSize(4);
      assertThat(reader.latestEstimates("A"))
          .extracting(Entry.Estimated::estimator)
          .containsExactly("joint-ekf");
      assertThat(reader.factsAfter(0, 9999)).hasSize((int) reader.lastFact());
    }
  }

  @Test
  void itCanBeAddedToAndMeasuredAgain() throws Exception {
    Studies.query(file, "DELETE FROM finding");
    try (Study study = Study.open(file);
        StudyReader reader = study.reader()) {
      assertThat(study.measureCheckup("A", 1).capacityAh().orElseThrow())
          .isCloseTo(4.584, within(0.02));
      Sample more = Sample.of(1e6, 3.5, -1);
      study.commit(List.of(new Entry.SampleLogged(1, 474, more)));
      assertThat(reader.samples(1, 474, 9)).containsExactly(more);
    }
  }

  @Test
  void itsModelMeansWhatItMeant() {
    try (StudyReader reader = StudyReader.open(file)) {
      Circuit circuit = new Circuit();
      FittedModel.fromJson(reader.modelFiles(2).get(0).json()).evaluate(0.4, 0.96, 25, circuit);
      assertThat(circuit.ocvV).isCloseTo(3.693277, within(1e-6));
      assertThat(circuit.r0Ohm).isCloseTo(0.026610, within(1e-6));
    }
  }

  @Test
  void aNewStudyHasAllOfItsViewsAndColumns() throws Exception {
    Study.open(dir.resolve("new.db")).close();
    String sql =
        "SELECT v.name, c.cid, c.name FROM sqlite_master v, pragma_table_info(v.name) c WHERE v.type = 'view'";
    assertThat(Studies.query(dir.resolve("new.db"), sql))
        .contains(List.of("samples", 4, "voltage_v"))
        .containsAll(Studies.query(file, sql));
  }

  private static final String VIEWS = "SELECT name FROM sqlite_master WHERE type = 'view'";

  @Test
  void readingLeavesItAsItWasAndShowsThePresentViews() throws Exception {
    byte[] before = Files.readAllBytes(file);
    try (StudyReader reader = StudyReader.open(file)) {
      assertThat(reader.notes()).isEmpty();
      assertThat(reader.cellDescriptions()).extracting(Entry.CellDescribed::cell).contains("A");
      assertThat(reader.checkupAges().get(1).days()).isPositive();
      assertThat(reader.checkupAges().get(1).throughputAh()).isNaN();
    }
    assertThat(Files.readAllBytes(file)).isEqualTo(before);
    assertThat(dir.toFile().list()).containsExactly("format-1.db");
  }

  @Test
  void writingKeepsACopyFirstAndEveryOldRow() throws Exception {
    Path original = Files.copy(file, dir.resolve("original.db"));
    Study.open(file).close();
    Path copy = dir.resolve("format-1.db.format-1.bak");
    assertThat(Studies.query(copy, "PRAGMA user_version")).containsExactly(List.of(1));
    assertThat(Studies.query(file, "PRAGMA user_version")).containsExactly(List.of(2));
    for (List<Object> view : Studies.query(original, VIEWS)) {
      Object columns =
          Studies.query(
                  original,
                  "SELECT group_concat(name) FROM pragma_table_info('" + view.get(0) + "')")
              .get(0)
              .get(0);
      String all = "SELECT " + columns + " FROM " + view.get(0);
      assertThat(Studies.query(file, all)).isEqualTo(Studies.query(original, all));
      assertThat(Studies.query(copy, all)).isEqualTo(Studies.query(original, all));
    }
    String ofSteps =
        "SELECT total(abs(charge_ah)) FROM steps WHERE cell = 'A' AND recording <"
            + " (SELECT min(recording) FROM recordings WHERE cell = 'A' AND checkup = 1)";
    double steppedAh = (Double) Studies.query(original, ofSteps).get(0).get(0);
    try (StudyReader reader = StudyReader.open(file)) {
      assertThat(reader.checkupAges().get(1).throughputAh())
          .isPositive()
          .isCloseTo(steppedAh, within(0.002 * steppedAh));
    }
  }

  @Test
  void aMigrationThatBreaksOffLeavesFormatOne() throws Exception {
    Studies.query(file, "CREATE TABLE exclusion (in_the_way)");
    List<List<Object>> schema = Studies.query(file, "SELECT sql FROM sqlite_master");
    assertThatThrownBy(() -> Study.open(file)).isInstanceOf(StoreException.class);
    assertThat(Studies.query(file, "SELECT sql FROM sqlite_master")).isEqualTo(schema);
    assertThat(Studies.query(file, "PRAGMA user_version")).containsExactly(List.of(1));
    Studies.query(file, "DROP TABLE exclusion");
    Files.writeString(dir.resolve("format-1.db.format-1-2.bak.partial"), "left by a kill");
    Study.open(file).close();
    assertThat(dir.toFile().list())
        .containsExactlyInAnyOrder(
            "format-1.db", "format-1.db.format-1.bak", "format-1.db.format-1-2.bak");
  }

  @Test
  void aReaderFollowsAnOldWriterAndThenTheMigration() throws Exception {
    try (StudyReader reader = StudyReader.open(file)) {
      Studies.query(file, "INSERT INTO cell (name) VALUES ('added')");
      assertThat(reader.cellDescriptions()).extracting(Entry.CellDescribed::cell).contains("added");
      Entry.Note note = new Entry.Note(Instant.EPOCH, "A", "swollen", "ada");
      try (Study study = Study.open(file)) {
        study.commit(List.of(note));
      }
      assertThat(reader.notes()).containsExactly(note);
    }
  }

  @Test
  void anAbsurdNumberInItsModelIsRefusedByName() {
    try (StudyReader reader = StudyReader.open(file)) {
      String json =
          reader.modelFiles(2).get(0).json().replaceFirst("(\"1\" ?: ?\\[ ?)[^,]+", "$11e300");
      assertThatThrownBy(() -> FittedModel.fromJson(json))
          .hasMessageContainingAll("circuit.ocv_v.1.0", "1.0E300");
    }
  }
}
