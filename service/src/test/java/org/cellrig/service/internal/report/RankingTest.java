package org.cellrig.service.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.validation.Case;
import org.cellrig.estimation.validation.CaseKind;
import org.cellrig.estimation.validation.Errors;
import org.cellrig.estimation.validation.Outcome;
import org.cellrig.estimation.validation.Validation;
import org.junit.jupiter.api.Test;

/** The verdicts on made-up errors, where always answering the mean SOH is 5 points off. */
class RankingTest {
  private static final double NAN = Double.NaN;
  private static final Errors NONE = new Errors(NAN, NAN, NAN, NAN, NAN);

  private final List<Outcome> outcomes = new ArrayList<>();
  private int cases = 40;
  private double meanSoh = 0.95;

  /** Every answer is off by these errors, with this sigma. A NaN error is no answer. */
  private void add(String estimator, double socError, double sohError, double sigma, int declined) {
    for (int k = 0; k < cases; k++) {
      Case on = new Case(CaseKind.WINDOW, "A", 0, "r", true, 1, 25, k, k + 1, 0.5, 0.9, meanSoh);
      outcomes.add(
          k < declined
              ? new Outcome(estimator, on, Estimate.decline("no rest"), NONE, NONE)
              : new Outcome(
                  estimator,
                  on,
                  Estimate.ofSoc(0.5 + socError, sigma),
                  errors(socError, sigma),
                  errors(sohError, sigma)));
    }
  }

  private static Errors errors(double error, double sigma) {
    return Double.isNaN(error)
        ? NONE
        : new Errors(error, error, error, error <= 2 * sigma ? 1 : 0, sigma);
  }

  private Ranking ranking() {
    List<String> names = outcomes.stream().map(Outcome::estimator).distinct().toList();
    return new Ranking(
        new Validation(names, Validation.Split.CELL, outcomes, List.of()), CaseKind.WINDOW);
  }

  @Test
  void theBestIsNamedWhereverItStandsAndDecliningDoesNotPay() {
    add("first", 0.03, 0.02, 0.02, 0);
    add("picky", 0.001, 0.001, 0.001, 5);
    add("coulomb", 0.07, NAN, 0.05, 0);
    add("good", 0.01, 0.03, 0.01, 4);

    assertThat(ranking().soc()).contains("good is best", "1.00 points against 7.00 for Coulomb");
    assertThat(ranking().soh()).contains("first is best", "2.00 points against 5.00");
    assertThat(ranking().honestRivals()).isEmpty();
    assertThat(ranking().sigmas()).hasSize(2).allMatch(it -> it.contains("can be trusted"));
  }

  @Test
  void saysSoWhenCountingAndGuessingWin() {
    add("filter", 0.03, 0.08, 0.001, 0);
    add("coulomb", 0.02, NAN, 0.05, 0);

    assertThat(ranking().soc()).contains("no estimator beats Coulomb counting");
    assertThat(ranking().soh()).contains("guessing is better");
    assertThat(ranking().briefly()).contains("does not beat Coulomb", "does not beat the mean");
    assertThat(ranking().sigmas()).singleElement().asString().contains("too small to trust");
  }

  @Test
  void namesTheBestWithAnHonestSigmaBesideABetterOneWithout() {
    add("bold", 0.01, NAN, 0.001, 0);
    add("careful", 0.02, NAN, 0.02, 0);

    assertThat(ranking().soc()).contains("bold is best");
    assertThat(ranking().honestRivals())
        .singleElement()
        .asString()
        .contains("SOC", "careful", "2.00");
  }

  @Test
  void claimsNothingFromFewCasesOfOneAge() {
    cases = 4;
    meanSoh = 0.9;
    add("filter", 0.01, 0.01, 0.01, 0);

    assertThat(ranking().soh()).contains("all of one age").doesNotContain("guessing");
    assertThat(ranking().sigmas()).singleElement().asString().contains("4 cases cannot show");
  }
}
