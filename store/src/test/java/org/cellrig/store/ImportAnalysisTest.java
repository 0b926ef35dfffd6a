package org.cellrig.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.store.files.CyclerFile;
import org.cellrig.store.files.Manifest;
import org.cellrig.store.files.ReadOptions;
import org.cellrig.store.internal.checkups.CheckupAnalysis;
import org.cellrig.store.internal.imports.ImportAnalysis;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ImportAnalysisTest {
  @Test
  void aLongFileGivesTheFindingsThatTheStudyWould(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("long.csv");
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("time_ms,voltage_uv,current_a\n");
      for (int k = 0; k <= 1_000_100; k++) {
        out.write(7 * k + "," + (4_100_000 - k) + ".4," + (k < 9000 ? "0\n" : "-1\n"));
      }
    }
    Manifest.Item item = new Manifest.Item(file, "A", 0, 25);
    Path database = folder.resolve("lab.db");
    new Import(ReadOptions.DETECT, done -> {}).into(database, List.of(item));
    try (StudyReader study = StudyReader.open(database);
        CyclerFile read = CyclerFile.read(file, ReadOptions.DETECT)) {
      CheckupAnalysis early =
          ImportAnalysis.start(1, "long.csv", item, read).orElseThrow().result().orElseThrow();
      assertThat(early.basis()).isEqualTo(CheckupAnalysis.of(study.connection(), "A", 0).basis());
      assertThat(early.json())
          .isEqualTo(Findings.of(CheckupAnalysis.load(study.connection(), "A", 0)).toJson());
    }
  }
}
