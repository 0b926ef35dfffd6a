package org.cellrig.service.internal.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellrig.app.report.Attempt;
import org.cellrig.estimation.validation.Case;
import org.cellrig.estimation.validation.CaseKind;
import org.cellrig.estimation.validation.Errors;
import org.cellrig.estimation.validation.Outcome;
import org.cellrig.estimation.validation.Score;
import org.cellrig.estimation.validation.Validation;
import org.cellrig.service.internal.figure.Pen;
import org.cellrig.service.internal.figure.Plot;
import org.cellrig.service.internal.figure.Series;
import org.cellrig.service.internal.figure.Series.Mark;
import org.cellrig.service.internal.figure.Text;
import org.cellrig.service.internal.report.Page.Topic;

/** The estimators' scores on data that their models have not seen. */
record ValidationSection(Page page, Validation result) {
  private static final List<String> SCORES =
      List.of(
          "SOC RMSE (points)",
          "SOH RMSE (points)",
          "Cases",
          "Declined",
          "SOC bias (points)",
          "SOC max (points)",
          "SOC in 2σ (%)",
          "SOH bias (points)",
          "SOH max (points)",
          "SOH in 2σ (%)");

  private static final String MEAN = "the mean SOH";

  /** The cases of one estimator, kind and cell. */
  private record Fold(String estimator, CaseKind kind, String cell) {}

  static void write(Page page, Attempt<Validation> attempt) {
    page.section("Validation of the estimators");
    Validation result = attempt.result();
    if (result == null) {
      page.leaveOut("The estimators' scores", attempt.whyNot());
      return;
    }
    page.paragraph(
        (result.byCell()
                ? "This is leave-one-cell-out: each cell is scored with a model fitted without it."
                : "There is one cell only, so one recording was held out at a time. This is the"
                    + " weaker test: it cannot show how another cell would differ.")
            + " Only checkups at "
            + Text.percent(Validation.Settings.DEFAULT_LOWEST_SOH, 0)
            + " % SOH or more are scored."
            + " Estimators start cold, and the truth is Coulomb counting over the checkup's own"
            + " capacity. Errors are estimate less truth, in percentage points, over the cases that"
            + " an estimator answered. Honest error bars hold about 95 % of the truths within 2σ.");
    if (result.estimators().contains(Ranking.COULOMB)) {
      page.paragraph(
          "The estimator coulomb has an error although the truth is a count too. The truth is counted from full or empty, over the capacity measured at that checkup. The estimator must read its first SOC from one voltage, and knows only the capacity when new.");
    }
    page.paragraph(
        "The best at SOC and at SOH are marked, among those that answered nine cases of ten. The mean SOH always answers the mean of the checkups that the model was fitted on.");
    page.notes(result.warnings());
    ValidationSection section = new ValidationSection(page, result);
    section.headline();
    result.kinds().forEach(section::summary);
    section.errorPlots();
  }

  private void headline() {
    Ranking main = new Ranking(result, result.kinds().get(0));
    List<String> unranked = result.estimators().stream().filter(it -> !main.ranked(it)).toList();
    page.headline(
        Topic.ESTIMATORS,
        Text.count(result.estimators().size(), "estimator")
            + (result.estimators().size() == 1 ? " was" : " were")
            + " scored on "
            + main.cases()
            + " "
            + main.kind().title().toLowerCase(Locale.ROOT)
            + (result.byCell() ? " of held-out cells" : " of held-out recordings")
            + " at "
            + Text.percent(Validation.Settings.DEFAULT_LOWEST_SOH, 0)
            + " % SOH or more"
            + (unranked.isEmpty()
                ? ""
                : "; " + Text.list(unranked) + " declined too many to be ranked")
            + ". "
            + main.soc()
            + " "
            + main.soh());
    if (!main.sigmas().isEmpty()) {
      page.headline(
          Topic.SIGMA,
          Stream.concat(main.sigmas().stream(), main.honestRivals().stream())
              .collect(Collectors.joining(" ")));
    }
    result.kinds().stream()
        .skip(1)
        .forEach(kind -> page.headline(Topic.OTHER_CASES, new Ranking(result, kind).briefly()));
  }

