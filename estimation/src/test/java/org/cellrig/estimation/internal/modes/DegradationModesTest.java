package org.cellrig.estimation.internal.modes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.signal.Checkup;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.estimation.signal.Recording;
import org.cellrig.estimation.signal.Samples;
import org.junit.jupiter.api.Test;

class DegradationModesTest {
  private static final DoubleUnaryOperator GRAPHITE =
      x ->
          0.13
              + 1.2 * Math.exp(-40 * x)
              - 0.045 * Math.tanh((x - 0.2) / 0.04)
              - 0.02 * Math.tanh((x - 0.52) / 0.02)
              + 0.03;
  private static final DoubleUnaryOperator LAYERED =
      y -> 4.45 - 1.2 * y + 0.35 * y * y - 0.03 * Math.tanh((y - 0.35) / 0.05);
  private static final DoubleUnaryOperator PHOSPHATE = y -> 3.42 + 0.9 * Math.exp(-80 * y);

  private static ElectrodeCurve curve(DoubleUnaryOperator potential) {
    double[] lithium = IntStream.rangeClosed(0, 500).mapToDouble(k -> k / 500.0).toArray();
    return ElectrodeCurve.of(
        "curve", lithium, Arrays.stream(lithium).map(potential).toArray(), true);
  }

  /** A slow discharge and charge of a cell with these amounts in Ah, and 1 mV of noise. */
  private static Findings checkup(
      int number, DoubleUnaryOperator positive, double fullV, double[] amounts, double ohm) {
    DoubleUnaryOperator ocvV =
        ah ->
            positive.applyAsDouble((amounts[0] - ah) / amounts[2])
                - GRAPHITE.applyAsDouble(ah / amounts[1]);
    double ah = 0.5;
    while (ocvV.applyAsDouble(ah) < fullV) {
      ah += 1e-4;
    }
    Random random = new Random(number);
    Samples.Builder samples = new Samples.Builder();
    double timeS = 0;
    for (double currentA : new double[] {-0.05, 0.05}) {
      double voltageV;
      do {
        timeS += 20;
        ah += currentA * 20 / 3600;
        voltageV = ocvV.applyAsDouble(ah) + currentA * ohm;
        samples.add(Sample.of(timeS, voltageV + 0.001 * random.nextGaussian(), currentA));
      } while (currentA < 0 ? voltageV > 2.7 : voltageV < fullV);
    }
    return Findings.of(
        new Checkup("A", number, List.of(new Recording("slow", 25, samples.build()))));
  }

  private static CheckupModes aged(DoubleUnaryOperator positive, double fullV, double[] lost) {
    double[] fresh = {1.1, 1.3, 1.25};
    double[] left = IntStream.range(0, 3).mapToDouble(k -> fresh[k] * (1 - lost[k])).toArray();
    List<Findings> checkups =
        List.of(checkup(0, positive, fullV, fresh, 0.1), checkup(1, positive, fullV, left, 0.3));
    return DegradationModes.of(checkups, new Electrodes(curve(GRAPHITE), curve(positive))).get(1);
  }

  @Test
  void anyMixOfLossesIsFoundThoughTheResistanceTriples() {
    Random random = new Random(7);
    for (int trial = 0; trial < 6; trial++) {
      double lli = 0.06 + 0.12 * random.nextDouble();
      double[] lost = {lli, 0.15 * random.nextDouble(), 0.15 * random.nextDouble()};
      CheckupModes found = aged(LAYERED, 4.2, lost);
      List<Mode> modes = List.of(found.lli(), found.lamNegative(), found.lamPositive());
      for (int k = 0; k < 3; k++) {
        assertThat(modes.get(k).value()).isCloseTo(lost[k], within(0.004));
        assertThat(lost[k]).isBetween(modes.get(k).low(), modes.get(k).high());
      }
    }
  }

  @Test
  void aFlatPositiveElectrodeCannotShowItsLoss() {
    CheckupModes found = aged(PHOSPHATE, 3.6, new double[] {0.12, 0.06, 0.04});
    assertThat(found.lamPositive().known()).isFalse();
    assertThat(found.remarks()).singleElement().asString().contains("the positive's LAM", "flat");
    assertThat(found.lli().value()).isCloseTo(0.12, within(0.01));
    assertThat(found.lamNegative().value()).isCloseTo(0.06, within(0.01));
  }

  @Test
  void theCurvesOfAnotherChemistryGiveNoModes() {
    Findings layered = checkup(0, LAYERED, 4.2, new double[] {1.1, 1.3, 1.25}, 0.1);
    Electrodes other = new Electrodes(curve(GRAPHITE), curve(PHOSPHATE));
    CheckupModes found = DegradationModes.of(List.of(layered), other).get(0);
    assertThat(found.lli().known()).isFalse();
    assertThat(found.remarks()).singleElement().asString().contains("do not fit");
  }
}
