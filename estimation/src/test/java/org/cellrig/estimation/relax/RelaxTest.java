package org.cellrig.estimation.relax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.Estimator;
import org.cellrig.estimation.Estimators;
import org.cellrig.estimation.KnownCell;
import org.cellrig.estimation.KnownCell.Run;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.Start;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RelaxTest {
  private static final KnownCell CELL = KnownCell.ONE_PAIR;
  private static final Start COLD = Start.cold(KnownCell.NEW_AH);
  private static final double SOH = 0.85;

  @Property(tries = 100, seed = "4")
  void threePointsGiveBackTheExponential(
      @ForAll @DoubleRange(min = 0.01, max = 0.2) double rcV,
      @ForAll @DoubleRange(min = 10, max = 300) double tauS) {
    double[] y =
        IntStream.of(10, 65, 120).mapToDouble(t -> 3.9 + rcV * Math.exp(-t / tauS)).toArray();

    Relaxation found = Relaxation.through(y[0], y[1], y[2], 55);

    assertThat(found.ocvV()).isCloseTo(3.9, within(1e-9));
    assertThat(found.rcV()).isCloseTo(rcV, within(1e-9));
    assertThat(found.tauS()).isCloseTo(tauS, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(strings = {"relax", "relax-dr"})
  void estimatesFromRestsOfTwoMinutesAndThenTracks(String name) {
    Run run = twoRests(SOH);
    assertExact(run, run.through(name, COLD), 0.001);

    assertExact(run.drive(2000), run.through(name, COLD), 0.002);
  }

  @Test
  void aFirstGuessIsTrackedUntilARestReplacesIt() {
    Estimate.Value soh = new Estimate.Value(0.87, 1e-6);
    Start known = new Start(KnownCell.NEW_AH, new Estimate.Value(0.6, 0.01), soh, Map.of());
    Run run = charged();

    assertThat(run.through("relax-dr", known).soh()).isEqualTo(soh);
    assertThat(run.through("relax-dr", known).soc().mean()).isCloseTo(run.soc, within(0.01));
    Run rested = twoRests(SOH);
    assertExact(rested, rested.through("relax-dr", known), 0.001);
  }

  @Property(tries = 20, seed = "6")
  void manyRestsAreFittedAtOnce(
      @ForAll @DoubleRange(min = 0.8, max = 0.98) double soh,
      @ForAll @DoubleRange(min = 0.2, max = 0.5) double fromSoc) {
    Run run = inSteps(fromSoc, soh, 1);
    Estimate estimate = run.through("relax-dr", COLD);

    assertThat(estimate.soc().mean()).isCloseTo(run.soc, within(0.005));
    assertThat(estimate.soh().mean()).isCloseTo(soh, within(0.015));
    assertThat(estimate.soh().mean()).isCloseTo(soh, within(2 * estimate.soh().sigma()));
  }

  @Test
  void restsOfACellOfAnotherSizeAreDeclined() {
    assertThat(inSteps(0.4, SOH, 1).through("relax-dr", Start.cold(4 * KnownCell.NEW_AH)).soh())
        .isNull();
    assertThat(inSteps(0.4, SOH, 1).through("relax-dr", Start.cold(KnownCell.NEW_AH / 2)).soh())
        .isNull();
  }

  @Test
  void thePublishedMethodIsOneOption() {
    Run run = inSteps(0.5, SOH, 2);
    Map<String, String> each =
        Map.of("unsettled", "ignore", "doubtful", "answer", "partner", "nearest");

    assertThat(run.through("relax-dr", COLD.with(Map.of("method", "published"))))
        .isEqualTo(run.through("relax-dr", COLD.with(each)))
        .isNotEqualTo(run.through("relax-dr", COLD));
  }

  /** Seven steps of 5 % of the capacity when new, each with a rest. */
  private static Run inSteps(double fromSoc, double soh, double currentA) {
    Run run = new Run(CELL, fromSoc, soh);
    for (int step = 0; step < 7; step++) {
      run.hold(currentA, (int) (360 / currentA)).hold(0, 180);
    }
    return run;
  }

  @Test
  void theMedianIgnoresASpike() {
    Run run = new Run(CELL, 0.6, SOH).hold(1, 600).hold(0, 120);
    run.samples.set(600 + 61, Sample.of(600 + 61, 4.5, 0));

    assertExact(run, run.through("relax", COLD), 0.01);
  }

  @Test
  void worksAtConstantVoltage() {
    Run run = new Run(CELL, 0.7, SOH).hold(2, 300);
    double heldV = last(run).voltageV();
    for (int k = 0; k < 5000; k++) {
      run.step(last(run).currentA() + (heldV - last(run).voltageV()) / 0.04, 0.1);
    }
    assertThat(last(run).voltageV()).isCloseTo(heldV, within(1e-4));
    assertThat(last(run).currentA()).isLessThan(0.7);

    assertExact(run.hold(0, 120), run.through("relax", COLD), 0.01);
  }

  @Test
  void theSecondRestRemovesTheErrorFromAChangingResistance() {
    KnownCell sloped = new KnownCell(0.01, 0.03, 40, 0, 1);
    Run run = new Run(sloped, 0.5, SOH).hold(2, 400).hold(0, 120).hold(2, 400).hold(0, 120);

    assertThat(run.through("relax", COLD).soh().mean()).isLessThan(SOH - 0.01);
    assertExact(run, run.through("relax-dr", COLD), 0.002);
  }

  @Test
  void anUnsettledRcVoltageIsCorrectedForOrDeclined() {
    Start asInThePaper = new Start(2, null, null, Map.of("unsettled", "ignore"));
    Run nearly = new Run(CELL, 0.7, SOH).hold(1, 200).hold(0, 120);
    Run far = new Run(CELL, 0.7, SOH).hold(2, 120).hold(0, 400).hold(2, 120).hold(0, 120);

    assertThat(nearly.through("relax", asInThePaper).soh().mean()).isLessThan(SOH - 0.03);
    assertExact(nearly, nearly.through("relax", COLD), 0.005);
    assertThat(far.through("relax", COLD).declined()).contains("not settled");
    assertExact(far, far.through("relax-dr", COLD), 0.002);
  }

  @Test
  void readsUnevenStepsAndRepeatedStamps() {
    Run run = new Run(CELL, 0.5, SOH);
    for (double currentA : new double[] {1, 0, 1, 0}) {
      run.samples.add(Sample.of(last(run).timeS(), last(run).voltageV(), currentA));
      for (int k = 0; k < 150; k++) {
        run.step(currentA, k % 3 == 0 ? 0.1 : 4.3);
      }
    }

    assertExact(run, run.through("relax-dr", COLD), 0.003);
  }

  @Test
  void saysWhyItDeclines() {
    assertThat(reason(new Run(CELL, 0.7, SOH).hold(-1, 600).hold(0, 300))).contains("no rest");
    assertThat(reason(charged().hold(0, 40).hold(1, 5))).contains("no rest");
    assertThat(reason(charged().unobserved(0, 20).hold(0, 200))).contains("no rest");
    assertThat(reason(charged().step(0, 60).step(0, 60).step(0, 60))).contains("sparsely");
    assertThat(reason(charged().hold(2, 20).hold(0, 120))).contains("not steady");
    assertThat(charged().hold(0, 120).through("relax-dr", COLD).declined()).contains("second rest");
    Run broken = charged().hold(0, 120).unobserved(1, 100).hold(1, 400).hold(0, 120);
    assertThat(broken.through("relax-dr", COLD).declined()).contains("second rest");
  }

  @Test
  void refusesWrongOptionsAtTheStart() {
    for (String key : List.of("rest-s", "rc-sigma-ohm")) {
      Start start = new Start(2, null, null, Map.of(key, key.equals("rest-s") ? "5" : "x"));
      assertThatThrownBy(() -> Estimators.create("relax", CELL, start)).hasMessageContaining(key);
    }
  }

  @Test
  void trackingOneCellOfAStringTracksTheOthers() {
    List<Run> cells = List.of(twoRests(0.95), twoRests(SOH));
    List<Estimate> atRest = new ArrayList<>();
    cells.forEach(run -> atRest.add(run.through("relax-dr", COLD)));
    atRest.add(Estimate.decline("a loose wire"));
    cells.forEach(run -> run.drive(2500));
    Estimator reference = Estimators.create("relax-dr", CELL, COLD);
    cells.get(0).samples.forEach(reference::accept);

    List<Estimate> now = new SeriesString(atRest, 0).follow(reference.estimate());

    assertExact(cells.get(1), now.get(1), 0.002);
    assertThat(now.get(2).declined()).isNotBlank();
  }

  private static Run twoRests(double soh) {
    return new Run(CELL, 0.6, soh).hold(1, 500).hold(0, 120).hold(1, 500).hold(0, 120);
  }

  private static Run charged() {
    return new Run(CELL, 0.6, SOH).hold(1, 600);
  }

  private static String reason(Run run) {
    return run.through("relax", COLD).declined();
  }

  private static Sample last(Run run) {
    return run.samples.get(run.samples.size() - 1);
  }

  private static void assertExact(Run run, Estimate estimate, double tolerance) {
    assertThat(estimate.declined()).isNull();
    assertThat(estimate.soc().mean()).isCloseTo(run.soc, within(tolerance));
    assertThat(estimate.soh().mean()).isCloseTo(SOH, within(tolerance));
  }
}
