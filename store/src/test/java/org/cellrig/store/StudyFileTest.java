package org.cellrig.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellrig.estimation.Sample;
import org.cellrig.store.internal.entries.Transaction;
import org.cellrig.store.internal.sqlite.Database;
import org.cellrig.store.internal.sqlite.WriteAheadLog;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StudyFileTest {
  @TempDir Path dir;

  private Path study(String name) {
    Path file = dir.resolve(name);
    try (Study study = Study.open(file)) {
      study.commit(Studies.started(1, "A", 0, 0));
    }
    return file;
  }

  private List<Path> files() throws IOException {
    try (Stream<Path> files = Files.list(dir)) {
      return files.toList();
    }
  }

  private void assertRefusedUntouched(Path file, String why) throws IOException {
    byte[] before = Files.readAllBytes(file);
    for (Runnable opening :
        List.<Runnable>of(() -> Study.open(file), () -> StudyReader.open(file))) {
      assertThatThrownBy(opening::run)
          .isInstanceOfSatisfying(StoreException.class, e -> assertThat(e.wrongInput()).isTrue())
          .hasMessageContainingAll(file.toString(), why);
    }
    assertThat(Files.readAllBytes(file)).isEqualTo(before);
    assertThat(files()).containsExactly(file);
  }

  @Test
  void aStudyIsOneWalFileOfFormatTwoWhateverItsName() throws Exception {
    Path file = study("my lab #1 100%25.db");
    try (StudyReader reader = StudyReader.open(file)) {
      assertThat(reader.cells()).hasSize(1);
    }
    assertThat(files()).containsExactly(file);
    assertThat(Studies.query(file, "SELECT * FROM pragma_user_version, pragma_journal_mode"))
        .containsExactly(List.of(2, "wal"));
  }

  @Test
  void aNewerFormatIsRefused() throws Exception {
    Path file = study("lab.db");
    Studies.query(file, "PRAGMA user_version = 3");
    assertRefusedUntouched(file, "newer cellrig");
  }

  @Test
  void anotherProgramsDatabaseIsRefused() throws Exception {
    Studies.query(dir.resolve("other.db"), "CREATE TABLE samples (x)");
    assertRefusedUntouched(dir.resolve("other.db"), "another program");
  }

  @Test
  void textIsRefused() throws Exception {
    assertRefusedUntouched(
        Files.writeString(dir.resolve("a.csv"), "t,v\n0,3\n".repeat(50)), "not an SQLite");
  }

  @Test
  void aFileCutShortIsRefused() throws Exception {
    Path file = study("lab.db");
    Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 20_000));
    assertRefusedUntouched(file, "damaged");
  }

  @Test
  void readingCreatesNothing() throws Exception {
    assertThatThrownBy(() -> StudyReader.open(dir.resolve("no.db")))
        .hasMessageContaining("no such");
    assertThatThrownBy(() -> Study.open(dir.resolve("no/lab.db"))).hasMessageContaining("folder");
    assertThat(files()).isEmpty();
  }

  @Test
  void aReadOnlyFileCanBeRead() throws Exception {
    Path file = study("lab.db");
    assertThat(file.toFile().setReadOnly()).isTrue();
    try (StudyReader reader = StudyReader.open(file)) {
      assertThat(reader.recordings()).hasSize(1);
    }
    assertThat(files()).containsExactly(file);
    assertThat(file.toFile().setWritable(true)).isTrue();
  }

  /** Commits a sample at a time, and prints its seq once it is committed. */
  static final class OtherProcess {
    public static void main(String[] args) {
      Study study = Study.open(Path.of(args[0]), Study.Sync.RELAXED);
      for (int seq = 0; !System.out.checkError(); seq++) {
        study.commit(List.of(new Entry.SampleLogged(1, seq, Sample.of(seq, 3, 1))));
        System.out.println(seq);
      }
    }
  }

  @Test
  void aSecondWriterIsRefusedUntilTheFirstIsKilledAndNoCommitIsLost() throws Exception {
    Path file = study("lab.db");
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classes = System.getProperty("java.class.path");
    Process other =
        new ProcessBuilder(java, "-cp", classes, OtherProcess.class.getName(), file.toString())
            .start();
    try (BufferedReader committed = other.inputReader()) {
      assertThat(committed.lines().skip(300).findFirst()).contains("300");
      assertThatThrownBy(() -> Study.open(file)).hasMessageContaining("another cellrig");
      try (StudyReader reader = StudyReader.open(file)) {
        assertThat(reader.samples(1).size()).isGreaterThan(300);
      }
    } finally {
      other.destroyForcibly().waitFor();
    }
    try (Study study = Study.open(file);
        StudyReader reader = study.reader()) {
      assertThatThrownBy(() -> Study.open(file)).hasMessageContaining("another cellrig");
      assertThat(reader.samples(1).size()).isGreaterThan(300);
    }
    assertThat(Studies.query(file, "PRAGMA integrity_check")).containsExactly(List.of("ok"));
  }

  @Test
  void aFullDiskIsNamedAndTheSameWritesSucceedOnceThereIsRoom() {
    Path file = study("lab.db");
    try (Database db = new Database(file, "mode=rw")) {
      Supplier<Long> work =
          () -> {
            Transaction writes = new Transaction(db);
            db.overlapping(
                () ->
                    IntStream.range(0, 50_000).forEach(k -> writes.append(1, Sample.of(k, 3, 1))));
            writes.flush();
            return db.number("SELECT count(*) FROM samples");
          };
      db.number("PRAGMA max_page_count = " + (db.number("PRAGMA page_count") + 3));
      assertThatThrownBy(() -> db.transaction("BEGIN", work)).hasMessageContaining("disk is full");
      db.number("PRAGMA max_page_count = 99999");
      assertThat(db.transaction("BEGIN", work)).isEqualTo(50_000);
    }
  }

  @Test
  void theLogShrinksOnceAReaderThatHeldItHasGone() throws Exception {
    Path file = study("lab.db");
    Path log = dir.resolve("lab.db-wal");
    try (Study study = Study.open(file, Study.Sync.RELAXED)) {
      try (Connection person = DriverManager.getConnection("jdbc:sqlite:" + file)) {
        person.createStatement().executeQuery("SELECT * FROM cells").next();
        for (int k = 0; k < 9; k++) {
          study.commit(List.of(new Entry.StateSaved("big", ("" + k).repeat(4 << 20))));
        }
        assertThat(Files.size(log)).isGreaterThan(WriteAheadLog.LIMIT_BYTES);
      }
      study.commit(List.of(new Entry.StateSaved("small", "1")));
      study.commit(List.of(new Entry.StateSaved("small", "2")));
      assertThat(Files.size(log)).isLessThanOrEqualTo(WriteAheadLog.LIMIT_BYTES);
    }
  }
}
