package org.cellrig.estimation.bayes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.UnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.Estimator;
import org.cellrig.estimation.Estimators;
import org.cellrig.estimation.KnownCell;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.Start;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** The estimator on a cell that obeys its model, with the default errors. */
class BayesTest {
  private static final KnownCell CELL = KnownCell.TWO_PAIRS;
  private static final Start COLD = Start.cold(KnownCell.NEW_AH);

  private static Estimator fed(List<Sample> samples, UnaryOperator<Sample> sensor) {
    Estimator estimator = Estimators.create("bayes", CELL, COLD);
    samples.stream().map(sensor).forEach(estimator::accept);
    return estimator;
  }

  private static void assertNear(Estimate.@Nullable Value answer, double truth, double tolerance) {
    Estimate.Value value = Objects.requireNonNull(answer);
    assertThat(value.mean()).isCloseTo(truth, within(Math.min(tolerance, 2 * value.sigma())));
  }

  private static KnownCell.Run cycled(KnownCell.Run run, int cycles) {
    for (int cycle = 0; cycle < cycles; cycle++) {
      while (run.soc > 0.2) {
        run.drive(60);
      }
      run.hold(0, 1800);
      while (run.soc < 0.9) {
        run.hold(1, 60);
      }
      run.hold(0, 1800);
    }
    return run;
  }

  @Test
  void isTheDefault() {
    assertThat(Estimators.defaultName()).isEqualTo("bayes");
  }

  @Property(tries = 15, seed = "1")
  void findsSocAndSohWithinOneCycle(
      @ForAll @DoubleRange(min = 0.5, max = 0.95) double soc,
      @ForAll @DoubleRange(min = 0.7, max = 1) double soh) {
    KnownCell.Run run = cycled(new KnownCell.Run(CELL, soc, soh), 1);
    Estimate answer = run.through("bayes", COLD);
    assertNear(answer.soc(), run.soc, 0.01);
    assertNear(answer.soh(), soh, 0.025);
  }

  @Test
  void aRestTellsSocButLeavesSohOpen() {
    Estimate answer = new KnownCell.Run(CELL, 0.6, 0.85).hold(0, 86_400).through("bayes", COLD);
    assertNear(answer.soc(), 0.6, 0.01);
    assertThat(Objects.requireNonNull(answer.soh()).sigma()).isGreaterThan(0.05);
  }

  @Test
  void holdsOverAWeekWithAnOffsetInTheCurrent() {
    KnownCell.Run run = cycled(new KnownCell.Run(CELL, 0.9, 0.9), 55);
    assertThat(run.samples.size()).isGreaterThan(7 * 86_400);
    Estimate answer =
        fed(run.samples, s -> Sample.of(s.timeS(), s.voltageV(), s.currentA() + 0.02)).estimate();
    assertNear(answer.soc(), run.soc, 0.01);
    assertNear(answer.soh(), 0.9, 0.01);
  }

  @Test
  void recoversWhenSocJumpsWithNoGapToShowIt() {
    KnownCell.Run run = cycled(new KnownCell.Run(CELL, 0.9, 0.9), 3);
    run.soc -= 0.3;
    run.drive(1500);
    Estimate answer = run.through("bayes", COLD);
    assertNear(answer.soc(), run.soc, 0.03);
    assertNear(answer.soh(), 0.9, 0.05);
  }

  @Test
  void aGapCostsSocButNotSoh() {
    KnownCell.Run run = cycled(new KnownCell.Run(CELL, 0.9, 0.82), 2).unobserved(-1, 2000);
    Estimate answer = run.hold(0, 600).through("bayes", COLD);
    assertNear(answer.soc(), run.soc, 0.02);
    assertNear(answer.soh(), 0.82, 0.015);
  }

  @Test
  void oneWildVoltageDoesLittleHarm() {
    KnownCell.Run run = cycled(new KnownCell.Run(CELL, 0.9, 0.9), 1).drive(600);
    for (Sample wild : List.of(run.samples.get(0), run.samples.get(run.samples.size() - 200))) {
      Estimate answer =
          fed(run.samples, s -> s.equals(wild) ? Sample.of(s.timeS(), 0, s.currentA()) : s)
              .estimate();
      assertNear(answer.soc(), run.soc, 0.015);
      assertNear(answer.soh(), 0.9, 0.03);
    }
  }

  @Test
  void outgrowsAWrongGuessAndKeepsAGoodOne() {
    KnownCell.Run run = new KnownCell.Run(CELL, 0.9, 0.8).drive(300);
    Start good = new Start(KnownCell.NEW_AH, null, new Estimate.Value(0.8, 0.005), Map.of());
    assertNear(run.through("bayes", good).soh(), 0.8, 0.005);
    Start wrong = new Start(KnownCell.NEW_AH, new Estimate.Value(0.3, 0.01), null, Map.of());
    assertNear(run.drive(900).through("bayes", wrong).soc(), run.soc, 0.03);
  }

  @Test
  void declinesBeforeAnySampleAndOnAnotherKindOfCell() {
    assertThat(Estimators.create("bayes", CELL, COLD).estimate().declined()).isNotNull();
    List<Sample> samples = new KnownCell.Run(CELL, 0.9, 1).drive(3000).samples;
    for (double factor : List.of(0.33, 2.0)) {
      Estimator misled =
          fed(samples, s -> Sample.of(s.timeS(), factor * s.voltageV(), s.currentA()));
      assertThat(misled.estimate().declined()).contains("does not fit the model");
    }
  }

  @Test
  void askingChangesNothing() {
    KnownCell.Run run = new KnownCell.Run(CELL, 0.9, 0.9).drive(2000);
    Estimator asked = Estimators.create("bayes", CELL, COLD);
    for (Sample sample : run.samples) {
      asked.accept(sample);
      assertThat(asked.estimate().declined()).isNull();
    }
    assertThat(asked.estimate()).isEqualTo(run.through("bayes", COLD));
  }

  @Property(tries = 30, seed = "1")
  void answersOrDeclinesOnAnyStream(@ForAll long seed) {
    Random random = new Random(seed);
    double[] stepsS = {0, 0.001, 1, 30, 1e6};
    double[] scales = {0, 1, 1, 1, 1e3, 1e30, Double.NaN};
    Estimator estimator = Estimators.create("bayes", CELL, COLD);
    double timeS = 0;
    for (int k = 0; k < 60; k++) {
      timeS += stepsS[random.nextInt(stepsS.length)];
      double voltageV = 3.7 + random.nextGaussian() * scales[random.nextInt(scales.length)];
      double currentA = random.nextGaussian() * scales[random.nextInt(scales.length)];
      double none = Double.NaN;
      estimator.accept(new Sample(timeS, voltageV, currentA, none, none, none, 1, k % 25 == 9));
      Estimate answer = estimator.estimate();
      assertThat(answer.soc() == null).isEqualTo(answer.declined() != null);
    }
  }
}
