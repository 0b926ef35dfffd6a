package org.cellrig.app.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import org.cellrig.app.Cli;
import org.cellrig.estimation.fit.FitSummary;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.fit.ModelFit;
import org.cellrig.estimation.fit.OcvSource;
import org.cellrig.estimation.model.Circuit;
import org.cellrig.estimation.model.Hysteresis;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.Checkup;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.estimation.signal.Recording;
import org.cellrig.estimation.signal.Samples;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The fit on public measurements. */
class MeasuredFitTest {
  private static Path manifest(String set) {
    return Cli.shared("data/" + set + "/manifest.csv");
  }

  private static List<Findings> findings(String set) {
    return MeasuredFiles.checkups(set).stream().map(Findings::of).toList();
  }

  private static FittedModel fit(List<Findings> all, Predicate<String> cells) {
    return ModelFit.fit(all.stream().filter(findings -> cells.test(findings.cell())).toList());
  }

  private static double r0Ohm(FittedModel model, double soh, double celsius) {
    Circuit circuit = new Circuit();
    model.evaluate(0.5, soh, celsius, circuit);
    return circuit.r0Ohm;
  }

  @ParameterizedTest
  @ValueSource(strings = {"rwth-ur18650e", "calce-cs2", "arts-30q"})
  void everyCapacityIsWithinTwoPercentOfTheReference(String set) throws IOException {
    Map<String, Double> referenceAh = new HashMap<>();
    for (String line : Files.readAllLines(manifest(set)).stream().skip(1).toList()) {
      String[] fields = line.split(",", -1);
      referenceAh.put(fields[1] + " " + fields[2], Double.valueOf(fields[6]));
    }
    FitSummary summary = ModelFit.fit(findings(set)).summary();
    assertThat(summary.ocvSource()).isEqualTo(OcvSource.PSEUDO);
    assertThat(summary.voltageRmseV()).isLessThan(0.03);
    assertThat(summary.checkups())
        .hasSize(referenceAh.size())
        .allSatisfy(
            it ->
                assertThat(it.capacityAh())
                    .isCloseTo(
                        referenceAh.get(it.cell() + " " + it.checkup()), withinPercentage(2)));
  }

  @Test
  void r0RisesWithAgeOnW8AndIsErraticOnG1() {
    List<Findings> all = findings("stanford-m50t");
    FittedModel w8 = fit(all, "W8"::equals);
    assertThat(DoubleStream.of(1, 0.98, 0.97, 0.96).map(soh -> r0Ohm(w8, soh, 23)).boxed().toList())
        .isSorted()
        .doesNotHaveDuplicates();
    assertThat(fit(all, "G1"::equals).summary().r0RmseOhm())
        .isGreaterThan(3 * w8.summary().r0RmseOhm());
    assertThat(ModelFit.fit(all).summary().notes())
        .anyMatch(note -> note.contains("erratic") && note.endsWith(": G1."));
  }

  @Test
  void thePolynomialsFollowAnIncrementalOcvTestWithinSevenMillivolts() {
    assertThat(ModelFit.fit(findings("tub-iocv")).summary().checkups().get(0).curves())
        .hasSize(2)
        .allSatisfy(
            curve -> {
              assertThat(curve.legendreV()).hasSize(10);
              assertThat(curve.points()).isGreaterThan(110);
              assertThat(curve.rmseV()).isLessThan(0.007);
            });
  }

  private static Recording panasonic(int celsius, String test) {
    String name = String.valueOf(celsius).replace('-', 'n') + "degC_" + test + ".csv.gz";
    return MeasuredFiles.recording(Cli.shared("data/panasonic-18650pf/" + name), celsius);
  }

  @Test
  void r0RisesWithColdAndPulsesPredictADriveCycle() {
    List<Recording> tests =
        List.of(
            panasonic(25, "c20_ocv"),
            panasonic(25, "hppc"),
            panasonic(10, "hppc"),
            panasonic(0, "hppc"),
            panasonic(-20, "hppc"));
    FittedModel model = ModelFit.fit(List.of(Findings.of(new Checkup("PF1", 0, tests))));
    assertThat(DoubleStream.of(25, 10, 0, -10, -20).map(c -> r0Ohm(model, 1, c)).boxed().toList())
        .isSorted()
        .doesNotHaveDuplicates();

    // The C/20 curve's slope is 0.5-1.2 V here, and disagreeing tests must not make it ripple.
    Circuit circuit = new Circuit();
    for (int percent = 35; percent <= 95; percent++) {
      model.evaluate(percent / 100.0, 1, 25, circuit);
      assertThat(circuit.ocvPerSocV).isBetween(0.45, 1.3);
    }

    Recording drive = panasonic(25, "hwfet");
    Findings both = Findings.of(new Checkup("PF1", 0, List.of(tests.get(0), drive)));
    double[] soc = Assessment.of(List.of(both)).get(0).trueSoc(1, drive.samples());
    assertThat(simulationRmseV(model, drive.samples(), soc)).isLessThan(0.02);
  }

  /** Sample by sample, as an estimator would, down to 20 % SOC. */
  private static double simulationRmseV(FittedModel model, Samples samples, double[] soc) {
    Circuit c = new Circuit();
    double fastV = 0;
    double slowV = 0;
    double branch = 1;
    double squares = 0;
    int k = 1;
    for (; soc[k] > 0.2; k++) {
      model.evaluate(soc[k], 1, samples.temperatureC(k), c);
      double currentA = samples.currentA(k);
      double stepS = samples.timeS(k) - samples.timeS(k - 1);
      fastV += (c.r1Ohm * currentA - fastV) * -Math.expm1(-stepS / c.tau1S);
      slowV += (c.r2Ohm * currentA - slowV) * -Math.expm1(-stepS / c.tau2S);
      branch = Hysteresis.next(branch, soc[k] - soc[k - 1]);
      double voltageV = c.ocvV + branch * c.hysteresisV + c.r0Ohm * currentA + fastV + slowV;
      squares += Math.pow(samples.voltageV(k) - voltageV, 2);
    }
    assertThat(k).isGreaterThan(samples.size() / 2);
    return Math.sqrt(squares / k);
  }
}
