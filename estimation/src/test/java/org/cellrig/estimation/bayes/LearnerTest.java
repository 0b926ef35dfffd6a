package org.cellrig.estimation.bayes;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.Estimator;
import org.cellrig.estimation.Estimators;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.Start;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.fit.ModelFit;
import org.cellrig.estimation.internal.voltage.ErrorSource;
import org.cellrig.estimation.model.ErrorModel;
import org.cellrig.estimation.signal.Bench;
import org.cellrig.estimation.signal.Checkup;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.estimation.signal.Recording;
import org.cellrig.estimation.signal.Samples;
import org.junit.jupiter.api.Test;

class LearnerTest {
  private static final FittedModel ALIKE = fit(0, 0, 0);

  /** Cells that were only ever cycled at 0.5C, each with this much contact resistance. */
  private static FittedModel fit(double... contactsOhm) {
    List<Findings> findings = new ArrayList<>();
    for (int cell = 0; cell < contactsOhm.length; cell++) {
      for (int number = 0; number < 4; number++) {
        Bench bench = new Bench(2, 1 - 0.06 * number, 25, 1).discharge(0.5).charge(0.5);
        Samples plain = bench.recording().samples();
        Samples.Builder samples = new Samples.Builder();
        for (int k = 0; k < plain.size(); k++) {
          double voltageV = plain.voltageV(k) + contactsOhm[cell] * plain.currentA(k);
          samples.add(Sample.of(plain.timeS(k), voltageV, plain.currentA(k)));
        }
        Recording cycle = new Recording("cycle", 25, samples.build());
        findings.add(Findings.of(new Checkup("cell " + cell, number, List.of(cycle))));
      }
    }
    return ModelFit.fit(findings);
  }

  private static Estimate.Value socAfter(Bench bench) {
    Estimator estimator = Estimators.create("bayes", ALIKE, Start.cold(2));
    Samples samples = bench.recording().samples();
    for (int k = samples.size() / 4; k < samples.size(); k++) {
      estimator.accept(samples.get(k));
    }
    return Objects.requireNonNull(estimator.estimate().soc());
  }

  @Test
  void cellsThatDifferInResistanceWidenThatError() {
    ErrorModel spread = fit(0, 0.02, 0.04).errors();
    assertThat(spread.basis()).isEqualTo(ErrorModel.Basis.HELD_OUT_CELLS);
    assertThat(spread.sigmas().get("contact"))
        .as("%s", spread.sigmas())
        .isGreaterThan(1.5 * ALIKE.errors().sigmas().get("contact"));
  }

  @Test
  void oneCellClaimsLessThanSeveralThatAgree() {
    ErrorModel errors = fit(0).errors();
    assertThat(errors.basis()).isEqualTo(ErrorModel.Basis.ONE_CELL);
    for (ErrorSource source : ErrorSource.ALL) {
      assertThat(errors.sigmas().get(source.key())).isGreaterThanOrEqualTo(source.oneCellFloor());
    }
    assertThat(errors.sigmas().get("shift")).isGreaterThan(ALIKE.errors().sigmas().get("shift"));
  }

  @Test
  void aCellOlderThanAnyInTrainingGetsAnIntervalThatHolds() {
    Bench old = new Bench(2, 0.7, 25, 1).run(-0.5, 3000, 2);
    Estimate.Value soc = socAfter(old);
    assertThat(soc.sigma())
        .isGreaterThan(2 * socAfter(new Bench(2, 0.9, 25, 1).run(-0.5, 3600, 2)).sigma());
    assertThat(Math.abs(soc.mean() - old.soc())).isLessThan(2 * soc.sigma());
  }

  @Test
  void anUntriedRateOrTemperatureWidensTheAnswer() {
    double familiar = socAfter(new Bench(2, 0.9, 25, 1).run(-0.5, 3600, 2)).sigma();
    for (Bench novel :
        List.of(
            new Bench(2, 0.9, 25, 1).run(-1.5, 1200, 2),
            new Bench(2, 0.9, 5, 1).run(-0.5, 3600, 2))) {
      Estimate.Value soc = socAfter(novel);
      assertThat(soc.sigma()).isGreaterThan(2 * familiar);
      // One case each, so this bounds the miss. Coverage is tested on measured cells.
      assertThat(Math.abs(soc.mean() - novel.soc())).isLessThan(2.5 * soc.sigma());
    }
  }

  @Test
  void theErrorsSurviveTheModelFile() {
    assertThat(ALIKE.errors().mean().coefficientsV()).isNotEmpty();
    assertThat(FittedModel.fromJson(ALIKE.toJson()).errors()).isEqualTo(ALIKE.errors());
  }
}
