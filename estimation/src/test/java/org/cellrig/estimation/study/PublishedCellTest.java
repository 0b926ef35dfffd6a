package org.cellrig.estimation.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.KnownCell;
import org.cellrig.estimation.Start;
import org.cellrig.estimation.model.CellModel;
import org.cellrig.estimation.model.Circuit;
import org.cellrig.estimation.model.ModelNoise;
import org.cellrig.estimation.relax.UsableWindow;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The relaxation method on the OCV surface that its authors published. */
class PublishedCellTest {
  private static CellModel surface;

  @BeforeAll
  static void readSurface() throws IOException {
    String shared = System.getProperty("cellrig.shared", "../../shared");
    Path file = Path.of(shared, "data", "icr18650-22f", "ocv-coefficients.csv");
    assumeTrue(Files.exists(file), () -> "reference data is missing: " + file);
    surface =
        new OcvSurface(
            Files.readAllLines(file).stream()
                .skip(1)
                .map(
                    line ->
                        Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray())
                .toList());
  }

  /** Section 4.2 finds 57 to 77 %, and that the iteration hardly ever converges at 50 %. */
  @Test
  void theUsableWindowIsThePapers() {
    UsableWindow window = UsableWindow.of(surface, Double.NaN);
    UsableWindow.Range range =
        window.ranges().stream().filter(r -> r.toSoc() > 0.6).findFirst().orElseThrow();

    assertThat(range.fromSoc()).isCloseTo(0.57, within(0.015));
    assertThat(range.toSoc()).isBetween(0.77, 0.81);
    assertThat(window.points().get(49).contraction()).isGreaterThan(1);
    Estimate outside = rests(0.5, 0.42, 0.9, 1000).through("relax-dr", Start.cold(2.2));
    assertThat(outside.declined()).isNotBlank();
  }

  /** Either a pair that settles in every step, or Table I's, which takes two minutes to. */
  @ParameterizedTest
  @CsvSource({"0.2,20", "0.5,20", "1,20", "0.2,125", "0.5,125", "1,125"})
  void onAnIdealCellRelaxDrAlwaysAnswersAndIsRight(double rateC, double tauS) {
    Errors soc = new Errors();
    Errors soh = new Errors();
    Random random = new Random(5);
    for (int trial = 0; trial < 300; trial++) {
      double firstSoc = random.nextDouble(0.6, 0.7);
      double trueSoh = random.nextDouble(0.8, 1);
      KnownCell.Run run = rests(rateC, firstSoc, trueSoh, tauS);
      Estimate estimate = run.through("relax-dr", Start.cold(2.2));
      assertThat(estimate.declined()).as("SOC %s, SOH %s", firstSoc, trueSoh).isNull();
      soc.add(estimate.soc(), run.soc);
      soh.add(estimate.soh(), trueSoh);
    }
    assertThat(soc.rmse()).isLessThan(0.006);
    assertThat(soh.rmse()).isLessThan(0.013);
  }

  /**
   * Beyond its last row a surface no longer moves, so eq. 18 converges there whatever it is given.
   */
  @Test
  void anSohFarBelowTheModelsIsNotBelieved() {
    assertThat(rests(0.5, 0.65, 0.6, 20).through("relax", Start.cold(2.2)).soh()).isNull();
    assertThat(rests(0.5, 0.65, 0.75, 20).through("relax", Start.cold(2.2)).soh().mean())
        .isCloseTo(0.75, within(0.01));
  }

  @Test
  void theSurfacesDerivativesMatchFiniteDifferences() {
    Circuit circuit = new Circuit();
    for (double soc = -0.047; soc < 1.05; soc += 0.03) {
      for (double soh = 0.7803; soh < 1.02; soh += 0.02) {
        surface.evaluate(soc, soh, Double.NaN, circuit);
        double perSoc = (ocvV(soc + 1e-5, soh) - ocvV(soc - 1e-5, soh)) / 2e-5;
        double perSoh = (ocvV(soc, soh + 1e-4) - ocvV(soc, soh - 1e-4)) / 2e-4;

        assertThat(circuit.ocvPerSocV).isCloseTo(perSoc, within(1e-5)).isPositive();
        assertThat(circuit.ocvPerSohV).isCloseTo(perSoh, within(1e-5));
      }
    }
  }

  /** A long charge to the first rest, and 5 % more to the second. */
  private static KnownCell.Run rests(double rateC, double firstSoc, double soh, double tauS) {
    PaperCell.Thevenin circuit = new PaperCell.Thevenin(0.08, 0.05, tauS);
    CellModel cell = new PaperCell(surface, 2.2, circuit, new ModelNoise(0.0015, 0, 0, 0, 0, 0));
    int stepS = (int) Math.round(0.05 * soh * 3600 / rateC);
    return new KnownCell.Run(cell, firstSoc - 0.25, soh)
        .hold(2.2 * rateC, 5 * stepS)
        .hold(0, 180)
        .hold(2.2 * rateC, stepS)
        .hold(0, 180);
  }

  private static double ocvV(double soc, double soh) {
    Circuit circuit = new Circuit();
    surface.evaluate(soc, soh, Double.NaN, circuit);
    return circuit.ocvV;
  }
}
