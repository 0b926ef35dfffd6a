package org.cellrig.estimation.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Scale;
import org.cellrig.estimation.EstimationException;
import org.cellrig.estimation.model.Circuit;
import org.cellrig.estimation.signal.Bench;
import org.cellrig.estimation.signal.Findings;
import org.junit.jupiter.api.Test;

class ModelFitTest {
  private static final List<Findings> CHECKUPS =
      IntStream.range(0, 5).mapToObj(n -> checkup(2, n, 1 - 0.05 * n)).toList();
  private static final FittedModel MODEL = ModelFit.fit(CHECKUPS);

  private static Findings checkup(double newAh, int number, double soh) {
    return Bench.checkup(
        number,
        new Bench(newAh, soh, 25, 1).discharge(0.05).charge(0.5),
        new Bench(newAh, soh, 25, 1).hppc(),
        new Bench(newAh, soh, 10, 1).hppc(),
        new Bench(newAh, soh, 40, 1).hppc());
  }

  private static Circuit at(FittedModel model, double soc, double soh, double celsius) {
    Circuit circuit = new Circuit();
    model.evaluate(soc, soh, celsius, circuit);
    return circuit;
  }

  @Property(tries = 200, seed = "1")
  void recoversAKnownCellBetweenItsTests(
      @ForAll @DoubleRange(min = 0.2, max = 0.9) double soc,
      @ForAll @DoubleRange(min = 0.8, max = 1) double soh,
      @ForAll @DoubleRange(min = 10, max = 40) double celsius) {
    Circuit circuit = at(MODEL, soc, soh, celsius);
    double r0Ohm = Bench.r0OhmAh(soc, soh, celsius) / 2;
    assertThat(circuit.ocvV).isCloseTo(Bench.ocvV(soc, soh), within(0.003));
    assertThat(circuit.hysteresisV).isLessThan(0.002);
    assertThat(circuit.r0Ohm).isCloseTo(r0Ohm, withinPercentage(2));
    assertThat(circuit.r1Ohm).isCloseTo(r0Ohm / 2, withinPercentage(10));
    assertThat(circuit.r2Ohm).isCloseTo(r0Ohm, withinPercentage(10));
    assertThat(circuit.tau1S).isCloseTo(Bench.TAU1_S, withinPercentage(15));
    assertThat(circuit.tau2S).isCloseTo(Bench.TAU2_S, withinPercentage(15));
  }

  @Property(tries = 500, seed = "1")
  void derivativesMatchFiniteDifferencesAndOcvRisesEverywhere(
      @ForAll @DoubleRange(min = -0.3, max = 1.3) double roundSoc,
      @ForAll @DoubleRange(min = 0.5, max = 1.2) @Scale(3) double roundSoh,
      @ForAll @DoubleRange(min = -40, max = 80) double celsius) {
    double soc = roundSoc + 1e-5;
    double soh = roundSoh + 1e-5;
    double h = 1e-7;
    Circuit here = at(MODEL, soc, soh, celsius);
    Circuit fuller = at(MODEL, soc + h, soh, celsius);
    Circuit newer = at(MODEL, soc, soh + h, celsius);
    assertThat(here.ocvPerSocV).isPositive().isCloseTo((fuller.ocvV - here.ocvV) / h, within(1e-4));
    assertThat(here.ocvPerSohV).isCloseTo((newer.ocvV - here.ocvV) / h, within(1e-4));
    assertThat(here.r0PerSocOhm).isCloseTo((fuller.r0Ohm - here.r0Ohm) / h, within(1e-6));
    assertThat(here.r0PerSohOhm).isCloseTo((newer.r0Ohm - here.r0Ohm) / h, within(1e-6));
  }

  @Test
  void aCoinCellFitsAsALargeOneDoes() {
    Circuit coin = at(ModelFit.fit(List.of(checkup(2e-5, 0, 1))), 0.5, 1, 25);
    Circuit large = at(ModelFit.fit(CHECKUPS.subList(0, 1)), 0.5, 1, 25);
    assertThat(coin.ocvV).isCloseTo(large.ocvV, within(1e-4));
    assertThat(coin.r0Ohm).isCloseTo(1e5 * large.r0Ohm, withinPercentage(0.1));
    assertThat(coin.r2Ohm).isCloseTo(1e5 * large.r2Ohm, withinPercentage(1));
  }

  @Test
  void ordinaryCyclesGiveALabelledPseudoOcv() {
    FittedModel model =
        ModelFit.fit(List.of(Bench.checkup(0, new Bench(2, 1, 25, 1).discharge(1).charge(0.5))));
    assertThat(model.summary().ocvSource()).isEqualTo(OcvSource.PSEUDO);
    assertThat(model.summary().notes())
        .anyMatch(note -> note.contains("pseudo-OCV"))
        .anyMatch(note -> note.startsWith("R0 drops the terms soc, age"));
    double trueSoc = 1 - 0.5 * model.newCapacityAh() / 2;
    assertThat(at(model, 0.5, 1, 25).ocvV).isCloseTo(Bench.ocvV(trueSoc, 1), within(0.005));
  }

