package org.cellrig.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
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
}
