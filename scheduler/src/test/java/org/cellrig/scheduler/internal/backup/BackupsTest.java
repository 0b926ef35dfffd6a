package org.cellrig.scheduler.internal.backup;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.cellrig.estimation.Sample;
import org.cellrig.labconfig.Backup;
import org.cellrig.store.Entry;
import org.cellrig.store.Study;
import org.cellrig.store.StudyReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BackupsTest {
  @TempDir Path dir;
  private Instant now = Instant.parse("2026-03-01T12:00:00Z");

  private Backups hourly(Study study, Path folder) {
    return new Backups(study, new Backup(folder, 3600, 3), () -> now);
  }

  private static List<Path> files(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    }
  }

  @Test
  void backupsComeWhenDueHoldWhatWasCommittedAndSpareOtherFiles() throws IOException {
    Path folder = Files.createDirectory(dir.resolve("backups"));
    Path foreign = Files.writeString(folder.resolve("a-lab.db"), "someone else's");
    try (Study study = Study.open(dir.resolve("lab.db"))) {
      study.commit(
          List.of(
              new Entry.CellAdded("A", 2, 4.2, 3),
              new Entry.RecordingStarted(1, "A", "aging", null, 25, 0)));
      for (int half = 0; half <= 9; half++) {
        study.commit(List.of(new Entry.SampleLogged(1, half, Sample.of(half, 3.6, 1))));
        // Each pass is a new run's, which must find out from the folder what is due.
        hourly(study, folder).pass(false);
        now = now.plusSeconds(1800);
      }
    }
    List<Path> kept = files(folder);
    assertThat(kept).hasSize(4).startsWith(foreign);
    assertThat(kept.get(3).toString()).endsWith("2026-03-01T160000Z.db");
    try (StudyReader restored = StudyReader.open(kept.get(3))) {
      assertThat(restored.samples(1).size()).isEqualTo(9);
    }
  }

  @Test
  void aLostDriveIsOneAlarmAndBackupsGoOnWhenItIsBack() throws IOException {
    Path folder = dir.resolve("usb/backups");
    try (Study study = Study.open(dir.resolve("lab.db"));
        StudyReader reader = study.reader()) {
      Backups backups = hourly(study, folder);
      for (int k = 0; k < 3; k++) {
        backups.pass(false);
        now = now.plusSeconds(600);
      }
      assertThat(reader.latestEvents(Entry.Level.ALARM, 9))
          .singleElement()
          .satisfies(it -> assertThat(it.value().message()).contains("backups", "drive"));
      Files.createDirectory(dir.resolve("usb"));
      backups.pass(false);
      assertThat(files(folder)).hasSize(1);
      backups.pass(true);
      assertThat(files(folder)).hasSize(2);
    }
  }

  @Test
  void aCopyThatLacksSamplesIsNotKeptAndThinsNothing() throws Exception {
    Path folder = dir.resolve("backups");
    try (Study study = Study.open(dir.resolve("lab.db"));
        StudyReader reader = study.reader()) {
      study.commit(
          List.of(
              new Entry.RecordingStarted(1, "A", "aging", null, 25, 0),
              new Entry.SampleLogged(1, 0, Sample.of(0, 3.6, 1))));
      Backups backups = new Backups(study, new Backup(folder, 3600, 1), () -> now);
      backups.pass(false);
      List<Path> good = files(folder);
      try (var other = DriverManager.getConnection("jdbc:sqlite:" + study.file())) {
        other.createStatement().execute("DELETE FROM sample");
      }
      backups.pass(true);
      assertThat(files(folder)).isEqualTo(good).hasSize(1);
      assertThat(reader.latestEvents(Entry.Level.ALARM, 1).get(0).value().message())
          .contains("lacks");
    }
  }
}
