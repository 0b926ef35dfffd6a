package org.cellrig.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.cellrig.estimation.Sample;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckupAnalysisTest {
  @TempDir Path dir;

  /** A charge and a discharge at 1 A. */
  private static void cycle(Study study, int checkup, double capacityAh, String spoiled) {
    long id = study.lastRecordingId() + 1;
    List<Sample> samples = new ArrayList<>();
    for (int k = 0; k <= 1000; k++) {
      double currentA = k <= 500 ? 1 : -1;
      double soc = 1 - Math.abs(k - 500) / 500.0;
      samples.add(Sample.of(k * capacityAh * 7.2, 3 + 1.2 * soc + 0.005 * currentA, currentA));
    }
    study.commit(Studies.started(id, "A", checkup, 1e5 * id));
    study.commit(Studies.logged(id, 0, samples));
    study.commit(
        List.of(new Entry.RecordingEnded(id, spoiled), new Entry.CheckupEnded("A", checkup, 0, 0)));
  }

  @Test
  void aCheckupIsAnalysedOnceAndAgainOnlyWhenItsBasisChanges() throws Exception {
    Path file = dir.resolve("lab.db");
    try (Study study = Study.open(file, Study.Sync.RELAXED);
        StudyReader reader = study.reader()) {
      cycle(study, 0, 2.0, null);
      assertThat(study.measureCheckup("A", 0).capacityAh().orElseThrow())
          .isCloseTo(2, within(0.01));
      cycle(study, 1, 1.0, "a gap");
      assertThat(study.measureCheckup("A", 1).soh()).isEmpty();

      // With the first checkup's samples gone, only the cache can know its capacity.
      Studies.query(file, "DELETE FROM sample WHERE recording = 1");
      cycle(study, 1, 1.8, null);
      assertThat(reader.findings().get(1).traces()).isNotEmpty();
      study.measureCheckups();
      assertThat(reader.checkups().get(1).soh()).isCloseTo(0.9, within(0.005));

      Studies.query(file, "UPDATE finding SET basis = replace(basis, 'analysis ', 'analysis -')");
      assertThat(reader.findings().get(0).traces()).isEmpty();
    }
  }
}
