package org.cellrig.app.internal.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.cellrig.app.Cli;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.model.Circuit;
import org.cellrig.estimation.model.Hysteresis;
import org.cellrig.store.files.CyclerFile;
import org.cellrig.store.files.ReadOptions;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the exported models in gcc and in PyBaMM, on a measured drive cycle that was not fitted. */
class ExportsRunTest {
  private static final double START_SOC = 0.99;

  @TempDir static Path folder;
  private static FittedModel model;
  private static List<Sample> drive;

  @BeforeAll
  static void fitAndExport() throws IOException {
    Path data = Cli.shared("data/panasonic-18650pf");
    List<String> manifest = new ArrayList<>(List.of("file,cell,checkup,temperature_degC"));
    for (String name : List.of("25degC_c20_ocv", "25degC_hppc", "0degC_hppc")) {
      manifest.add(data.resolve(name + ".csv.gz") + ",PF,0," + name.replaceFirst("deg.*", ""));
    }
    Path db = folder.resolve("lab.db");
    Path file = folder.resolve("model.json");
    Cli.run("import", "--manifest", Files.write(folder.resolve("m.csv"), manifest), "--db", db);
    Cli.run("fit", "--db", db, "--out", file);
    model = FittedModel.fromJson(Files.readString(file));
    Cli export =
        Cli.run(
            "export",
            "--model",
            file,
            "--c-header",
            folder.resolve("cell.h"),
            "--pybamm",
            folder,
            "--temperature",
            10);
    assertThat(export.exitCode()).as(export.err()).isZero();
    drive = new ArrayList<>();
    try (CyclerFile source =
        CyclerFile.read(data.resolve("25degC_us06.csv.gz"), ReadOptions.DETECT)) {
      source.forEach(drive::add);
    }
  }

  /** The circuit's voltage after each sample, by the Java model. */
  private static double[] ours(
      List<Sample> samples, DoubleUnaryOperator celsius, boolean hysteresis) {
    double[] voltageV = new double[samples.size()];
    Circuit at = new Circuit();
    double soc = START_SOC;
    double branch = 0;
    double fastV = 0;
    double slowV = 0;
    for (int k = 0; k < voltageV.length; k++) {
      double currentA = samples.get(k).currentA();
      double stepS = samples.get(k).timeS() - samples.get(Math.max(0, k - 1)).timeS();
      double moved = currentA * stepS / 3600 / model.newCapacityAh();
      soc += moved;
      branch = hysteresis ? Hysteresis.next(branch, moved) : 0;
      model.evaluate(soc, 1, celsius.applyAsDouble(samples.get(k).temperatureC()), at);
      fastV -= (at.r1Ohm * currentA - fastV) * Math.expm1(-stepS / at.tau1S);
      slowV -= (at.r2Ohm * currentA - slowV) * Math.expm1(-stepS / at.tau2S);
      voltageV[k] =
          at.ocvV
              + branch * at.hysteresisV
              + at.r0Ohm * currentA
              + at.kinetics.voltageV(at.r0Ohm, currentA)
              + fastV
              + slowV;
    }
    return voltageV;
  }

  private static double[] run(String... command) throws IOException, InterruptedException {
    Path out = folder.resolve("out.txt");
    Path err = folder.resolve("err.txt");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder.environment().put("PYBAMM_DISABLE_TELEMETRY", "true");
    Process process;
    try {
      process = builder.start();
    } catch (IOException e) {
      return Assumptions.abort(command[0] + " is not installed");
    }
    int exitCode = process.waitFor();
    assertThat(exitCode).as(Files.readString(err)).isZero();
    return Files.readAllLines(out).stream().mapToDouble(Double::parseDouble).toArray();
  }

  private static double rms(double[] one, double[] other) {
    assertThat(one).hasSameSizeAs(other);
    return Math.sqrt(
        IntStream.range(0, one.length)
            .mapToDouble(k -> Math.pow(one[k] - other[k], 2))
            .average()
            .orElseThrow());
  }

  @Test
  void theHeadersStepFollowsOurCircuitAndTheMeasuredCell() throws Exception {
    Files.write(
        folder.resolve("drive.txt"),
        drive.stream()
            .map(it -> it.timeS() + " " + it.currentA() + " " + it.temperatureC())
            .toList());
    Files.writeString(
        folder.resolve("main.c"),
        """
        #include "cell.h"
        #include <stdio.h>
        #include <stdlib.h>
        int main(int count, char **words) {
          FILE *drive = fopen("drive.txt", "r");
          cellrig_state cell = cellrig_at_rest(atof(words[1]));
          double before = 0, t, amperes, celsius, colder = atof(words[count - 1]);
          while (fscanf(drive, "%lf %lf %lf", &t, &amperes, &celsius) == 3) {
            printf("%.12f\\n", cellrig_step(&cell, amperes, t - before, 1, celsius - colder));
            before = t;
          }
          return 0;
        }
        """);
    String program = folder.resolve("main.exe").toString();
    run("gcc", "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "main.c", "-o", program);
    for (int colderK : new int[] {0, 25}) {
      double[] theirs = run(program, String.valueOf(START_SOC), String.valueOf(colderK));
      assertThat(theirs).containsExactly(ours(drive, it -> it - colderK, true), within(1e-9));
      if (colderK == 0) {
        double missV = rms(theirs, drive.stream().mapToDouble(Sample::voltageV).toArray());
        assertThat(missV).isLessThan(0.05);
      }
    }
  }

  @Test
  @Tag("long")
  void pybammGivesOurVoltageLessItsHysteresis() throws Exception {
    String python = System.getenv("CELLRIG_PYBAMM_PYTHON");
    Assumptions.assumeTrue(python != null, "CELLRIG_PYBAMM_PYTHON names no Python that has PyBaMM");
    // PyBaMM draws lines between a profile's rows, so ours follows those lines in fine steps.
    double[] currentsA = new double[1201];
    drive.stream()
        .filter(it -> it.timeS() < currentsA.length)
        .forEach(it -> currentsA[(int) it.timeS()] = it.currentA());
    Files.write(
        folder.resolve("current.txt"),
        Arrays.stream(currentsA).mapToObj(Double::toString).toList());
    int fine = 100;
    List<Sample> samples = new ArrayList<>();
    for (int k = 0; k <= fine * (currentsA.length - 1); k++) {
      double from = currentsA[k / fine];
      double to = currentsA[Math.min(currentsA.length - 1, k / fine + 1)];
      samples.add(Sample.of((double) k / fine, 0, from + (to - from) * (k % fine) / fine));
    }
    Files.writeString(
        folder.resolve("drive.py"),
        """
        import sys
        import numpy, pybamm, cell
        current = numpy.loadtxt("current.txt")
        time = numpy.arange(len(current), dtype=float)
        values = cell.parameters()
        values["Current function [A]"] = pybamm.Interpolant(time, -current, pybamm.t)
        values["Initial SoC"] = float(sys.argv[1])
        values["Upper voltage cut-off [V]"] = 5
        solver = pybamm.CasadiSolver("fast", rtol=1e-8, atol=1e-8)
        run = pybamm.Simulation(cell.model(), parameter_values=values, solver=solver).solve(time)
        print(*run["Voltage [V]"].entries, sep="\\n")
        """);
    double[] theirs = run(python, "drive.py", String.valueOf(START_SOC));
    double[] all = ours(samples, it -> 10, false);
    double[] expected =
        IntStream.range(0, currentsA.length).mapToDouble(k -> all[k * fine]).toArray();
    assertThat(rms(theirs, expected)).isLessThan(0.0005);
    assertThat(theirs).containsExactly(expected, within(0.002));
  }
}
