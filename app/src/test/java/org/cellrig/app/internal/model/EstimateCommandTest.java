package org.cellrig.app.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.cellrig.app.Cli;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The estimate and validate commands, on files of a made-up 2 Ah cell. */
class EstimateCommandTest {
  @TempDir static Path dir;
  private static Path db;
  private static Path model;
  private static Path window;

  /** Moves between the given SOCs at this current, with a row every 10 s. */
  private static Path write(String name, double soh, double amperes, double... socs)
      throws IOException {
    List<String> rows = new ArrayList<>(List.of("Test Time / s,Voltage / V,Current / A"));
    double soc = socs[0];
    for (int leg = 1; leg < socs.length; leg++) {
      double currentA = Math.copySign(amperes, socs[leg] - soc);
      for (; (socs[leg] - soc) * currentA > 0; soc += currentA * 10 / 3600 / (2 * soh)) {
        double ocvV = 3.45 + 0.75 * soc - 0.45 * Math.exp(-18 * soc);
        rows.add(10 * rows.size() + "," + (ocvV + 0.03 * currentA) + "," + currentA);
      }
    }
    return Files.write(dir.resolve(name), rows);
  }

  @BeforeAll
  static void fit() throws IOException {
    db = dir.resolve("lab.db");
    model = dir.resolve("model.json");
    for (String cell : List.of("A", "B")) {
      for (int checkup = 0; checkup < 3; checkup++) {
        double soh = 1 - checkup * (cell.equals("A") ? 0.09 : 0.08);
        Path cycle = write(cell + checkup + ".csv", soh, cell.equals("A") ? 0.25 : 0.26, 1, 0, 1);
        Cli.run("import", cycle, "--cell", cell, "--checkup", checkup, "--db", db);
      }
    }
    assertThat(Cli.run("fit", "--db", db, "--out", model).exitCode()).isZero();
    window = write("window.csv", 0.9, 0.25, 0.9, 0.35);
  }

  @Test
  void answersAtTheLastSampleAndTracesEveryOne() throws IOException {
    Path traces = dir.resolve("traces");
    Cli run = Cli.run("estimate", window, window, "--model", model, "--trace", traces, "--json");
    JsonNode answer = run.json().get(0);
    assertThat(answer.get("file").asText()).isEqualTo(window.toString());
    assertThat(answer.get("soc").asDouble()).isCloseTo(0.35, within(0.01));
    assertThat(answer.get("soh").asDouble()).isCloseTo(0.9, within(0.015));
    List<String> trace = Files.readAllLines(traces.resolve("window.csv"));
    assertThat(trace).hasSameSizeAs(Files.readAllLines(window));
    assertThat(trace.get(0)).isEqualTo("time_s,soc,soc_sigma,soh,soh_sigma");
    assertThat(Double.parseDouble(trace.get(trace.size() - 1).split(",", -1)[4]))
        .isCloseTo(answer.get("soh_sigma").asDouble(), within(1e-6));
    assertThat(traces.resolve("window-2.csv"))
        .hasSameTextualContentAs(traces.resolve("window.csv"));
  }

  @Test
  void sohIsRelativeToTheCapacityGiven() {
    Cli run = Cli.run("estimate", window, "--model", model, "--capacity", "2200mAh", "--json");
    assertThat(run.json().get(0).get("soh").asDouble()).isCloseTo(1.8 / 2.2, within(0.02));
  }

  @Test
  void takesAGuessAndLeavesUnknownsNull() {
    Cli run =
        Cli.run(
            "estimate",
            window,
            "--model",
            model,
            "--estimator",
            "coulomb",
            "--soc",
            "80%+-1%",
            "--json");
    assertThat(run.json().get(0).get("soc").asDouble()).isCloseTo(0.8 - 0.495, within(0.005));
    assertThat(run.json().get(0).get("soh").isNull()).isTrue();
  }

  @Test
  void warnsOutsideTheFittedRange() throws IOException {
    Cli run = Cli.run("estimate", write("fast.csv", 1, 4, 0.9, 0.5), "--model", model);
    assertThat(run.err()).contains("fast.csv: the current reaches -4.00 A, outside");
    assertThat(Cli.run("estimate", window, "--model", model).err()).doesNotContain("outside");
  }

  @Test
  void aTraceNeverReplacesAnInput() throws IOException {
    String before = Files.readString(window);
    Cli run = Cli.run("estimate", window, "--model", model, "--trace", dir);
    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(window).hasContent(before);
  }

  @ParameterizedTest
  @CsvSource({
    "--capacity, 0, is not a capacity",
    "--soc, 80, is not a share",
    "--estimator, kalman, Choose from bayes",
    "--option, gain=2, bayes has no option"
  })
  void namesAWrongFlag(String flag, String value, String message) {
    Cli run = Cli.run("estimate", window, "--model", model, flag, value);
    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err()).contains(message);
  }

  @Test
  void namesAFileThatIsNoModel() {
    Cli run = Cli.run("estimate", window, "--model", db);
    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err()).contains("lab.db");
  }

  @Test
  void validateScoresEveryEstimatorOnEveryCell() {
    Cli run = Cli.run("validate", "--db", db, "--json");
    assertThat(run.err()).contains("Leave-one-cell-out", "| bayes ", "relax most often declined");
    List<String> names = run.json().get("summary").findValuesAsText("estimator");
    assertThat(names).contains("bayes", "coulomb", "joint-ekf").doesNotHaveDuplicates();
    assertThat(run.json().get("folds")).hasSize(2 * names.size());
    assertThat(run.json().get("folds").get(0).fieldNames())
        .toIterable()
        .contains(
            "cell", "cases", "declined", "soc_rmse", "soh_rmse", "soc_coverage", "soh_coverage");
  }
}
