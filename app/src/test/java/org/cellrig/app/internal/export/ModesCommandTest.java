package org.cellrig.app.internal.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cellrig.app.Cli;
import org.cellrig.app.MadeUpStudy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ModesCommandTest {
  private static final List<String> MODES = List.of("lli", "lam_negative", "lam_positive");

  @TempDir Path folder;

  @Test
  void theSimulatedCellsModesAreTheOnesThatWereSet() throws IOException {
    Path data = Cli.shared("data/pybamm-m50");
    List<String> lines = Files.readAllLines(data.resolve("manifest.csv"));
    List<String> header = List.of(lines.get(0).split(",", -1));
    List<String> tests = lines.stream().filter(it -> it.contains(",incremental_ocv,")).toList();
    Path manifest = folder.resolve("manifest.csv");
    Files.write(
        manifest,
        Stream.concat(Stream.of(lines.get(0)), tests.stream().map(it -> data + "/" + it)).toList());
    Path db = folder.resolve("lab.db");
    assertThat(Cli.run("import", "--manifest", manifest, "--db", db).exitCode()).isZero();
    assertThat(Cli.run("modes", "--db", db).err()).contains("remembers no electrode curves");

    Path negative = data.resolve("negative.csv");
    Path positive = data.resolve("positive.csv");
    Cli swapped = Cli.run("modes", "--db", db, "--negative", positive, "--positive", negative);
    assertThat(swapped.exitCode()).isEqualTo(2);
    assertThat(swapped.err()).contains("swapped");

    JsonNode rows =
        Cli.run("modes", "--db", db, "--negative", negative, "--positive", positive, "--json")
            .json();
    assertThat(rows).hasSameSizeAs(tests);
    for (String mode : MODES) {
      double squares = 0;
      for (int k = 0; k < tests.size(); k++) {
        double truth = Double.parseDouble(tests.get(k).split(",", -1)[header.indexOf(mode)]);
        JsonNode row = rows.get(k);
        squares += Math.pow(row.get(mode).asDouble() - truth, 2);
        assertThat(truth)
            .isBetween(row.get(mode + "_low").asDouble(), row.get(mode + "_high").asDouble());
      }
      assertThat(Math.sqrt(squares / 24)).isLessThan(mode.equals("lli") ? 0.005 : 0.01);
    }

    Path csv = folder.resolve("modes.csv");
    JsonNode again = Cli.run("modes", "--db", db, "--cell", "cell1", "--csv", csv, "--json").json();
    assertThat(again.get(4)).as("from the curves that the study remembers").isEqualTo(rows.get(4));
    assertThat(Files.readAllLines(csv))
        .hasSize(6)
        .first()
        .asString()
        .startsWith("cell,checkup,lli,");
  }

  @Test
  void theMeasuredCellIsFittedWithin4MvAndAgreesWithItsAuthors() throws IOException {
    Path data = Cli.shared("data/tum-p45b");
    Path db = folder.resolve("lab.db");
    Cli.run("import", "--manifest", data.resolve("manifest.csv"), "--db", db);
    JsonNode rows =
        Cli.run(
                "modes",
                "--db",
                db,
                "--json",
                "--negative",
                data.resolve("half-cells/P45B_Anode_Lithiation_0C03.csv"),
                "--positive",
                data.resolve("half-cells/P45B_Cathode_Delithiation_0C03.csv"))
            .json();
    assertThat(rows).hasSize(9);
    rows.forEach(row -> assertThat(row.get("rmse_v").asDouble()).isBetween(1e-4, 0.004));
    JsonNode authors =
        new ObjectMapper()
            .readTree(data.resolve("dma_results_P45B_23.json").toFile())
            .get("degradation_modes");
    Map.of("lli", "lli", "lam_negative", "lam_anode", "lam_positive", "lam_cathode")
        .forEach(
            (ours, theirs) ->
                assertThat(rows.get(2).get(ours).asDouble())
                    .isCloseTo(authors.get(theirs).asDouble(), within(0.01)));
  }

  @Test
  void ordinaryCyclesAreDeclinedWithTheReason() {
    Path data = Cli.shared("data/pybamm-m50");
    Path db =
        new MadeUpStudy("study", false)
            .cell("A", "running", 0)
            .checkup("A", 0, 2)
            .writeTo(folder.resolve("lab.db"));
    Cli modes =
        Cli.run(
            "modes",
            "--db",
            db,
            "--negative",
            data.resolve("negative.csv"),
            "--positive",
            data.resolve("positive.csv"));
    assertThat(modes.exitCode()).isEqualTo(2);
    assertThat(modes.err()).contains("A checkup 0: it has no full slow or incremental OCV test");
  }
}
