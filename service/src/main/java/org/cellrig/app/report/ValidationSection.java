package org.cellrig.app.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellrig.estimation.validation.Case;
import org.cellrig.estimation.validation.CaseKind;
import org.cellrig.estimation.validation.Errors;
import org.cellrig.estimation.validation.Outcome;
import org.cellrig.estimation.validation.Score;
import org.cellrig.estimation.validation.Validation;

/** The estimators' scores on data that their models have not seen. */
record ValidationSection(Page page, Validation result) {
  private static final List<String> SCORES =
      List.of(
          "Cases",
          "Declined",
          "SOC RMSE",
          "SOC bias",
          "SOC max",
          "SOC in 2σ (%)",
          "SOH RMSE",
          "SOH bias",
          "SOH max",
          "SOH in 2σ (%)");

  /** The cases of one estimator, kind and cell. */
  private record Fold(String estimator, CaseKind kind, String cell) {}

  static void write(Page page, Attempt<Validation> attempt) {
    page.section("Leave-one-cell-out validation");
    Validation result = attempt.result();
    if (result == null) {
      page.leaveOut("The estimators' scores", attempt.whyNot());
      return;
    }
    page.paragraph(
        (result.byCell()
                ? "Each cell is scored with a model fitted on the others."
                : "There is one cell only, so one recording was held out at a time. This is the"
                    + " weaker test: it cannot show how another cell would differ.")
            + " Only checkups at "
            + Text.percent(Validation.Settings.DEFAULT_LOWEST_SOH, 0)
            + " % SOH or more are scored."
            + " Estimators start cold, and the truth is Coulomb counting over the checkup's own"
            + " capacity. Errors are estimate less truth, in percentage points, over the cases that"
            + " an estimator answered. Honest error bars hold about 95 % of the truths within 2σ.");
    page.notes(result.warnings());
    ValidationSection section = new ValidationSection(page, result);
    section.headline();
    result.kinds().forEach(section::summary);
    section.errorPlots();
  }

  private void headline() {
    String estimator = result.estimators().get(0);
    CaseKind kind = result.kinds().get(0);
    Score score = result.score(estimator, on -> on.kind() == kind);
    page.headline(
        "Validation",
        estimator
            + " answered "
            + (score.cases() - score.declined())
            + " of "
            + score.cases()
            + " "
            + kind.title().toLowerCase(Locale.ROOT)
            + (result.byCell() ? " of held-out cells" : " of held-out recordings")
            + " at "
            + Text.percent(Validation.Settings.DEFAULT_LOWEST_SOH, 0)
            + " % SOH or more"
            + rmse("SOC", score.soc())
            + rmse("SOH", score.soh())
            + ".");
  }

  private static String rmse(String quantity, Errors errors) {
    return Double.isNaN(errors.rmse())
        ? ""
        : "; " + quantity + " RMSE " + Text.percent(errors.rmse(), 2) + " points";
  }

  private void summary(CaseKind kind) {
    List<List<String>> rows = new ArrayList<>();
    double baseline = Double.NaN;
    for (String estimator : result.estimators()) {
      Score score = result.score(estimator, on -> on.kind() == kind);
      rows.add(row(score, estimator));
      baseline = score.baselineSohRmse();
    }
    page.table(kind.title(), headings("Estimator"), rows);
    page.notes(
        List.of(
            "Always answering the training cells' mean SOH would have an RMSE of "
                + Text.percent(baseline, 2)
                + " points."));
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
      if (socErrors.series.isEmpty() && sohErrors.series.isEmpty()) {
        page.leaveOut("The errors of " + estimator, "it declined every case, " + reason(estimator));
      }
    }
    if (result.byCell()) {
      page.table(
          result.kinds().get(0).title() + ", by held-out cell",
          headings("Estimator", "Cell"),
          rows);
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
    String kind = fold.kind().name().toLowerCase(Locale.ROOT);
    plot.add(
        Series.of(
            Series.Mark.DOTS,
            Pen.number(fold.kind().ordinal()).solid(),
            List.of(kind, fold.cell()),
            outcomes,
            it -> 100 * truth.applyAsDouble(it.on()),
            it -> 100 * errors.apply(it).mean()),
        kind + "s");
  }

  private static List<String> headings(String... labels) {
    return Stream.concat(Stream.of(labels), SCORES.stream()).toList();
  }

  private static List<String> row(Score score, String... labels) {
    List<String> cells = new ArrayList<>(List.of(labels));
    cells.add(String.valueOf(score.cases()));
    cells.add(String.valueOf(score.declined()));
    for (Errors errors : List.of(score.soc(), score.soh())) {
      cells.add(Text.percent(errors.rmse(), 2));
      cells.add(Text.percent(errors.mean(), 2));
      cells.add(Text.percent(errors.largest(), 1));
      cells.add(Text.percent(errors.coverage(), 0));
    }
    return cells;
  }
}
