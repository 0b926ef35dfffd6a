package org.cellrig.estimation.kalman;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.Estimator;
import org.cellrig.estimation.Estimators;
import org.cellrig.estimation.KnownCell;
import org.cellrig.estimation.KnownCell.Run;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.Start;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

class FiltersTest {
  static final List<String> WITH_SOH = List.of("joint-ekf", "ukf", "dekf", "sleek-dekf");
  static final List<String> ALL =
      List.of("coulomb", "ekf", "joint-ekf", "ukf", "dekf", "sleek-dekf");

  private static final KnownCell CELL = KnownCell.TWO_PAIRS;
  private static final Start COLD = Start.cold(KnownCell.NEW_AH);

  @ParameterizedTest
  @FieldSource("WITH_SOH")
  void findsAnAgedCellFromAColdStartUnderLoad(String name) {
    Run run = new Run(CELL, 0.95, 0.82).hold(-2, 200);
    run.samples.subList(0, 199).clear();

    Estimate estimate = run.drive(3600).through(name, COLD);

    assertThat(estimate.soc().mean()).isCloseTo(run.soc, within(0.01));
    assertThat(estimate.soh().mean()).isCloseTo(0.82, within(name.equals("dekf") ? 0.03 : 0.015));
  }

  @ParameterizedTest
  @FieldSource("ALL")
  void unevenStepsAndRepeatedStampsDoNoHarm(String name) {
    Random random = new Random(1);
    Run run = new Run(CELL, 0.9, 1);
    while (run.soc > 0.3) {
      run.step(-3 * random.nextDouble(), 0.05 + 30 * Math.pow(random.nextDouble(), 3));
      Sample last = run.samples.get(run.samples.size() - 1);
      run.samples.add(Sample.of(last.timeS(), last.voltageV(), -5));
    }

    assertThat(run.through(name, COLD).soc().mean()).isCloseTo(run.soc, within(0.005));
  }

  @ParameterizedTest
  @FieldSource("ALL")
  void chargeThatMovedInAGapIsInsideTheErrorBar(String name) {
    for (int gapS : new int[] {60, 1500}) {
      Run run = new Run(CELL, 0.95, 1).drive(600).unobserved(-2, gapS).drive(30);

      Estimate.Value soc = run.through(name, COLD).soc();

      assertThat(soc.mean()).isCloseTo(run.soc, within(2 * soc.sigma()));
      assertThat(soc.sigma()).isLessThan(0.06);
    }
  }

  @Test
  void aGapInARestCostsCountingNothing() {
    Start full = new Start(2, new Estimate.Value(1, 0), new Estimate.Value(1, 0), Map.of());
    Run run = new Run(CELL, 1, 1).hold(-2, 900).hold(0, 900).unobserved(0, 3000);

    Estimate.Value soc = run.through("coulomb", full).soc();

    assertThat(soc.mean()).isCloseTo(0.75, within(1e-9));
    assertThat(soc.sigma()).isLessThan(0.001);
  }

  @Test
  void countingAdmitsThatItDoesNotKnowTheCapacity() {
    Run run = new Run(CELL, 0.9, 0.85).hold(-2, 1800);

    Estimate estimate = run.through("coulomb", COLD);

    assertThat(estimate.soh()).isNull();
    assertThat(estimate.soc().mean()).isCloseTo(0.4, within(0.002));
    assertThat(estimate.soc().sigma()).isCloseTo(0.05, within(0.002));
  }

  @ParameterizedTest
  @FieldSource("ALL")
  void declinesAVoltageThatTheModelCannotHave(String name) {
    for (double voltageV : new double[] {1.2, 12.6}) {
      Estimator estimator = Estimators.create(name, CELL, COLD);
      assertThat(estimator.estimate().declined()).isEqualTo("no sample yet");
      for (int k = 0; k < 3000; k++) {
        estimator.accept(Sample.of(k, voltageV, -1));
        assertThat(estimator.estimate().declined()).as("at %d s", k).isNotBlank();
      }
    }
  }

  @ParameterizedTest
  @FieldSource("ALL")
  void comesBackAfterNonsense(String name) {
    Run run = new Run(CELL, 0.95, 1).drive(4000);
    run.samples.set(500, Sample.of(500, 3.9, -1e6));
    run.samples.set(600, Sample.of(600, Double.NaN, -1));

    assertThat(run.through(name, COLD).soc().mean()).isCloseTo(run.soc, within(0.03));
  }

  @ParameterizedTest
  @FieldSource("ALL")
  void allocatesNothingPerSample(String name) {
    Sample[] samples = new Run(CELL, 0.95, 0.9).drive(4000).samples.toArray(Sample[]::new);
    Estimator estimator = Estimators.create(name, CELL, COLD);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = 0;
    for (int k = 0; k < samples.length; k++) {
      before = k == 10 ? threads.getCurrentThreadAllocatedBytes() : before;
      estimator.accept(samples[k]);
    }

    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(samples.length);
  }
}
