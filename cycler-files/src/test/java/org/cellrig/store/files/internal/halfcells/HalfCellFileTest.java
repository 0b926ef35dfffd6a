package org.cellrig.store.files.internal.halfcells;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cellrig.estimation.internal.modes.ElectrodeCurve;
import org.cellrig.store.files.DataFileException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HalfCellFileTest {
  @TempDir Path folder;

  private static double potentialV(double lithium) {
    return 4.3 - 0.8 * lithium - 0.2 * Math.pow(lithium, 4);
  }

  /** 101 rows, each made from its lithium content and its potential. */
  private static String rows(boolean lithiating, BiFunction<Double, Double, String> row) {
    return IntStream.rangeClosed(0, 100)
        .mapToObj(k -> (lithiating ? k : 100 - k) / 100.0)
        .map(lithium -> row.apply(lithium, potentialV(lithium)) + "\n")
        .collect(Collectors.joining());
  }

  private HalfCellFile read(String text) throws IOException {
    return HalfCellFile.read(Files.writeString(folder.resolve("half.csv"), text));
  }

  private static void assertIsTheCurve(HalfCellFile file) {
    ElectrodeCurve curve = file.curve();
    assertThat(curve.lithium()).hasSizeGreaterThanOrEqualTo(99);
    for (int k = 0; k < curve.lithium().size(); k++) {
      assertThat(curve.potentialV().get(k))
          .isCloseTo(potentialV(curve.lithium().get(k)), within(1e-5));
    }
  }

  @Test
  void directionScaleAndSpellingChangeNothing() throws IOException {
    for (String text :
        List.of(
            "stoichiometry,voltage_v\n" + rows(true, (y, v) -> y + "," + v),
            "normalizedCapacity,voltage\n" + rows(false, (y, v) -> (1 - y) + "," + v),
            "SOC (%),OCP [V]\n" + rows(true, (y, v) -> 100 * (1 - y) + "," + v),
            "Coin cell 7\n\nEwe/mV\tQ/mA.h\n" + rows(true, (y, v) -> 1000 * v + "\t" + -3.7 * y),
            "Spannung;Kapazität\nV;mAh/g\n"
                + rows(false, (y, v) -> (v + ";" + 180 * (1 - y)).replace('.', ',')),
            "Time (s),Current (mA),Voltage (V)\n" + rows(true, (y, v) -> 9e4 * y + ",-0.2," + v))) {
      HalfCellFile file = read(text);
      assertIsTheCurve(file);
      assertThat(file.warnings()).isEmpty();
    }
  }

  @Test
  void aStoichiometryThatStopsShortKeepsItsZero() throws IOException {
    for (String text :
        List.of(
            "stoichiometry,voltage\n" + rows(true, (y, v) -> (0.2 + 0.8 * y) + "," + v),
            "normalizedCapacity,voltage\n" + rows(false, (y, v) -> (0.8 - 0.8 * y) + "," + v),
            "soc,voltage\n" + rows(true, (y, v) -> (0.8 - 0.8 * y) + "," + v))) {
      assertThat(read(text).curve().lithium().get(0)).isCloseTo(0.2, within(1e-6));
    }
  }

  @Test
  void ofSeveralSweepsTheLastCompleteOneIsTaken() throws IOException {
    String first =
        "Capacity (mAh),Voltage (V)\n" + rows(false, (y, v) -> 4 * (1 - y) + "," + (v + 0.03));
    for (double startMah : new double[] {0, 4}) {
      HalfCellFile file = read(first + rows(true, (y, v) -> (startMah + 3.6 * y) + "," + v));
      assertThat(file.warnings()).singleElement().asString().contains("a lithiation");
      assertThat(file.curve().potentialV().get(50)).isCloseTo(potentialV(0.5), within(1e-5));
      assertThat(file.curve().lithium().get(50)).isCloseTo(0.5, within(1e-5));
    }
  }

  @Test
  void bareColumnsAreReadInPybammsOrderWithAWarning() throws IOException {
    HalfCellFile file = read(rows(true, (y, v) -> y + " " + v));
    assertIsTheCurve(file);
    assertThat(file.warnings()).singleElement().asString().contains("capacity, then voltage");
  }

  @Test
  void whatIsNoElectrodeCurveIsRefused() {
    Random random = new Random(1);
    Map.of(
            "a,b,c\n1,2,3\n",
            "no electrode curve was found",
            "capacity,voltage\n0,4\n1,3\n",
            "needs 8 rows",
            "capacity,voltage\n" + rows(true, (y, v) -> y + "," + 3 * v),
            "no electrode's potential",
            "capacity,voltage\n" + rows(true, (y, v) -> y + "," + random.nextDouble()),
            "steadily",
            "capacity,voltage\n" + rows(true, (y, v) -> (y + "," + v).replace('.', ',')),
            "line 2")
        .forEach(
            (text, cause) ->
                assertThatThrownBy(() -> read(text))
                    .isInstanceOf(DataFileException.class)
                    .hasMessageContainingAll("half.csv", cause));
  }
}
