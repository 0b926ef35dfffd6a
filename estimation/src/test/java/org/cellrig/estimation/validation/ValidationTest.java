package org.cellrig.estimation.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ForkJoinPool;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.EstimationException;
import org.cellrig.estimation.Estimator;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.fit.ModelFit;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.Bench;
import org.cellrig.estimation.signal.Checkup;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.estimation.signal.Recording;
import org.cellrig.estimation.signal.Samples;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class ValidationTest {
  private static final List<Checkup> CELLS = study(0.08, "A", "B", "C");
  private static Validation threeCells;

  @BeforeAll
  static void validateThreeCells() {
    threeCells = validate(CELLS, 1);
  }

  /** Each cell has four checkups, and loses this much at each. */
  private static List<Checkup> study(double fade, String... cells) {
    List<Checkup> checkups = new ArrayList<>();
    for (String cell : cells) {
      for (int number = 0; number < 4; number++) {
        Bench cycle = new Bench(2, 1 - fade * number, 25, 1).discharge(0.2).charge(0.5);
        checkups.add(new Checkup(cell, number, List.of(cycle.recording())));
      }
    }
    return checkups;
  }

  private static List<Findings> findings(List<Checkup> checkups) {
    return checkups.stream().map(Findings::of).toList();
  }

  private static Validation validate(List<Checkup> checkups, long seed) {
    return Validation.run(findings(checkups), recordings(checkups), settings(seed), done -> {});
  }

  private static Validation.Settings settings(long seed) {
    return new Validation.Settings(List.of("coulomb", "bayes"), Map.of(), seed, 0.8);
  }

  private static Validation.Recordings recordings(List<Checkup> checkups) {
    return (cell, number, recording) ->
        checkups.stream()
            .filter(it -> it.cell().equals(cell) && it.number() == number)
            .findFirst()
            .orElseThrow()
            .recordings()
            .get(recording)
            .samples();
  }

  @Test
  void findingsFromThinnedSamplesGiveCasesInTheWholeRecording() {
    List<Checkup> thinned = new ArrayList<>();
    for (Checkup checkup : CELLS) {
      Samples all = checkup.recordings().get(0).samples();
      Samples.Builder kept = new Samples.Builder();
      for (int k = 0; k < all.size(); k++) {
        boolean switches = k + 1 == all.size() || all.currentA(k + 1) != all.currentA(k);
        if (k % 3 == 0 || switches) {
          kept.add(all.get(k));
        }
      }
      Recording recording = new Recording("cycle", 25, kept.build());
      thinned.add(new Checkup(checkup.cell(), checkup.number(), List.of(recording)));
    }
    Validation result =
        Validation.run(findings(thinned), recordings(CELLS), settings(1), done -> {});
    assertThat(result.cases()).hasSameSizeAs(threeCells.cases());
    assertThat(result.score("bayes", on -> true).soc().rmse()).isLessThan(0.01);
  }

  @Test
  void aGivenModelIsScoredOnlyOnWhatItHasNotSeen() {
    List<Findings> seen = findings(CELLS.subList(0, 8));
    FittedModel model = ModelFit.fit(seen);
    Validation result =
        Validation.ofModel(model, findings(CELLS), recordings(CELLS), settings(1), done -> {});
    assertThat(result.outcomes())
        .isNotEmpty()
        .isEqualTo(
            threeCells.outcomes().stream().filter(it -> it.on().cell().equals("C")).toList());
    assertThatThrownBy(
            () -> Validation.ofModel(model, seen, recordings(CELLS), settings(1), done -> {}))
        .hasMessageContaining("the model was fitted on every recording");
  }

  @Test
  void changingAHeldOutCellCannotChangeItsFoldsModel() {
    List<Checkup> changed = study(0.08, "A", "B");
    changed.addAll(study(0.05, "C"));
    List<Fold> before = Fold.byCell(Assessment.of(findings(CELLS)), 0.8);
    List<Fold> after = Fold.byCell(Assessment.of(findings(changed)), 0.8);
    assertThat(after.get(2).name()).isEqualTo("cell C");
    assertThat(after.get(2).model().toJson()).isEqualTo(before.get(2).model().toJson());
    assertThat(after.get(2).baselineSoh()).isEqualTo(before.get(2).baselineSoh());
    assertThat(after.get(0).model().errors()).isNotEqualTo(before.get(0).model().errors());
  }

  @Test
  void manyCellsGoInGroupsAndNoneIsInItsOwnModel() {
    Findings one = Findings.of(CELLS.get(0));
    List<Findings> many = new ArrayList<>();
    for (int cell = 0; cell < 20; cell++) {
      many.add(new Findings(one.format(), "cell" + cell, 0, one.traces()));
    }
    List<Fold> folds = Fold.byCell(Assessment.of(many), 0.8);
    assertThat(folds).hasSize(6).flatMap(Fold::heldOut).hasSize(20);
    for (Fold fold : folds) {
      assertThat(fold.training().stream().map(Findings::cell))
          .hasSize(20 - fold.heldOut().size())
          .doesNotContainAnyElementsOf(fold.heldOut().stream().map(Fold.HeldOut::cell).toList());
    }
  }

  @Test
  void drawsThreeWindowsFromEachFullSweepAboveEightyPercent() {
    assertThat(threeCells.byCell()).isTrue();
    assertThat(cases(CaseKind.WINDOW)).hasSize(3 * 3 * 2 * 3);
    for (Case on : cases(CaseKind.WINDOW)) {
      double moved = on.rate() * (on.toS() - on.fromS()) / 3600;
      if (!on.charging()) {
        assertThat(moved).isBetween(0.449, 0.552);
        assertThat(on.soc() + moved / on.soh()).isBetween(0.749, 0.951);
      } else if (on.soc() < 0.8) {
        assertThat(on.soc() - moved / on.soh()).isBetween(0.099, 0.301);
      }
    }
    assertThat(threeCells.cases().stream().map(Case::soc).distinct().count()).isGreaterThan(45);
  }

  private static List<Case> cases(CaseKind kind) {
    return threeCells.cases().stream().filter(on -> on.kind() == kind).toList();
  }

  @Test
  void topUpsOpenAtHalfChargeAndShortWindowsAnywhere() {
    assertThat(cases(CaseKind.TOP_UP)).hasSize(3 * 3 * 3).allMatch(Case::charging);
    assertThat(cases(CaseKind.ANYWHERE)).hasSize(3 * 3 * 2 * 3);
    for (Case on : cases(CaseKind.TOP_UP)) {
      assertThat(on.soc()).isBetween(0.45 + 0.3 / on.soh(), 0.97);
    }
    for (Case on : cases(CaseKind.ANYWHERE)) {
      double moved = on.rate() * (on.toS() - on.fromS()) / 3600;
      if (!on.charging()) {
        assertThat(moved).isBetween(0.199, 0.402);
        assertThat(on.soc() + moved / on.soh()).isBetween(0.449, 0.951);
      }
    }
  }

  @Test
  void anEntrantIsTrainedWithoutTheCellThatScoresIt() {
    List<String> taught = Collections.synchronizedList(new ArrayList<>());
    Entrant alwaysNew =
        new Entrant() {
          @Override
          public String name() {
            return "always-new";
          }

          @Override
          public Trained train(FittedModel model, List<Findings> training) {
            taught.add(String.join("", training.stream().map(Findings::cell).distinct().toList()));
            return start ->
                new Estimator() {
                  @Override
                  public void accept(Sample sample) {}

                  @Override
                  public Estimate estimate() {
                    return Estimate.of(0.5, 0.3, 1, 0.1);
                  }
                };
          }
        };
    Validation.Settings none = Validation.Settings.of(List.of());
    Validation result =
        Validation.run(findings(CELLS), recordings(CELLS), none, List.of(alwaysNew), done -> {});
    assertThat(taught).containsExactlyInAnyOrder("AB", "AC", "BC");
    assertThat(result.score("always-new", on -> true).noBetterThanMeanSoh()).isTrue();
  }

  @Test
  void bayesBeatsTheMeanSoh() {
    Score score = threeCells.score("bayes", on -> on.kind() == CaseKind.WINDOW);
    assertThat(score.noBetterThanMeanSoh()).isFalse();
    assertThat(score.baselineSohRmse()).isCloseTo(0.08 * Math.sqrt(2.0 / 3), within(0.003));
    assertThat(score.soh().rmse()).isLessThan(0.005);
    assertThat(threeCells.score("coulomb", on -> true).soh().rmse()).isNaN();
  }

  @Test
  void theSeedSetsTheNumbersAndTheThreadsDoNot() throws ExecutionException, InterruptedException {
    ForkJoinPool single = new ForkJoinPool(1);
    try {
      assertThat(single.submit(() -> validate(CELLS, 1)).get()).isEqualTo(threeCells);
    } finally {
      single.shutdown();
    }
    assertThat(validate(CELLS, 2).cases()).doesNotContainAnyElementsOf(threeCells.cases());
  }

  @Test
  void aWindowDoesNotShowWhereItLay() {
    Samples.Builder recording = new Samples.Builder();
    for (int k = 0; k < 50; k++) {
      recording.add(
          new Sample(900 + k, 3.7, 1, Double.NaN, Double.NaN, 5 + k, 7 + k / 25 * 4, true));
    }
    List<Sample> seen = new ArrayList<>();
    Estimator spy =
        new Estimator() {
          @Override
          public void accept(Sample sample) {
            seen.add(sample);
          }

          @Override
          public Estimate estimate() {
            return Estimate.ofSoc(0, 0);
          }
        };
    var sweep = Findings.of(CELLS.get(0)).traces().get(0).sweeps().get(0);
    Span span = new Span(CaseKind.WINDOW, sweep, 20, 30, 30);
    new Trial(threeCells.cases().get(0), span, recording.build(), new double[50]).run("spy", spy);
    assertThat(seen)
        .hasSize(11)
        .startsWith(new Sample(0, 3.7, 1, Double.NaN, 25, 0, 1, false))
        .endsWith(new Sample(10, 3.7, 1, Double.NaN, 25, 10, 2, true));
  }

  @Test
  void errorsArePooledCaseByCase() {
    Errors.Tally many = new Errors.Tally();
    for (int k = 0; k < 100; k++) {
      many.add(new Estimate.Value(0.53, 0.01), 0.5);
    }
    Errors.Tally one = new Errors.Tally();
    one.add(new Estimate.Value(0.46, 0.07), 0.5);
    Errors both = Errors.pooled(List.of(many.errors(), one.errors(), Errors.NONE));
    assertThat(
            new double[] {both.rmse(), both.mean(), both.largest(), both.coverage(), both.sigma()})
        .containsExactly(new double[] {Math.sqrt(12.5e-4), -0.005, 0.04, 0.5, 0.05}, within(1e-12));
  }

  @Test
  void oneCellIsHeldOutByRecordingWithAllKindsOfCase() {
    Bench drive = new Bench(2, 1, 25, 1);
    for (int k = 0; drive.soc() > 0.3; k++) {
      drive.run(-0.6 + 0.8 * Math.sin(1.7 * k), 3, 1);
    }
    Bench stepped = new Bench(2, 1, 25, 1).discharge(0.5).run(0, 1800, 10);
    for (int level = 0; level < 18; level++) {
      stepped.run(0.5, 360, 2).run(0, 180, 2).run(-1, 10, 0.5).run(0, 180, 2);
    }
    List<Bench> tests =
        List.of(new Bench(2, 1, 25, 1).discharge(0.05).charge(0.5), drive, stepped.charge(0.5));
    Validation result =
        validate(List.of(new Checkup("A", 0, tests.stream().map(Bench::recording).toList())), 1);
    assertThat(result.byCell()).isFalse();
    assertThat(result.kinds()).containsExactlyInAnyOrder(CaseKind.values());
    for (Case on : result.cases()) {
      if (on.kind() == CaseKind.REST) {
        assertThat(on.soc()).isBetween(0.85, 0.9);
        assertThat(on.rate()).isCloseTo(0.5, within(0.02));
      } else if (on.kind() == CaseKind.DRIVE) {
        assertThat(on.fromS()).isCloseTo(0.15 / 0.6 * 3600, within(30.0));
      }
    }
  }

  @Test
  void saysWhyThereIsNothingToScore() {
    Bench partial = new Bench(2, 1, 25, 0.6).run(-1, 300, 1);
    List<Checkup> little = List.of(new Checkup("A", 0, List.of(partial.recording())));
    assertThatThrownBy(() -> validate(little, 1))
        .isInstanceOf(EstimationException.class)
        .hasMessageContaining("nothing to score");
    assertThatThrownBy(() -> validate(CELLS.subList(0, 1), 1))
        .hasMessageContaining("too little data to validate: without recording 1 of checkup 0");
  }
}
