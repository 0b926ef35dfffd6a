package org.cellrig.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.cellrig.estimation.Sample;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CellRecordTest {
  @TempDir Path dir;

  @Test
  void aCellIsDescribedAgainAndOnlyAChangeIsLogged() throws Exception {
    Path file = dir.resolve("lab.db");
    Entry first = new Entry.CellDescribed("A", "hot", "M50", 5, 4.2, 2.5, Map.of("mass", "68.9 g"));
    Entry.CellDescribed second =
        new Entry.CellDescribed("A", "hot", "M50", 5, 4.1, 2.5, Map.of("serial", "7"));
    try (Study study = Study.open(file);
        StudyReader reader = study.reader()) {
      study.commit(List.of(first));
      long facts = reader.lastFact();
      study.commit(List.of(first));
      assertThat(reader.lastFact()).isEqualTo(facts);
      Entry.Change change = new Entry.Change(Instant.EPOCH, null, "full at 4.1 V", "ada");
      study.commit(List.of(second, change));
      assertThat(reader.factsAfter(facts, 9))
          .extracting(Numbered::value)
          .containsExactly(second, change);
      assertThat(reader.cellDescriptions()).containsExactly(second);
    }
    assertThat(Studies.query(file, "SELECT * FROM cells"))
        .containsExactly(List.of("A", 5.0, 4.1, 2.5, "hot", "M50"));
    assertThat(Studies.query(file, "SELECT * FROM cell_properties"))
        .containsExactly(List.of("A", "serial", "7"));
  }

  @Test
  void throughputCountsBothWaysWithinAStepAndAcrossCommits() {
    try (Study study = Study.open(dir.resolve("lab.db"), Study.Sync.RELAXED);
        StudyReader reader = study.reader()) {
      study.commit(Studies.started(1, "A", 0, 0));
      study.commit(List.of(new Entry.CheckupEnded("A", 0, 0, 43_200)));
      study.commit(Studies.started(2, "A", null, 43_200));
      for (int hour = 0; hour <= 6; hour++) {
        study.commit(
            Studies.logged(2, hour, List.of(Sample.of(3600 * hour, 3.6, hour % 2 == 0 ? 2 : -2))));
      }
      study.commit(Studies.started(3, "A", 1, 100_000));
      study.commit(Studies.logged(3, 0, List.of(Sample.of(0, 4, -1), Sample.of(3600, 3, -1))));
      study.commit(List.of(new Entry.CheckupEnded("A", 1, 3, 216_000)));
      assertThat(reader.checkupAges())
          .containsExactly(new CheckupAge("A", 0, 0, 0, 0), new CheckupAge("A", 1, 2, 12, 3));
    }
  }

  @Test
  void anEntryThatCanNeverBeStoredIsNamed() {
    try (Study study = Study.open(dir.resolve("lab.db"))) {
      study.commit(Studies.started(1, "A", 0, 0));
      for (Entry wrong :
          List.of(
              new Entry.RecordingStarted(1, "A", "twice", 0, 25, 0),
              new Entry.StepEnded(1, 7, 0, 0, "never started"),
              new Entry.SampleLogged(9, 0, Sample.of(0, 3, 0)),
              new Entry.Event(Instant.EPOCH, null, null, "no level"))) {
        assertThatThrownBy(() -> study.commit(List.of(new Entry.StateSaved("a", "1"), wrong)))
            .isInstanceOfSatisfying(
                StoreException.class, e -> assertThat(e.refusedEntry()).containsSame(wrong))
            .hasMessageContaining(wrong.getClass().getSimpleName());
      }
      assertThat(study.savedStates()).isEmpty();
    }
  }
}
