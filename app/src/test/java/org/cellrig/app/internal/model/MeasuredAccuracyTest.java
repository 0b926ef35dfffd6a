package org.cellrig.app.internal.model;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.cellrig.app.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code bayes} promises on public measurements. */
class MeasuredAccuracyTest {
  @TempDir Path dir;

  @ParameterizedTest
  @CsvSource({"rwth-ur18650e, 3, 0.015", "calce-cs2, 4, 0.02", "arts-30q, 3, 0.015"})
  void agedCellsLeftOutOneAtATime(String set, int cells, double socRmse) {
    Path db = dir.resolve("lab.db");
    Cli.run("import", "--manifest", Cli.shared("data/" + set + "/manifest.csv"), "--db", db);
    JsonNode json = Cli.run("validate", "--db", db, "--estimator", "bayes", "--json").json();
    assertThat(json.get("summary")).hasSize(1);
    assertThat(json.get("folds")).hasSize(cells);
    JsonNode bayes = json.get("summary").get(0);
    assertThat(bayes.get("cases").asInt()).isGreaterThan(100);
    assertThat(bayes.get("declined").asInt()).isZero();
    assertThat(bayes.get("soh_rmse").asDouble()).isBetween(0.001, 0.02);
    assertThat(bayes.get("soc_rmse").asDouble()).isBetween(0.001, socRmse);
    assertThat(bayes.get("soh_coverage").asDouble()).isGreaterThanOrEqualTo(0.9);
    assertThat(bayes.get("soh_rms_sigma").asDouble()).isBetween(0.001, 0.035);
  }

  @Test
  void driveCyclesWithAModelFromPulsesAndASlowTest() throws IOException {
    // With all its files the checkup is analysed from thinned samples, which must cut no case
    // short.
    JsonNode outcomes = scoreUnseen("panasonic-18650pf", "c20_ocv|hppc", "degC");
    assertThat(drives(outcomes, "")).hasSize(18);
    assertThat(drives(outcomes, "25degC"))
        .allSatisfy(drive -> assertThat(drive.at("/on/soc").asDouble()).isLessThan(0.15));
    assertThat(drives(outcomes, "25degC"))
        .hasSize(3)
        .allSatisfy(drive -> assertThat(drive.at("/soc/rmse").asDouble()).isBetween(1e-4, 0.01));
    assertThat(drives(outcomes, "0degC"))
        .hasSize(4)
        .allSatisfy(drive -> assertThat(drive.at("/soc/rmse").asDouble()).isBetween(1e-4, 0.03));
  }

  @ParameterizedTest
  @ValueSource(strings = {"_ocv_", "^(?!25degC_dynamic)"})
  void aFlatCurveGetsAnHonestInterval(String fitted) throws IOException {
    JsonNode drive = drives(scoreUnseen("a123-lfp", fitted, "^25degC"), "25degC").get(0);
    assertThat(drive.at("/soc/coverage").asDouble()).isGreaterThanOrEqualTo(0.9);
    assertThat(drive.at("/estimate/soc/sigma").asDouble()).isBetween(0.001, 0.05);
  }

  @Test
  void aSlowTestInADirectionWithoutRestsSetsThatBranch() throws IOException {
    JsonNode outcomes = scoreUnseen("a123-lfp", "^(?!25degC_ocv_)", "^25degC_ocv_");
    assertThat(outcomes)
        .isNotEmpty()
        .allSatisfy(window -> assertThat(window.at("/soc/rmse").asDouble()).isLessThan(0.05));
  }

  /** Fits on the files that match one pattern, and scores on the others that match another. */
  private JsonNode scoreUnseen(String set, String fitted, String scored) throws IOException {
    Path db = dir.resolve("lab.db");
    Path model = dir.resolve("model.json");
    Cli.run("import", "--manifest", manifest(set, fitted), "--db", db);
    Cli.run("fit", "--db", db, "--out", model);
    Cli.run("import", "--manifest", manifest(set, scored), "--db", db);
    return Cli.run("validate", "--db", db, "--model", model, "--estimator", "bayes", "--json")
        .json()
        .get("outcomes");
  }

  private Path manifest(String set, String names) throws IOException {
    Path folder = Cli.shared("data/" + set).toAbsolutePath();
    List<String> lines = Files.readAllLines(folder.resolve("manifest.csv"));
    Stream<String> chosen =
        lines.stream()
            .skip(1)
            .filter(line -> Pattern.compile(names).matcher(line.split(",", 2)[0]).find())
            .map(line -> folder + "/" + line);
    return Files.write(
        dir.resolve("manifest.csv"), Stream.concat(Stream.of(lines.get(0)), chosen).toList());
  }

  private static List<JsonNode> drives(JsonNode outcomes, String prefix) {
    return StreamSupport.stream(outcomes.spliterator(), false)
        .filter(outcome -> outcome.at("/on/kind").asText().equals("drive"))
        .filter(outcome -> outcome.at("/on/recording").asText().startsWith(prefix))
        .toList();
  }
}
