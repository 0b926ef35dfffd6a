package org.cellrig.service.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cellrig.estimation.validation.CaseKind;
import org.cellrig.estimation.validation.Errors;
import org.cellrig.estimation.validation.Score;
import org.cellrig.estimation.validation.Validation;
import org.cellrig.service.internal.figure.Text;

/** Which estimator did best on one kind of case, against the two answers that need none. */
record Ranking(Validation result, CaseKind kind) {
  static final String COULOMB = "coulomb";

  /** An estimator is ranked if it answered this share, or declining the hard cases would pay. */
  private static final double ANSWERED = 0.9;

  /** The share of truths within 2 sigma, which should be 95 %, that counts as honest. */
  private static final double COVERED = 0.9;

  /** A sigma this many times the RMSE overstates the error. */
  private static final double CAUTIOUS = 2;

  private static final int FEWEST_CASES = 20;

  /** With the mean SOH nearer the truth than this, the scored checkups are of one age. */
  private static final double ONE_AGE = 0.001;

  Score score(String estimator) {
    return result.score(estimator, on -> on.kind() == kind);
  }

  Optional<String> bestAtSoc() {
    return best(Score::soc, result.estimators());
  }

  Optional<String> bestAtSoh() {
    return best(Score::soh, result.estimators());
  }

  int cases() {
    return score(result.estimators().get(0)).cases();
  }

  double meanSohRmse() {
    return score(result.estimators().get(0)).baselineSohRmse();
  }

  boolean ranked(String estimator) {
    return cases() - score(estimator).declined() >= ANSWERED * cases();
  }

  private Optional<String> best(Function<Score, Errors> quantity, List<String> among) {
    return among.stream()
        .filter(this::ranked)
        .filter(it -> Double.isFinite(quantity.apply(score(it)).rmse()))
        .min(Comparator.comparingDouble(it -> quantity.apply(score(it)).rmse()));
  }

  private Optional<String> rivalOfCoulomb() {
    return best(
        Score::soc, result.estimators().stream().filter(it -> !it.equals(COULOMB)).toList());
  }

  /** A sentence on the best SOC, against Coulomb counting. */
  String soc() {
    Optional<String> rival = rivalOfCoulomb();
    double counted =
        result.estimators().contains(COULOMB) ? score(COULOMB).soc().rmse() : Double.NaN;
    if (rival.isEmpty()) {
      return Double.isNaN(counted)
          ? "No estimator gave SOC in nine cases of ten."
          : "No other estimator gave SOC in nine cases of ten; Coulomb counting has an RMSE of "
              + points(counted)
              + " points.";
    }
    double rmse = score(rival.get()).soc().rmse();
    if (rmse >= counted) {
      return "For SOC, no estimator beats Coulomb counting, whose RMSE is %s points; the nearest is %s, with %s."
          .formatted(points(counted), rival.get(), points(rmse));
    }
    return "For SOC, %s is best, with an RMSE of %s points%s."
        .formatted(
            rival.get(),
            points(rmse),
            Double.isNaN(counted) ? "" : " against " + points(counted) + " for Coulomb counting");
  }

  /** A sentence on the best SOH, against always answering the training cells' mean. */
  String soh() {
    Optional<String> best = bestAtSoh();
    if (best.isEmpty()) {
      return "No estimator gave SOH in nine cases of ten.";
    }
    Score score = score(best.get());
    String rmse = points(score.soh().rmse());
    if (meanSohRmse() < ONE_AGE) {
      return "For SOH, %s is nearest, with an RMSE of %s points, but the checkups are all of one age, so nothing shows that it follows aging."
          .formatted(best.get(), rmse);
    }
    return score.noBetterThanMeanSoh()
        ? "For SOH, guessing is better: always answering the mean SOH has an RMSE of %s points, and the best estimator, %s, has %s."
            .formatted(points(meanSohRmse()), best.get(), rmse)
        : "For SOH, %s is best, with an RMSE of %s points against %s for always answering the mean SOH."
            .formatted(best.get(), rmse, points(meanSohRmse()));
  }

  /** Both comparisons in a line. */
  String briefly() {
    List<String> parts = new ArrayList<>();
    double counted =
        result.estimators().contains(COULOMB) ? score(COULOMB).soc().rmse() : Double.NaN;
    rivalOfCoulomb()
        .ifPresent(
            it ->
                parts.add(against("SOC", it, score(it).soc().rmse(), "Coulomb counting", counted)));
    bestAtSoh()
        .ifPresent(
            it ->
                parts.add(
                    against("SOH", it, score(it).soh().rmse(), "the mean SOH", meanSohRmse())));
    return kind.title()
        + " ("
        + cases()
        + "): "
        + (parts.isEmpty()
            ? "Coulomb counting aside, no estimator answered nine in ten"
            : String.join("; ", parts))
        + ".";
  }

  private static String against(
      String quantity, String best, double rmse, String rival, double rivalRmse) {
    String own = "best " + quantity + " RMSE " + points(rmse) + " points (" + best + ")";
    return Double.isNaN(rivalRmse)
        ? own
        : own
            + (rmse < rivalRmse
                ? ", against " + points(rivalRmse) + " for " + rival
                : ", which does not beat " + rival + " at " + points(rivalRmse));
  }

  /** Whether to trust the sigma of the best at SOC, and that of the best at SOH. */
  List<String> sigmas() {
    record Verdict(String estimator, String words) {}
    Map<Verdict, List<String>> shares = new LinkedHashMap<>();
    for (String quantity : List.of("SOC", "SOH")) {
      boolean soc = quantity.equals("SOC");
      (soc ? rivalOfCoulomb() : bestAtSoh())
          .ifPresent(
              best -> {
                Errors errors = soc ? score(best).soc() : score(best).soh();
                shares
                    .computeIfAbsent(new Verdict(best, verdict(errors)), it -> new ArrayList<>())
                    .add(Text.percent(errors.coverage(), 0) + " % of the true " + quantity + "s");
              });
    }
    return shares.entrySet().stream()
        .map(
            it ->
                "The 2σ of %s holds %s, %s."
                    .formatted(
                        it.getKey().estimator(), Text.list(it.getValue()), it.getKey().words()))
        .toList();
  }

  /** Where the best's sigma is too small, a sentence on the best of those whose sigma holds. */
  List<String> honestRivals() {
    return Stream.concat(
            honestRival("SOC", Score::soc, rivalOfCoulomb()),
            honestRival("SOH", Score::soh, bestAtSoh()))
        .toList();
  }

  private Stream<String> honestRival(
      String name, Function<Score, Errors> quantity, Optional<String> best) {
    List<String> honest =
        result.estimators().stream()
            .filter(it -> !it.equals(COULOMB) && quantity.apply(score(it)).coverage() >= COVERED)
            .toList();
    return best(quantity, honest)
        .filter(it -> !best.equals(Optional.of(it)))
        .map(
            it ->
                "The best at %s whose 2σ does hold is %s, with an RMSE of %s points."
                    .formatted(name, it, points(quantity.apply(score(it)).rmse())))
        .stream();
  }

  private String verdict(Errors errors) {
    if (errors.coverage() < COVERED) {
      return "where it should hold 95 %, so that sigma is too small to trust";
    }
    if (cases() < FEWEST_CASES) {
      return "but " + Text.count(cases(), "case") + " cannot show that its sigma is right";
    }
    return errors.sigma() > CAUTIOUS * errors.rmse()
        ? "so that sigma is safe on such cases, though over twice as wide as the errors"
        : "so that sigma can be trusted on such cases";
  }

  private static String points(double fraction) {
    return Text.percent(fraction, 2);
  }
}
