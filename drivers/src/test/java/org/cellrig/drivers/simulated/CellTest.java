package org.cellrig.drivers.simulated;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;

/** The cell's voltage, against an electrochemical model and a measured cell. */
class CellTest {
  private static Cell cell(Chemistry chemistry, double soc) {
    Cell cell = new Cell(chemistry, 0, Noise.of(1, "cell"), timeS -> 25);
    cell.fill(soc, 0);
    return cell;
  }

  private static void pass(Cell cell, double currentA, int seconds) {
    for (int i = 0; i < seconds; i++) {
      cell.pass(currentA, 1, 0);
    }
  }

  /** Rows of time, current and voltage. */
  private static List<double[]> shared(String path) throws IOException {
    Path file = Path.of(System.getProperty("cellrig.shared", "../../shared"), "data", path);
    assumeTrue(Files.exists(file), file + " is missing");
    try (BufferedReader in =
        new BufferedReader(
            new InputStreamReader(
                new GZIPInputStream(Files.newInputStream(file)), StandardCharsets.UTF_8))) {
      return in.lines()
          .skip(1)
          .map(line -> Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray())
          .toList();
    }
  }

  /** The voltage at each row's time, under the rows' current times {@code scale}. */
  private static double[] replay(Cell cell, List<double[]> rows, double scale) {
    double[] voltagesV = new double[rows.size()];
    double timeS = rows.get(0)[0];
    for (int i = 0; i < rows.size(); i++) {
      double currentA = scale * rows.get(i)[1];
      cell.pass(currentA, rows.get(i)[0] - timeS, 0);
      timeS = rows.get(i)[0];
      voltagesV[i] = cell.sourceV() + currentA * cell.r0Ohm();
    }
    return voltagesV;
  }

  @Test
  void theM50RelaxesAsTheDoyleFullerNewmanModelDoes() throws IOException {
    List<double[]> rows = shared("pybamm-m50/cell1/cell1_c0_hppc.csv.gz");
    double[] voltagesV = replay(cell(Chemistry.NMC, 0.985), rows, 1);

    int rests = 0;
    for (int end = 1, start = 0; end < rows.size(); end++) {
      if (Math.abs(rows.get(end)[1]) < 0.01) {
        continue;
      }
      if (start > 0 && rows.get(end - 1)[0] - rows.get(start)[0] > 1500) {
        rests++;
        for (int i = start + 1; i < end; i++) {
          double expectedV = rows.get(i)[2] - rows.get(end - 1)[2];
          double sinceS = rows.get(i)[0] - rows.get(start)[0];
          if (sinceS >= 10) {
            assertThat(voltagesV[i] - voltagesV[end - 1])
                .as("rest %d after %.0f s", rests, sinceS)
                .isCloseTo(expectedV, within(0.001 + 0.3 * Math.abs(expectedV)));
          }
        }
      }
      start = end;
    }
    assertThat(rests).isEqualTo(5);
  }

  @Test
  void theLfpCellHasThePlateausOfAMeasuredOne() throws IOException {
    for (String direction : List.of("charge", "discharge")) {
      List<double[]> rows = shared("a123-lfp/25degC_ocv_" + direction + ".csv.gz");
      Cell cell = cell(Chemistry.LFP, direction.equals("charge") ? 0 : 1);
      double[] voltagesV = replay(cell, rows, cell.capacityAh() / 2.06);

      DoubleSummaryStatistics errorsV = new DoubleSummaryStatistics();
      for (int i = rows.size() / 4; i < rows.size() * 3 / 4; i++) {
        errorsV.accept(Math.abs(voltagesV[i] - rows.get(i)[2]));
      }
      assertThat(errorsV.getAverage()).as(direction).isLessThan(0.02);
    }
  }

  @Test
  void theRestedVoltageDependsOnTheWayThere() {
    assertThat(hysteresisGapV(Chemistry.NMC, 0.7)).isBetween(0.006, 0.012);
    assertThat(hysteresisGapV(Chemistry.NMC, 0.15)).isBetween(0.014, 0.025);
    assertThat(hysteresisGapV(Chemistry.LFP, 0.5)).isBetween(0.025, 0.035);
  }

  private static double hysteresisGapV(Chemistry chemistry, double soc) {
    double gapV = 0;
    for (int sign : new int[] {1, -1}) {
      Cell cell = cell(chemistry, soc - sign * 0.1);
      pass(cell, sign * cell.capacityAh(), 360);
      pass(cell, 0, 7200);
      gapV += sign * cell.sourceV();
    }
    return gapV;
  }

  /** No circuit of fixed resistances does this, since the surface meets the curve's bends early. */
  @Test
  void polarisationIsNotProportionalToCurrent() {
    double[] ohms = new double[2];
    for (int i = 0; i < 2; i++) {
      double currentA = i == 0 ? 0.5 : 5;
      Cell cell = cell(Chemistry.NMC, 0.6);
      pass(cell, currentA, (int) (1.2 * 3600 / currentA));
      double releasedV = cell.sourceV();
      pass(cell, 0, 7200);
      ohms[i] = (releasedV - cell.sourceV()) / currentA;
    }
    assertThat(ohms[1] / ohms[0]).isLessThan(0.8);
  }
}
