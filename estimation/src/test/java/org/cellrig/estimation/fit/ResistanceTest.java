package org.cellrig.estimation.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.model.Circuit;
import org.cellrig.estimation.model.Kinetics;
import org.cellrig.estimation.signal.Bench;
import org.cellrig.estimation.signal.Checkup;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.estimation.signal.Recording;
import org.cellrig.estimation.signal.Samples;
import org.junit.jupiter.api.Test;

/** Resistance that is not the circuit's own: a poor contact, and charge transfer. */
class ResistanceTest {
  private static Recording withDrop(Bench bench, DoubleUnaryOperator dropV) {
    Samples plain = bench.recording().samples();
    Samples.Builder samples = new Samples.Builder();
    for (int k = 0; k < plain.size(); k++) {
      double currentA = plain.currentA(k);
      samples.add(
          Sample.of(plain.timeS(k), plain.voltageV(k) + dropV.applyAsDouble(currentA), currentA));
    }
    return new Recording("test", 25, samples.build());
  }

  private static FittedModel pulsed(DoubleUnaryOperator dropV) {
    Bench pulses = new Bench(2, 1, 25, 1);
    for (int level = 0; level < 6; level++) {
      pulses.run(-0.5, 900, 5).run(0, 1800, 10);
      for (double rate : new double[] {0.5, 1, 2, 4}) {
        pulses.run(-rate, 10, 0.2).run(0, 900, 5);
      }
    }
    Recording slow = new Bench(2, 1, 25, 1).discharge(0.05).charge(0.5).recording();
    return ModelFit.fit(
        List.of(Findings.of(new Checkup("A", 0, List.of(slow, withDrop(pulses, dropV))))));
  }

  @Test
  void resistanceFallsWithCurrentOnlyWhereThePulsesShowIt() {
    assertThat(pulsed(currentA -> 0).circuit().kinetics()).isEqualTo(Kinetics.LINEAR);
    DoubleUnaryOperator transferV = a -> 0.05 * Math.log(2 * a + Math.sqrt(1 + 4 * a * a));
    Circuit c = pulsed(transferV).circuit().at(0.5, 1, 25);
    double fallOhm = c.kinetics.voltageV(c.r0Ohm, 1) - c.kinetics.voltageV(c.r0Ohm, 8) / 8;
    double trueOhm = transferV.applyAsDouble(1) - transferV.applyAsDouble(8) / 8;
    assertThat(fallOhm).isCloseTo(trueOhm, within(0.4 * trueOhm));
  }

  @Test
  void onePoorContactDoesNotBendTheTrendWithAge() {
    assertThat(lastingOhm(0.04)).isCloseTo(lastingOhm(0), within(0.003));
  }

  private static double lastingOhm(double contactOhm) {
    List<Findings> checkups = new ArrayList<>();
    for (int number = 0; number < 7; number++) {
      double ohm = number == 3 ? contactOhm : 0;
      Bench cycle = new Bench(2, 1 - 0.03 * number, 25, 1).discharge(0.5).charge(0.5);
      checkups.add(Findings.of(new Checkup("A", number, List.of(withDrop(cycle, a -> ohm * a)))));
    }
    return ModelFit.fit(checkups).circuit().totalOhm(0.5, 0.91, 25);
  }

  @Test
  void aPolynomialOfLowerOrderIsNoted() {
    Bench slow = new Bench(2, 1, 25, 1).discharge(0.05).charge(0.5);
    FitSummary summary =
        ModelFit.fit(List.of(Bench.checkup(0, slow, new Bench(2, 1, 25, 1).hppc()))).summary();
    int order = summary.checkups().get(0).curves().get(0).legendreV().size() - 1;
    assertThat(order).isLessThan(9);
    assertThat(summary.notes()).anyMatch(note -> note.contains("of order " + order + ", not 9"));
  }
}
