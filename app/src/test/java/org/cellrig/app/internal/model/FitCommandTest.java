package org.cellrig.app.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.cellrig.app.Cli;
import org.cellrig.estimation.fit.FittedModel;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FitCommandTest {
  @TempDir private static Path folder;
  private static Path db;

  /** A 1C discharge and charge of a cell with 50 mOhm and an OCV from 3 to 4 V. */
  private static void importCycle(Path into, String cell, int checkup, double ah, double depth)
      throws IOException {
    StringBuilder text = new StringBuilder("Test Time / s,Current / A,Voltage / V\n0,0,4\n");
    int steps = (int) Math.round(depth * ah * 1800);
    for (int k = 1; k <= 2 * steps; k++) {
      double currentA = k <= steps ? -1 : 1;
      double soc = 1 - Math.min(k, 2 * steps - k) / (ah * 1800);
      text.append(
          String.format(Locale.ROOT, "%d,%.1f,%.6f\n", 2 * k, currentA, 3 + soc + 0.05 * currentA));
    }
    Path file = Files.writeString(folder.resolve(cell + checkup + ".csv"), text);
    Cli imported = Cli.run("import", file, "--cell", cell, "--checkup", checkup, "--db", into);
    assertThat(imported.exitCode()).as(imported.err()).isZero();
  }

  @BeforeAll
  static void importTwoCells() throws IOException {
    db = folder.resolve("lab.db");
    importCycle(db, "A", 0, 1, 1);
    importCycle(db, "A", 1, 0.9, 1);
    importCycle(db, "B", 0, 1.1, 1);
  }

  @Test
  void printsTablesAndWritesAModel() throws IOException {
    Path out = folder.resolve("new folder").resolve("model.json");
    Cli fit = Cli.run("fit", "--db", db, "--out", out);
    assertThat(fit.exitCode()).as(fit.err()).isZero();
    assertThat(fit.out())
        .containsPattern(
            "\\| A +\\| +1 \\| +0\\.9000 \\| +90\\.0 \\| 1\\.00C discharge .*\\| +50\\.00 \\|")
        .contains("pseudo-OCV");
    assertThat(FittedModel.fromJson(Files.readString(out)).newCapacityAh())
        .isCloseTo(1.05, within(1e-6));
    assertThat(Cli.run("fit", "--db", db, "--out", out).out()).isEqualTo(fit.out());
  }

  @Test
  void leavesOutACellAndReportsAsJson() {
    JsonNode json =
        Cli.run("fit", "--db", db, "--exclude", "B", "--out", folder.resolve("a.json"), "--json")
            .json();
    assertThat(json.get("checkups").findValuesAsText("cell")).containsExactly("A", "A");
    assertThat(json.at("/circuit/4/ocv_v").asDouble()).isCloseTo(3.5, within(1e-3));
    assertThat(json.at("/r0/cubic_ohm")).hasSize(10);
    assertThat(json.at("/ranges/temperature_c/min").isNull()).isTrue();
  }

  @Test
  void refusesAnUnknownCellAndWritingOverTheStudy() throws IOException {
    Path out = folder.resolve("never.json");
    assertRefused(Cli.run("fit", "--db", db, "--exclude", "b", "--out", out), "only of A, B");
    assertRefused(
        Cli.run("fit", "--db", db, "--exclude", "A", "--exclude", "B", "--out", out), "no cell");
    long size = Files.size(db);
    assertRefused(Cli.run("fit", "--db", db, "--out", db), "is not a model");
    assertThat(db).hasSize(size);
    assertThat(out).doesNotExist();
  }

  @Test
  void refusesTooLittleDataNamingTheStudyAndTheCause() throws IOException {
    Path shallow = folder.resolve("shallow.db");
    importCycle(shallow, "C", 0, 1, 0.2);
    assertRefused(
        Cli.run("fit", "--db", shallow, "--out", folder.resolve("c.json")),
        "shallow.db: too little data to fit a model: no checkup of C holds a full charge");
    assertRefused(Cli.run("validate", "--db", shallow), "shallow.db: nothing to score");
  }

  private static void assertRefused(Cli run, String message) {
    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err()).contains(message);
  }
}
