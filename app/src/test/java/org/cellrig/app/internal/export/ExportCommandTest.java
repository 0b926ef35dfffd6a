package org.cellrig.app.internal.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.cellrig.app.Cli;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.model.Circuit;
import org.cellrig.store.StudyReader;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExportCommandTest {
  private static final String NAME = "=HYPERLINK(\"x\", \"ä\")";

  @TempDir static Path common;
  @TempDir Path folder;
  private static Path study;
  private static Path modelFile;
  private static FittedModel model;

  /**
   * One cell at two ages and two temperatures, with gaps, so that most terms of a model are used.
   */
  @BeforeAll
  static void importAndFit() throws IOException {
    StringBuilder manifest = new StringBuilder("file,cell,checkup,temperature_degC\n");
    for (String item :
        List.of(
            "25degC_discharge_1c_start,0,25",
            "25degC_c20_ocv,0,25",
            "25degC_hppc,0,25",
            "0degC_hppc,0,0",
            "25degC_discharge_1c_end,1,25")) {
      String[] parts = item.split(",", 2);
      Path file = Cli.shared("data/panasonic-18650pf/" + parts[0] + ".csv.gz").toAbsolutePath();
      manifest
          .append(CSVFormat.DEFAULT.format(file, NAME))
          .append(',')
          .append(parts[1])
          .append('\n');
    }
    study = common.resolve("lab.db");
    modelFile = common.resolve("model.json");
    succeed(
        "import",
        "--manifest",
        Files.writeString(common.resolve("m.csv"), manifest),
        "--db",
        study);
    succeed("fit", "--db", study, "--out", modelFile);
    model = FittedModel.fromJson(Files.readString(modelFile));
  }

  private static void succeed(Object... args) {
    Cli cli = Cli.run(args);
    assertThat(cli.exitCode()).as(cli.err()).isZero();
  }

  private static List<CSVRecord> rows(Path file) throws IOException {
    String text = Files.readString(file).replace("\ufeff", "");
    return CSVParser.parse(text, CSVFormat.DEFAULT.builder().setHeader().get()).getRecords();
  }

  private static double number(CSVRecord row, String column) {
    return Double.parseDouble(row.get(column));
  }

  private void assertRoundTrip(Path original) {
    Path copy = folder.resolve("copy.db");
    succeed("export", "--db", original, "--samples", folder.resolve("bdf"));
    succeed("import", "--manifest", folder.resolve("bdf/manifest.csv"), "--db", copy);
    try (StudyReader before = StudyReader.open(original);
        StudyReader after = StudyReader.open(copy)) {
      assertThat(after.checkups()).isEqualTo(before.checkups()).isNotEmpty();
      for (long id = 1; id <= before.recordings().size(); id++) {
        assertThat(after.samples(id, 0, 1_000_000).equals(before.samples(id, 0, 1_000_000)))
            .isTrue();
        assertThat(after.steps(id))
            .usingRecursiveComparison()
            .withEqualsForType((Double a, Double b) -> Math.abs(a - b) < 1e-6, Double.class)
            .isEqualTo(before.steps(id));
      }
    }
  }

  @Test
  void samplesStepsAndNamesComeBackTheSame() {
    assertRoundTrip(study);
  }

  @Test
  void soDoTheStepsAndCyclesOfACycler() {
    Path original = folder.resolve("lab.db");
    succeed(
        "import",
        Cli.shared("cycler-files/maccor/maccor_one.txt"),
        Cli.shared("cycler-files/arbin/CS2_33_2_2_11.csv"),
        "--cell",
        "'-1",
        "--db",
        original);
    assertRoundTrip(original);
  }

  @Test
  void aCycleCountsItsChargeAndItsHoldAsOne() throws IOException {
    Path original = folder.resolve("lab.db");
    succeed(
        "import",
        Cli.shared("cycler-files/arbin/CS2_33_8_18_10.xlsx"),
        "--cell",
        NAME,
        "--db",
        original);
    succeed("export", "--db", original, "--cycles", folder.resolve("cycles.csv"));
    CSVRecord cycle = rows(folder.resolve("cycles.csv")).get(0);
    assertThat(cycle.get("cell")).isEqualTo("'" + NAME);
    // The cycler's own totals of charge and energy.
    assertThat(number(cycle, "charge_ah")).isCloseTo(1.16075, within(1e-4));
    assertThat(number(cycle, "discharge_ah")).isCloseTo(1.16042, within(1e-4));
    assertThat(number(cycle, "coulombic_efficiency")).isCloseTo(1.16042 / 1.16075, within(1e-4));
    assertThat(number(cycle, "discharge_wh")).isCloseTo(4.3447, within(0.005));
    assertThat(number(cycle, "resistance_ohm")).isBetween(0.05, 0.25);
  }

  @Test
  void aCheckupHasItsCapacityEnergyAndResistance() throws IOException {
    succeed("export", "--db", study, "--checkups", folder.resolve("checkups.csv"));
    CSVRecord first = rows(folder.resolve("checkups.csv")).get(0);
    assertThat(first.get("cell")).isEqualTo("'" + NAME);
    assertThat(number(first, "discharge_ah"))
        .isEqualTo(number(first, "capacity_ah"))
        .isBetween(2.7, 3.0);
    assertThat(number(first, "discharge_wh") / number(first, "discharge_ah")).isBetween(3.45, 3.75);
    assertThat(number(first, "r0_ohm"))
        .isCloseTo(model.summary().checkups().get(0).r0Ohm(), within(1e-9));
  }

  @Test
  void theTablesForPybammAreCompleteAscendingGrids() throws IOException {
    succeed("export", "--model", modelFile, "--pybamm", folder, "--soh", "90%");
    Circuit circuit = new Circuit();
    List<CSVRecord> rows = rows(folder.resolve("R0.csv"));
    List<List<Double>> axes = new ArrayList<>();
    for (String axis : List.of("Temperature [degC]", "Current [A]", "SoC")) {
      axes.add(rows.stream().map(row -> number(row, axis)).distinct().sorted().toList());
    }
    int index = 0;
    for (double celsius : axes.get(0)) {
      for (double currentA : axes.get(1)) {
        for (double soc : axes.get(2)) {
          model.evaluate(soc, 0.9, celsius, circuit);
          assertThat(number(rows.get(index++), "R0 [Ohm]"))
              .isCloseTo(
                  circuit.r0Ohm + circuit.kinetics.voltageV(circuit.r0Ohm, currentA) / currentA,
                  within(1e-8));
        }
      }
    }
    assertThat(rows).hasSize(index);
    for (CSVRecord row : rows(folder.resolve("ocv.csv"))) {
      model.evaluate(number(row, "SoC"), 0.9, Double.NaN, circuit);
      assertThat(number(row, "OCV [V]")).isCloseTo(circuit.ocvV, within(1e-7));
    }
    double capacityAh =
        new Cli(0, Files.readString(folder.resolve("parameters.json")), "")
            .json()
            .get("Cell capacity [A.h]")
            .asDouble();
    assertThat(capacityAh).isEqualTo(0.9 * model.newCapacityAh());
  }

  @Test
  void theHeaderCompilesAndAgreesWithJavaToAMicrovolt() throws IOException, InterruptedException {
    succeed(
        "export", "--model", modelFile, "--c-header", folder.resolve("cell.h"), "--prefix", "pf");
    Files.writeString(
        folder.resolve("main.c"),
        """
        #include "cell.h"
        #include <stdio.h>
        int main(void) {
          double z, h, t;
          while (scanf("%lf %lf %lf", &z, &h, &t) == 3) {
            printf("%.12f,%.12f\\n", pf_ocv_v(z, h, t), pf_r0_ohm(z, h, t));
          }
          return 0;
        }
        """);
    Random random = new Random(6);
    List<double[]> points =
        new ArrayList<>(List.of(new double[] {0, 1, Double.NaN}, new double[] {1, 1, 25}));
    while (points.size() < 2000) {
      points.add(
          new double[] {
            random.nextDouble(-0.1, 1.1), random.nextDouble(0.7, 1.1), random.nextDouble(-20, 45)
          });
    }
    Files.write(
        folder.resolve("in"), points.stream().map(p -> p[0] + " " + p[1] + " " + p[2]).toList());
    String program = folder.resolve("main.exe").toString();
    run("gcc", "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "main.c", "-o", program);
    List<String> answers = run(program);
    assertThat(answers).hasSameSizeAs(points);
    Circuit circuit = new Circuit();
    for (int k = 0; k < points.size(); k++) {
      model.evaluate(points.get(k)[0], points.get(k)[1], points.get(k)[2], circuit);
      String[] answer = answers.get(k).split(",", 2);
      assertThat(Double.parseDouble(answer[0])).isCloseTo(circuit.ocvV, within(1e-9));
      assertThat(Double.parseDouble(answer[1])).isCloseTo(circuit.r0Ohm, within(1e-9));
    }
  }

  private List<String> run(String... command) throws IOException, InterruptedException {
    Path out = folder.resolve("out");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectInput(folder.resolve("in").toFile())
            .redirectOutput(out.toFile());
    Process process;
    try {
      process = builder.start();
    } catch (IOException e) {
      return Assumptions.abort(command[0] + " is not installed");
    }
    int exitCode = process.waitFor();
    assertThat(exitCode).as(Files.readString(out)).isZero();
    return Files.readAllLines(out);
  }

  @Test
  void nothingIsWrittenOverUnaskedAndAnInputNever() throws IOException {
    Path taken = Files.writeString(folder.resolve("taken.csv"), "mine");
    Cli cli =
        Cli.run(
            "export",
            "--model",
            modelFile,
            "--c-header",
            folder.resolve("a.h"),
            "--db",
            study,
            "--cycles",
            taken);
    assertThat(cli.err()).contains("taken.csv", "--force");
    assertThat(folder.toFile().list()).containsExactly("taken.csv");
    assertThat(taken).hasContent("mine");
    for (Map.Entry<String, Path> input :
        Map.of("--cycles", study, "--c-header", modelFile).entrySet()) {
      cli =
          Cli.run(
              "export",
              "--force",
              "--db",
              study,
              "--model",
              modelFile,
              input.getKey(),
              input.getValue());
      assertThat(cli.exitCode()).isEqualTo(2);
      assertThat(cli.err()).contains("is an input");
    }
  }
}
