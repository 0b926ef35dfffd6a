package org.cellrig.estimation.bayes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.Estimator;
import org.cellrig.estimation.Estimators;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.Start;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.fit.ModelFit;
import org.cellrig.estimation.internal.belief.Belief;
import org.cellrig.estimation.signal.Bench;
import org.cellrig.estimation.signal.Samples;
import org.junit.jupiter.api.Test;

/** Streams that a model of one new cell has seen nothing like. */
class NeverConfidentlyWrongTest {
  private static final Start COLD = Start.cold(2);
  private static final FittedModel YOUNG =
      ModelFit.fit(List.of(Bench.checkup(0, new Bench(2, 1, 25, 1).discharge(0.5).charge(0.5))));

  private static Estimator fed(Estimator estimator, Bench bench, UnaryOperator<Sample> sensor) {
    Samples samples = bench.recording().samples();
    for (int k = 0; k < samples.size(); k++) {
      estimator.accept(sensor.apply(samples.get(k)));
    }
    return estimator;
  }

  private static Estimator after(Bench bench) {
    return fed(Estimators.create("bayes", YOUNG, COLD), bench, sample -> sample);
  }

  private static Estimate.Value soh(Estimator estimator) {
    return Objects.requireNonNull(estimator.estimate().soh(), estimator.estimate().declined());
  }

  @Test
  void aWholeDischargeShowsAnAgeThatWasNeverFitted() {
    Estimate.Value soh = soh(after(new Bench(2, 0.8, 25, 1).discharge(0.5)));
    assertThat(soh.mean()).isCloseTo(0.8, within(Math.min(0.03, 3 * soh.sigma())));
  }

  @Test
  void aWholeDischargeOverrulesAConfidentWrongBelief() {
    Estimator misled = new Belief(null, new Estimate.Value(1, 0.005)).resume("bayes", YOUNG, COLD);
    fed(misled, new Bench(2, 0.8, 25, 1).discharge(0.5), sample -> sample);
    assertThat(soh(misled).mean()).isCloseTo(0.8, within(0.04));
  }

  @Test
  void aBeliefOutlastsAShortStream() {
    Estimator first = after(new Bench(2, 0.8, 25, 1).discharge(0.5));
    Belief belief = Belief.of(first).orElseThrow().afterGap();
    Bench brief = new Bench(2, 0.8, 25, 0.7).run(-0.5, 300, 2);
    Estimator next = fed(belief.resume("bayes", YOUNG, COLD), brief, sample -> sample);
    assertThat(soh(next).mean()).isCloseTo(soh(first).mean(), within(0.01));
    assertThat(soh(after(brief)).sigma()).isGreaterThanOrEqualTo(0.05);
  }

  @Test
  void aFlatCurveGetsNoSoc() {
    Estimator estimator =
        fed(
            Estimators.create("bayes", YOUNG, COLD),
            new Bench(2, 1, 25, 1).run(-0.5, 4000, 4),
            s -> Sample.of(s.timeS(), 3.5 - 1e-5 * s.timeS(), s.currentA()));
    assertThat(estimator.estimate().declined()).contains("flatter");
  }

  @Test
  void aCellOfAnotherSizeGetsNoSoc() {
    Bench large = new Bench(5, 1, 25, 1).discharge(0.2);
    assertThat(after(large).estimate().declined()).contains("does not fit the model");
    Estimator told = fed(Estimators.create("bayes", YOUNG, Start.cold(5)), large, sample -> sample);
    assertThat(told.estimate().declined()).contains("does not fit one of 5.00 Ah");
  }
}