  private void summary(CaseKind kind) {
    Ranking ranking = new Ranking(result, kind);
    String atSoc = ranking.bestAtSoc().orElse("");
    String atSoh =
        ranking
            .bestAtSoh()
            .map(it -> ranking.score(it).noBetterThanMeanSoh() ? MEAN : it)
            .orElse("");
    Function<String, String> best =
        it ->
            (it.equals(atSoc) ? "SOC" : "")
                + (it.equals(atSoc) && it.equals(atSoh) ? ", " : "")
                + (it.equals(atSoh) ? "SOH" : "");
    List<List<String>> rows = new ArrayList<>();
    result.estimators().forEach(it -> rows.add(row(ranking.score(it), it, best.apply(it))));
    double unknown = Double.NaN;
    Errors none = new Errors(unknown, unknown, unknown, unknown, unknown);
    Errors guess = new Errors(ranking.meanSohRmse(), unknown, unknown, unknown, unknown);
    rows.add(row(new Score(ranking.cases(), 0, none, guess, unknown), MEAN, best.apply(MEAN)));
    page.table(
        kind.title(),
        new Table(headings("Estimator", "Best at"), rows, row -> !row.get(1).isEmpty()));
  }

  private void errorPlots() {
    Map<Fold, List<Outcome>> folds =
        result.outcomes().stream()
            .collect(
                Collectors.groupingBy(
                    it -> new Fold(it.estimator(), it.on().kind(), it.on().cell()),
                    LinkedHashMap::new,
                    Collectors.toList()));
    List<Plot> soc = new ArrayList<>();
    List<Plot> soh = new ArrayList<>();
    List<List<String>> rows = new ArrayList<>();
    for (String estimator : result.estimators()) {
      Plot socErrors = plot("SOC", estimator);
      Plot sohErrors = plot("SOH", estimator);
      folds.forEach(
          (fold, outcomes) -> {
            if (fold.estimator().equals(estimator)) {
              add(socErrors, fold, outcomes, Case::soc, Outcome::soc);
              add(sohErrors, fold, outcomes, Case::soh, Outcome::soh);
              if (fold.kind() == result.kinds().get(0)) {
                rows.add(row(Score.of(outcomes), estimator, fold.cell()));
              }
            }
          });
      soc.add(socErrors);
      soh.add(sohErrors);
      if (socErrors.isEmpty() && sohErrors.isEmpty()) {
        page.leaveOut("The errors of " + estimator, "it declined every case, " + reason(estimator));
      }
    }
    if (result.byCell()) {
      page.table(
          result.kinds().get(0).title() + ", by held-out cell",
          new Table(headings("Estimator", "Cell"), rows));
    }
    page.paragraph(
        "A dot is one case; for a drive cycle, its mean error. Each figure has its own scale.");
    soc.addAll(soh);
    page.gallery(soc, soc.size());
  }

  private String reason(String estimator) {
    return result.outcomes().stream()
        .filter(it -> it.estimator().equals(estimator) && it.declined())
        .map(it -> "the first with: " + it.estimate().declined())
        .findFirst()
        .orElse("giving no reason");
  }

  private static Plot plot(String quantity, String estimator) {
    return new Plot(
        quantity + " error of " + estimator,
        "True " + quantity + " (%)",
        quantity + " error (points)",
        "Kind",
        "Cell");
  }

  private static void add(
      Plot plot,
      Fold fold,
      List<Outcome> outcomes,
      ToDoubleFunction<Case> truth,
      Function<Outcome, Errors> errors) {
    String kind = fold.kind().key();
    plot.add(
        Series.of(
            Mark.DOTS,
            Pen.number(fold.kind().ordinal()).solid(),
            List.of(kind, fold.cell()),
            outcomes,
            it -> 100 * truth.applyAsDouble(it.on()),
            it -> 100 * errors.apply(it).mean()),
        kind);
  }

  private static List<String> headings(String... labels) {
    return Stream.concat(Stream.of(labels), SCORES.stream()).toList();
  }

  private static List<String> row(Score score, String... labels) {
    List<String> cells = new ArrayList<>(List.of(labels));
    cells.add(Text.percent(score.soc().rmse(), 2));
    cells.add(Text.percent(score.soh().rmse(), 2));
    cells.add(String.valueOf(score.cases()));
    cells.add(String.valueOf(score.declined()));
    for (Errors errors : List.of(score.soc(), score.soh())) {

      cells.add(Text.percent(errors.mean(), 2));
      cells.add(Text.percent(errors.largest(), 1));
      cells.add(Text.percent(errors.coverage(), 0));
    }
    return cells;
  }
}
