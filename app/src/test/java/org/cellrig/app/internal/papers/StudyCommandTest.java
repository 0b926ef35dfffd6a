package org.cellrig.app.internal.papers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import org.cellrig.app.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StudyCommandTest {
  private static final String SURFACE = "soh,a0,a1,a2\n0.8,3.3,0.72,0.18\n1.0,3.3,0.7,0.2\n";

  @TempDir private Path folder;

  /**
   * Against an independent implementation's 1,000 trials, for EKF 1+2+3, EKF 2+3 and UKF 2+3. These
   * 150 trials scatter by about 5 %, hence the margin.
   */
  @Test
  void ablationReproducesTheTables() {
    Path ocv = Cli.shared("data/icr18650-22f/ocv-coefficients.csv");
    Path udds = Cli.shared("data/icr18650-22f/udds-current.csv");
    double[][] expected = {
      {0.141, 0.484, 0.148, 0.646, 0.139, 0.502}, {0.100, 0.584, 0.110, 0.788, 0.098, 0.519}
    };
    for (int p = 0; p < 2; p++) {
      JsonNode rows =
          json("ablation", "--ocv", ocv, "--profile", p == 0 ? "cc" : udds, "--trials", 150);

      assertThat(rows.findValuesAsText("improvements"))
          .containsExactly("1+2+3", "2+3", "3", "", "2+3", "2", "3", "");
      List<JsonNode> chosen = List.of(rows.get(0), rows.get(1), rows.get(4));
      for (int k = 0; k < 6; k++) {
        double rmse = chosen.get(k / 2).get(k % 2 == 0 ? "soc_rmse" : "soh_rmse").asDouble();
        assertThat(100 * rmse).isCloseTo(expected[p][k], withinPercentage(15));
      }
      assertThat(rows.get(0).get("soh_coverage").asDouble()).isGreaterThan(0.85);
      assertThat(rows.get(5).get("soh_coverage").asDouble()).isLessThan(0.15);
    }
  }

  @Test
  void theSeedAloneDecidesTheNumbers() throws Exception {
    Path ocv = write("ocv.csv", SURFACE);
    List<JsonNode> results = new ArrayList<>();
    for (int threads : new int[] {1, 3}) {
      ForkJoinPool pool = new ForkJoinPool(threads);
      results.add(pool.submit(() -> json("ablation", "--ocv", ocv, "--trials", 5)).get());
      pool.shutdown();
    }

    assertThat(results.get(0)).isEqualTo(results.get(1));
    assertThat(json("ablation", "--ocv", ocv, "--trials", 5, "--seed", 2))
        .isNotEqualTo(results.get(0));
  }

  @Test
  void theEkfBeatsCountingOnBothDischarges() throws IOException {
    JsonNode rows = json("ekf-vs-coulomb", "--ocv", write("ocv.csv", SURFACE), "--trials", 20);

    for (int counting : new int[] {0, 2}) {
      assertThat(rows.get(counting + 1).get("soc_rmse").asDouble())
          .isLessThan(0.7 * rows.get(counting).get("soc_rmse").asDouble());
    }
  }

  /**
   * Table 1 ends in zeros: on a first-order cell, with every simplification, the method is exact.
   */
  @Test
  void relaxErrorsVanishWithTheirSources() {
    Path ocv = Cli.shared("data/icr18650-22f/ocv-coefficients.csv");
    JsonNode rows = json("relax-errors", "--ocv", ocv, "--trials", 10);

    for (JsonNode row : rows) {
      String scenario = row.get("rc_pairs") + " " + row.get("scenario").asText();
      if (scenario.equals("1 Fixed OCV curve") || scenario.equals("1 Known SOC")) {
        assertThat(row.get("soh_rmse").asDouble()).isLessThan(0.0005);
      } else if (scenario.equals("1 Default") && row.get("rate_c").asDouble() == 1) {
        assertThat(row.get("soh_rmse").asDouble()).isGreaterThan(0.02);
      }
    }
    assertThat(rows).hasSize(48);
  }

  /**
   * On the M50's curves the iteration is far off at 50 to 65 % SOC, where the paper would use it.
   */
  @Test
  void convergenceNeedsNoArguments() {
    JsonNode points = json("convergence").get("points");

    assertThat(points.get(59).get("soc").asDouble()).isEqualTo(0.6);
    assertThat(points.get(59).get("soh_rmse").asDouble()).isGreaterThan(0.05);
    assertThat(points.findValuesAsText("usable")).contains("true");
  }

  @Test
  void relaxDrAnswersOnTheSimulatedCellsTestsUpToHalfC() {
    int checked = 0;
    for (JsonNode row : json("relax-vs-ukf")) {
      double rateC = row.get("rate_c").asDouble(Double.NaN);
      if (row.get("estimator").asText().equals("relax-dr")
          && rateC <= 0.5
          && row.get("temperature_c").isNull()) {
        assertThat(row.get("declined").asInt()).isLessThanOrEqualTo(row.get("cases").asInt() / 10);
        assertThat(row.get("soh_rmse").asDouble()).isLessThan(0.04);
        checked++;
      }
    }
    assertThat(checked).isEqualTo(2);
  }

  @Test
  void readsTablesAsASpreadsheetSavesThem() throws IOException {
    Path german = folder.resolve("german.csv");
    String text = "Cell 7\r\n" + SURFACE.replace(',', ';').replace('.', ',') + ";;;\n";
    Files.writeString(german, text, StandardCharsets.UTF_16);

    assertThat(json("convergence", "--ocv", german))
        .isEqualTo(json("convergence", "--ocv", write("ocv.csv", SURFACE)));
  }

  @Test
  void wrongInputNamesThePlaceAndTheCause() throws IOException {
    Path ocv = write("ocv.csv", SURFACE);
    Path typo = write("typo.csv", SURFACE.replace("0.7,", "O.7,"));
    Path percent = write("percent.csv", SURFACE.replace("0.8,", "80,"));
    Path milliamps = write("ma.csv", "time_s,Current / mA\n0,-1\n1,-1\n");
    Path charging = write("up.csv", "time_s,current_a\n0,2\n600,2\n");

    assertRefused("typo.csv:3: column 3 holds 'O.7'", "convergence", "--ocv", typo);
    assertRefused("'#N/A'", "convergence", "--ocv", write("na.csv", SURFACE + "#N/A,3,1,0\n"));
    assertRefused("percent.csv: SOH must be a fraction", "convergence", "--ocv", percent);
    assertRefused("ma.csv: no header such as", "ablation", "--ocv", ocv, "--profile", milliamps);
    assertRefused("past full", "ablation", "--ocv", ocv, "--profile", charging);
    assertRefused("trials must number", "ablation", "--ocv", ocv, "--trials", 0);
    assertRefused("not both", "convergence", "--ocv", ocv, "--model", ocv);
    assertRefused("ablation", "ablatoin");
    assertThat(Cli.run("study").err()).contains("relax-vs-ukf");
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private static void assertRefused(String message, Object... args) {
    Cli result = study(args);
    assertThat(result.err()).contains(message);
    assertThat(result.exitCode()).isEqualTo(2);
  }

  private static JsonNode json(Object... args) {
    Cli result = study(args);
    assertThat(result.exitCode()).as(result.err()).isZero();
    return result.json();
  }

  private static Cli study(Object... args) {
    List<Object> words = new ArrayList<>(List.of("study"));
    words.addAll(List.of(args));
    words.add("--json");
    return Cli.run(words.toArray());
  }
}
