package org.cellrig.estimation.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.cellrig.estimation.Sample;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AssessmentTest {
  private static Bench full(double soh) {
    return new Bench(2, soh, 25, 1);
  }

  private static Assessment only(Bench... recordings) {
    return Assessment.of(List.of(Bench.checkup(0, recordings))).get(0);
  }

  @ParameterizedTest
  @ValueSource(doubles = {2e-5, 2, 280})
  void theSlowestDischargeGivesTheCapacityOfAnySizeOfCell(double newAh) {
    Assessment checkup = only(new Bench(newAh, 1, 25, 1).discharge(1).charge(1).discharge(0.2));
    assertThat(checkup.test()).isEqualTo("0.20C discharge at 25 degC");
    assertThat(checkup.capacityAh()).isCloseTo(0.995 * newAh, withinPercentage(0.5));
  }

  @Test
  void prefersTheIncrementalChargeAndTheTemperatureNearest25() {
    Bench cold = new Bench(2, 1, 10, 1).incremental(-1).incremental(1);
    Bench warm = full(1).discharge(0.05).charge(1).incremental(-1).incremental(1);
    assertThat(only(cold, warm).test()).isEqualTo("0.10C incremental charge at 25 degC");
  }

  @Test
  void comparesLikeWithLike() {
    Bench before = full(1).discharge(2);
    Bench after = full(0.9).discharge(2);
    List<Assessment> cell =
        Assessment.of(
            List.of(Bench.checkup(1, after), Bench.checkup(0, full(1).discharge(0.05), before)));
    assertThat(cell.get(1).soh())
        .isCloseTo(0.9 * (1 - after.soc()) / (1 - before.soc()), within(1e-6));
    assertThat(cell.get(1).test()).endsWith("scaled as in checkup 0");
  }

  @Test
  void aPartialDischargeIsNoCapacityAndChangesNoEarlierAnswer() {
    Findings first = Bench.checkup(0, full(1).discharge(1).charge(1));
    Findings cutShort = Bench.checkup(1, full(0.98).run(-1, 2400, 2));
    Findings startedLate = Bench.checkup(2, new Bench(2, 0.96, 25, 0.6).discharge(1));
    List<Assessment> cell = Assessment.of(List.of(first, cutShort, startedLate));
    assertThat(cell).extracting(Assessment::measured).containsExactly(true, false, false);
    assertThat(cell.get(0).capacityAh())
        .isEqualTo(Assessment.of(List.of(first)).get(0).capacityAh());
  }

  @Test
  void aDischargeWithAnUncountedGapIsNoCapacity() {
    assertThat(only(full(1).run(-1, 1500, 2).unlogged(-1, 600).discharge(1)).measured()).isFalse();
    assertThat(
            only(full(1).run(-1, 1500, 2).run(0, 60, 2).unlogged(0, 600).run(0, 10, 2).discharge(1))
                .measured())
        .isTrue();
  }

  @Test
  void pulsesAloneGiveNoCapacity() {
    assertThat(only(new Bench(2, 1, 25, 0.5).run(-1, 300, 1).run(0, 60, 1)).measured()).isFalse();
  }

  @Test
  void countsTrueSocBackFromFullAndGivesNoneWithoutAnAnchor() {
    Bench rising = new Bench(2, 1, 25, 0.4).charge(1).run(-1, 900, 2);
    Bench loose = new Bench(2, 1, 25, 0.5).run(-1, 300, 1);
    Assessment checkup = only(full(1).discharge(0.05), rising, loose);
    double[] soc = checkup.trueSoc(1, rising.recording().samples());
    assertThat(soc[0]).isCloseTo(0.4, within(0.005));
    assertThat(soc[soc.length - 1]).isCloseTo(0.75, within(0.002));
    assertThat(checkup.trueSoc(2, loose.recording().samples())[10]).isNaN();
  }

  @Test
  void takesARestsOcvFromItsFitNotItsLastSample() {
    Bench bench = full(1).run(-1, 1200, 2).run(0, 300, 1);
    Rest rest = Bench.checkup(0, bench).traces().get(0).rests().get(0);
    assertThat(rest.ocvV() - rest.lastV()).isGreaterThan(0.01);
    assertThat(rest.ocvV()).isCloseTo(Bench.ocvV(bench.soc(), 1), within(0.001));
  }

  @Test
  void aRowWithTheNewCurrentAndTheOldVoltageDoesNotSpoilR0() {
    Samples clean = new Bench(2, 1, 25, 0.6).run(0, 30, 1).run(-1, 10, 0.1).recording().samples();
    Samples.Builder stale = new Samples.Builder().add(Sample.of(0, 3.9, 3.4e38));
    for (int k = 0; k < clean.size(); k++) {
      stale.add(clean.get(k));
      if (k == 30) {
        stale.add(Sample.of(clean.timeS(k), clean.voltageV(k), -2));
      }
    }
    Findings findings =
        Findings.of(new Checkup("A", 0, List.of(new Recording("r", 25, stale.build()))));
    assertThat(findings.traces().get(0).pulses().get(0).r0Ohm())
        .isCloseTo(0.03, withinPercentage(1));
  }

  @Test
  void findingsSurviveTheirText() {
    Findings findings = Bench.checkup(3, full(1).hppc(), new Bench(2, 1, 25, 0.5));
    assertThat(Findings.fromJson(findings.toJson())).isEqualTo(findings);
    assertThat(findings.traces().get(0).sweeps().get(0).kind()).isEqualTo(Sweep.Kind.PULSED);
  }

  @Test
  void differentiatesThroughNoise() {
    Differential curve = Differential.of(only(full(1).noise(0.002).discharge(0.05))).get(0);
    assertThat(curve.points().stream().filter(it -> it.chargeAh() > 0.4 && it.chargeAh() < 1.9))
        .hasSizeGreaterThan(60)
        .allSatisfy(
            point -> {
              double soc = point.chargeAh() / 2;
              double slope = (Bench.ocvV(soc + 1e-4, 1) - Bench.ocvV(soc - 1e-4, 1)) / 4e-4;
              assertThat(point.dqDvAhPerV()).isCloseTo(1 / slope, withinPercentage(10));
            });
  }
}
