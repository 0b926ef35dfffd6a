package org.cellrig.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.Estimator;
import org.cellrig.estimation.Estimators;
import org.cellrig.estimation.Start;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.fit.ModelFit;
import org.cellrig.estimation.signal.Checkup;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.estimation.signal.Recording;
import org.cellrig.estimation.signal.Samples;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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
    FittedModel model = fit("panasonic-18650pf", ".*_(c20_ocv|hppc)\\..*");
    for (String cycle : List.of("us06", "la92", "hwfet")) {
      assertThat(drive(model, "panasonic-18650pf", "25degC_" + cycle).rmse()).isLessThan(0.01);
    }
    for (String cycle : List.of("us06", "la92", "hwfet", "udds")) {
      assertThat(drive(model, "panasonic-18650pf", "0degC_" + cycle).rmse()).isLessThan(0.03);
    }
  }

  @Test
  void aFlatCurveGetsAnHonestInterval() throws IOException {
    Drive drive = drive(fit("a123-lfp", ".*_ocv_.*"), "a123-lfp", "25degC_dynamic");
    assertThat(drive.coverage()).isGreaterThanOrEqualTo(0.9);
    assertThat(drive.lastSigma()).isLessThan(0.05);
  }

  private static FittedModel fit(String set, String names) throws IOException {
    try (var files = Files.list(Cli.shared("data/" + set))) {
      List<Recording> recordings =
          files
              .filter(file -> String.valueOf(file.getFileName()).matches(names))
              .sorted()
              .map(MeasuredAccuracyTest::load)
              .toList();
      return ModelFit.fit(List.of(Findings.of(new Checkup("cell", 0, recordings))));
    }
  }

  /** These files' names begin with their temperature, with n for minus. */
  private static Recording load(Path file) {
    String degrees = String.valueOf(file.getFileName()).replaceFirst("degC.*", "");
    return MeasuredFiles.recording(file, Double.parseDouble(degrees.replace('n', '-')));
  }

  private record Drive(double rmse, double coverage, double lastSigma) {}

  /** Starts cold at 85 % SOC, and scores against a plain count of the current from full. */
  private static Drive drive(FittedModel model, String set, String name) {
    Samples samples = load(Cli.shared("data/" + set + "/" + name + ".csv.gz")).samples();
    Estimator bayes = Estimators.create("bayes", model, Start.cold(model.newCapacityAh()));
    double soc = 1;
    double startS = Double.NaN;
    double squares = 0;
    double sigma = Double.NaN;
    int covered = 0;
    int scored = 0;
    for (int k = 1; k < samples.size(); k++) {
      double hours = (samples.timeS(k) - samples.timeS(k - 1)) / 3600;
      soc += samples.currentA(k) * hours / model.newCapacityAh();
      startS = Double.isNaN(startS) && soc < 0.85 ? samples.timeS(k) : startS;
      if (!Double.isNaN(startS)) {
        bayes.accept(samples.get(k));
      }
      if (samples.timeS(k) >= startS + 600) {
        Estimate.Value answer = Objects.requireNonNull(bayes.estimate().soc());
        sigma = answer.sigma();
        squares += Math.pow(answer.mean() - soc, 2);
        covered += Math.abs(answer.mean() - soc) <= 2 * sigma ? 1 : 0;
        scored++;
      }
    }
    return new Drive(Math.sqrt(squares / scored), covered / (double) scored, sigma);
  }
}
