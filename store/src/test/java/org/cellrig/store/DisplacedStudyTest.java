package org.cellrig.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.cellrig.estimation.Sample;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@DisabledOnOs(value = OS.WINDOWS, disabledReason = "Windows lets nobody move an open file")
class DisplacedStudyTest {
  private static final List<Entry> NEXT = Studies.logged(1, 1, List.of(Sample.of(1, 3.6, 1)));

  @TempDir Path dir;
  private Path file;

  private Study running() throws IOException {
    file = Files.createDirectory(dir.resolve("study")).resolve("lab.db");
    Study study = Study.open(file);
    study.commit(Studies.started(1, "A", 0, 0));
    study.commit(Studies.logged(1, 0, List.of(Sample.of(0, 3.5, 1))));
    return study;
  }

  private static void assertDisplaced(Study study, String why) {
    for (Runnable call : List.<Runnable>of(study::requireInPlace, () -> study.commit(NEXT))) {
      assertThatThrownBy(call::run)
          .isInstanceOfSatisfying(
              StoreException.class,
              e -> assertThat(e.kind()).isEqualTo(StoreException.Kind.DISPLACED))
          .hasMessageContainingAll("lab.db", why);
    }
  }

  private static long samples(Path file) {
    try (StudyReader reader = StudyReader.open(file)) {
      return reader.samples(1).size();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"lab.db", "lab.db-wal", "lab.db-shm", "lab.db lab.db-wal lab.db-shm lab.db.lock"})
  void whatWasDeletedIsNoticedAndRescued(String names) throws IOException {
    try (Study study = running()) {
      for (String name : names.split(" ", -1)) {
        Files.delete(file.resolveSibling(name));
      }
      assertDisplaced(study, "deleted");
      study.rescue(dir.resolve("rescued.db"));
    }
    assertThat(samples(dir.resolve("rescued.db"))).isEqualTo(1);
  }

  @Test
  void commitsGoOnOnceARenamedFolderIsBack() throws IOException {
    try (Study study = running()) {
      Files.move(file.getParent(), dir.resolve("other"));
      assertDisplaced(study, "its folder");
      Files.move(dir.resolve("other"), file.getParent());
      study.commit(NEXT);
    }
    assertThat(samples(file)).isEqualTo(2);
  }

  @Test
  void aRenamedDatabaseIsWholeAndNoNewOneIsMadeBesideItsLog() throws IOException {
    Path renamed = renameAndClose(running());
    byte[] log = Files.readAllBytes(file.resolveSibling("lab.db-wal"));
    assertThatThrownBy(() -> Study.open(file)).hasMessageContainingAll("lab.db-wal", "put it back");
    assertThat(file).doesNotExist();
    assertThat(file.resolveSibling("lab.db-wal")).hasBinaryContent(log);
    assertThat(samples(renamed)).isEqualTo(1);
  }

  private Path renameAndClose(Study study) throws IOException {
    try (study) {
      Path renamed = Files.move(file, file.resolveSibling("renamed.db"));
      assertDisplaced(study, "renamed");
      return renamed;
    }
  }

  @Test
  void aDatabaseThatTookItsPlaceDoesNotGetItsLog() throws IOException {
    Path other = dir.resolve("other.db");
    Study.open(other).close();
    try (Study study = running()) {
      Files.move(other, file, StandardCopyOption.REPLACE_EXISTING);
      assertDisplaced(study, "replaced");
    }
    try (StudyReader reader = StudyReader.open(file)) {
      assertThat(reader.cells()).isEmpty();
    }
  }

  @Test
  void anOlderCopyWrittenOverItIsNoticed() throws IOException {
    running().close();
    byte[] older = Files.readAllBytes(file);
    try (Study study = Study.open(file)) {
      study.commit(List.of(new Entry.StateSaved("big", "x".repeat(100_000))));
    }
    try (Study study = Study.open(file)) {
      study.commit(List.of(new Entry.StateSaved("small", "x")));
      Files.write(file, older);
      assertDisplaced(study, "overwritten");
    }
  }

  @Test
  void aDeletedLockIsTakenAgain() throws IOException {
    try (Study study = running()) {
      Files.delete(file.resolveSibling("lab.db.lock"));
      study.commit(NEXT);
      assertThat(file.resolveSibling("lab.db.lock")).exists();
    }
  }
}