  @Test
  void aFewStepsAtOddPlacesGiveASaneR0() {
    List<Findings> checkups = new ArrayList<>();
    for (int number = 0; number < 4; number++) {
      Bench bench = new Bench(2, 1 - 0.05 * number, 25, number == 0 ? 0.5 : 0);
      checkups.add(Bench.checkup(number, bench.charge(0.5).run(0, 3600, 10).discharge(0.3)));
    }
    FittedModel model = ModelFit.fit(checkups);
    assertThat(model.summary().checkups())
        .allSatisfy(
            it ->
                assertThat(it.r0Ohm())
                    .isCloseTo(Bench.r0OhmAh(0.5, it.soh(), 25) / 2, withinPercentage(20)));
  }

  @Test
  void recordsItsRangesNoiseAndPolynomials() {
    assertThat(MODEL.ranges().soh().contains(0.7)).isFalse();
    assertThat(MODEL.ranges().temperatureC()).isEqualTo(new Range(10, 40));
    assertThat(MODEL.noise().voltageV()).isCloseTo(1e-4, withinPercentage(20));
    assertThat(MODEL.summary().checkups().get(0).curves())
        .hasSize(3)
        .allSatisfy(
            it -> assertThat(it.voltageV(0.5)).isCloseTo(Bench.ocvV(0.5, 1), within(0.004)));
  }

  @Test
  void scoresWorseOnAnAgeThatItNeverSaw() {
    List<Findings> newAndOld = List.of(CHECKUPS.get(0), CHECKUPS.get(4));
    assertThat(ModelFit.ocvRmseV(MODEL, newAndOld)).isLessThan(0.001);
    assertThat(ModelFit.ocvRmseV(ModelFit.fit(CHECKUPS.subList(0, 1)), newAndOld))
        .isGreaterThan(0.004);
  }

  @Test
  void theOrderOfCheckupsChangesNothing() {
    List<Findings> reversed = new ArrayList<>(CHECKUPS);
    Collections.reverse(reversed);
    assertThat(ModelFit.fit(reversed).toJson()).isEqualTo(MODEL.toJson());
  }

  @Test
  void refusesTooLittleDataNamingWhatIsMissing() {
    assertThatThrownBy(() -> ModelFit.fit(List.of())).hasMessageContaining("no checkup");
    Findings pulse = Bench.checkup(0, new Bench(2, 1, 25, 0.5).run(-1, 10, 0.1));
    assertThatThrownBy(() -> ModelFit.fit(List.of(pulse)))
        .isInstanceOf(EstimationException.class)
        .hasMessageContaining("no checkup of A holds a full charge or discharge");
    Findings oneWay = Bench.checkup(0, new Bench(2, 1, 25, 1).discharge(1));
    assertThatThrownBy(() -> ModelFit.fit(List.of(oneWay)))
        .hasMessageContaining("discharges but no charge");
  }

  @Test
  void theFileGivesBackTheSameModel() {
    FittedModel read = FittedModel.fromJson("\uFEFF" + MODEL.toJson());
    assertThat(at(read, 0.37, 0.88, 17))
        .usingRecursiveComparison()
        .isEqualTo(at(MODEL, 0.37, 0.88, 17));
    assertThat(read.toJson()).isEqualTo(MODEL.toJson()).doesNotContain("NaN");
  }

  @Test
  void refusesANewerOrDamagedFileNamingThePlace() {
    String text = MODEL.toJson();
    assertRefused(text.replaceFirst("\"format\" : 2", "\"format\" : 3"), "needs a newer cellrig");
    assertRefused(text.replace("\"tau2_s\"", "\"tau\""), "circuit.tau2_s");
    assertRefused(text.replace("\"age2\" : [", "\"age2\" : [ 1,"), "circuit.ocv_v");
    assertRefused(text.substring(0, 500), "not valid JSON at line");
    assertRefused("[1]", "no \"format\" number");
    assertRefused("", "no \"format\" number");
  }

  @Property(tries = 60, seed = "1")
  void aFileWithoutOneLineIsReadOrRefusedPlainly(@ForAll @IntRange(max = 100_000) int line) {
    List<String> lines = new ArrayList<>(MODEL.toJson().lines().toList());
    lines.remove(line % lines.size());
    try {
      assertThat(at(FittedModel.fromJson(String.join("\n", lines)), 0.5, 1, 25).ocvV).isFinite();
    } catch (EstimationException e) {
      assertThat(e).hasMessageContaining("model").hasMessageNotContaining("jackson");
    }
  }

  private static void assertRefused(String text, String message) {
    assertThatThrownBy(() -> FittedModel.fromJson(text))
        .isInstanceOf(EstimationException.class)
        .hasMessageContaining(message);
  }
}
