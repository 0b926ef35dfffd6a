package org.cellrig.app.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.cellrig.app.Cli;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.StudyReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ImportCommandTest {
  @TempDir Path folder;

  /** A discharge at 1 A from 4.1 to 3 V, with a row a second. */
  private Path discharge(String name, int rows) throws IOException {
    StringBuilder text = new StringBuilder("time_s,voltage_v,current_a\n");
    for (int k = 0; k < rows; k++) {
      text.append(k).append(',').append(4100 - 1100L * k / rows).append("e-3,-1\n");
    }
    return Files.writeString(folder.resolve(name), text);
  }

  private Path db() {
    return folder.resolve("lab.db");
  }

  private List<StoredRecording> recordings() {
    try (StudyReader study = StudyReader.open(db())) {
      return study.recordings();
    }
  }

  private List<String> names() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(file -> file.getFileName().toString()).toList();
    }
  }

  @Test
  void inspectReportsEachFileThatItCanRead() throws IOException {
    Path bad = Files.writeString(folder.resolve("bad.csv"), "a,b\n1,2\n");
    Cli cli = Cli.run("inspect", "--json", bad, discharge("a.csv", 3601));
    assertThat(cli.exitCode()).isEqualTo(2);
    assertThat(cli.err()).contains("bad.csv, line 1", "--column time=");
    JsonNode file = cli.json().get(0);
    assertThat(file.fieldNames())
        .toIterable()
        .contains(
            "file",
            "format",
            "rows",
            "duration_s",
            "v_min",
            "v_max",
            "i_min_a",
            "i_max_a",
            "charge_ah",
            "warnings");
    assertThat(file.get("discharge_ah").asDouble()).isCloseTo(1, within(1e-9));
  }

  @Test
  void aFoldersManifestIsNotTakenForACyclerFile() throws IOException {
    discharge("a.csv", 100);
    Path manifest =
        Files.writeString(folder.resolve("manifest.csv"), "file,cell,checkup\na.csv,A,0\n");
    Cli inspected = Cli.run("inspect", "--json", folder);
    assertThat(inspected.exitCode()).isZero();
    assertThat(inspected.json()).hasSize(1);

    Cli imported = Cli.run("import", folder, "--cell", "B", "--db", db());
    assertThat(imported.exitCode()).isEqualTo(2);
    assertThat(imported.err()).contains("--manifest " + manifest);
    assertThat(db()).doesNotExist();
  }

  @Test
  void aManifestFillsTheCheckups() {
    Cli cli =
        Cli.run(
            "import",
            "--json",
            "--manifest",
            Cli.shared("data/tub-iocv/manifest.csv"),
            "--db",
            db());
    assertThat(cli.json().at("/checkups/0/capacity_ah").asDouble()).isCloseTo(4.7392, within(0.02));
    assertThat(recordings())
        .hasSize(4)
        .allMatch(it -> it.source().warnings().get(0).contains("time repeats"));
  }

  @Test
  void theSameSamplesUnderAnotherNameAddNothing() throws IOException {
    Path file = discharge("a.csv", 100);
    assertThat(Cli.run("import", file, "--cell", "A", "--db", db()).out())
        .contains("checkup 0 of A");
    Path packed = folder.resolve("renamed.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(packed))) {
      out.write(Files.readString(file).replace(',', ';').getBytes(StandardCharsets.UTF_16));
    }
    assertThat(Cli.run("import", packed, file, "--cell", "A", "--db", db()).out())
        .contains("there already", "Added 0 files");
    assertThat(Cli.run("import", discharge("b.csv", 90), "--cell", "A", "--db", db()).out())
        .contains("checkup 1 of A");
    assertThat(Cli.run("import", file, "--cell", "B", "--aging", "--db", db()).err())
        .contains("another cell has the same samples");
    assertThat(recordings())
        .extracting(it -> it.cell() + it.checkup())
        .containsExactly("A0", "A1", "Bnull");
  }

  @Test
  void aLaterExportOfARunningTestReplacesTheEarlier() throws IOException {
    Path later = discharge("later.csv", 100);
    Path earlier =
        Files.write(folder.resolve("earlier.csv"), Files.readAllLines(later).subList(0, 61));
    Cli.run("import", earlier, "--cell", "A", "--checkup", 3, "--db", db());
    assertThat(Cli.run("import", later, "--cell", "A", "--db", db()).err()).contains("replaces");
    assertThat(recordings())
        .extracting(it -> it.checkup() + ":" + it.samples())
        .containsExactly("3:100");
  }

  @Test
  void aFailedImportChangesNothing() throws IOException {
    Path good = discharge("a.csv", 1000);
    Path bad = Files.writeString(folder.resolve("bad.csv"), "nothing");
    assertThat(Cli.run("import", good, bad, "--cell", "A", "--db", db()).exitCode()).isEqualTo(2);
    assertThat(names()).containsOnly("a.csv", "bad.csv");
    Cli.run("import", discharge("b.csv", 90), "--cell", "B", "--db", db());
    byte[] before = Files.readAllBytes(db());
    assertThat(Cli.run("import", good, bad, "--cell", "A", "--db", db()).exitCode()).isEqualTo(2);
    assertThat(Files.readAllBytes(db())).isEqualTo(before);
  }

  @Test
  void aKilledImportChangesNothing() throws IOException, InterruptedException {
    Cli.run("import", discharge("b.csv", 90), "--cell", "B", "--db", db());
    List<StoredRecording> before = recordings();
    Path big = discharge("big.csv", 2_000_000);
    Process process =
        Cli.process(folder.resolve("log"), "import", big, "--cell", "A", "--db", db()).start();
    try {
      Path log = folder.resolve("lab.db-wal");
      while (log.toFile().length() < 500_000) {
        assertThat(process.waitFor(5, TimeUnit.MILLISECONDS)).as("ended early").isFalse();
      }
    } finally {
      process.destroyForcibly().waitFor();
    }
    assertThat(recordings()).isEqualTo(before);
  }

  @Test
  void aDataFileIsNotTakenForTheDatabase() throws IOException {
    Path file = discharge("a.csv", 100);
    String before = Files.readString(file);
    assertThat(Cli.run("import", file, "--cell", "A", "--db", file).exitCode()).isEqualTo(2);
    assertThat(file).hasContent(before);
  }
}
