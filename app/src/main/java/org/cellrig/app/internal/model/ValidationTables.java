package org.cellrig.app.internal.model;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.cellrig.app.internal.cli.Table;
import org.cellrig.estimation.validation.Case;
import org.cellrig.estimation.validation.CaseKind;
import org.cellrig.estimation.validation.Errors;
import org.cellrig.estimation.validation.Outcome;
import org.cellrig.estimation.validation.Score;
import org.cellrig.estimation.validation.Validation;

/** A validation's results as tables: one for each kind of case, and the detail beneath it. */
public final class ValidationTables {
  private static final List<String> HEADINGS =
      List.of(
          "Cases",
          "Declined",
          "SOC RMSE",
          "mean",
          "max",
          "sigma",
          "in 2s",
          "SOH RMSE",
          "mean",
          "max",
          "sigma",
          "in 2s");

  private ValidationTables() {}

  /** The summaries, their breakdowns, and the reasons for declining. */
  static void print(Validation result, PrintWriter out) {
    printSummary(result, out);
    for (CaseKind kind : result.kinds()) {
      printBreakdown(result, kind, out);
    }
    for (String estimator : result.estimators()) {
      printDeclined(result, estimator, out);
    }
  }

  /** One table for each kind of case, with a row for each estimator. */
  public static void printSummary(Validation result, PrintWriter out) {
    out.println(
        switch (result.split()) {
          case CELL -> "Leave-one-cell-out: each cell is scored with a model fitted on the others.";
          case RECORDING ->
              "One cell only, so one recording was held out at a time. This is the weaker test:\n"
                  + "it cannot show how another cell would differ.";
          case MODEL -> "The given model is scored on the recordings that it was not fitted on.";
        });
    out.println("Errors in percentage points; 'in 2s' is the percentage of truths within 2 sigma.");
    for (CaseKind kind : result.kinds()) {
      Table table = table("Estimator");
      double baseline = Double.NaN;
      List<String> noBetter = new ArrayList<>();
      for (String estimator : result.estimators()) {
        Score score = result.score(estimator, on -> on.kind() == kind);
        row(table, score, estimator);
        baseline = score.baselineSohRmse();
        if (score.noBetterThanMeanSoh()) {
          noBetter.add(estimator);
        }
      }
      heading(kind.title(), out);
      table.print(out);
      out.println();
      out.println("Always answering the training mean: SOH RMSE " + Table.percent(baseline, 2));
      if (!noBetter.isEmpty()) {
        out.println(
            String.join(", ", noBetter)
                + (noBetter.size() == 1 ? " does" : " do")
                + " not beat the mean SOH on these cases.");
      }
    }
  }

  /** The group of a case within its kind: its cell, its test condition or its recording. */
  static String group(Case on) {
    String at = Double.isNaN(on.temperatureC()) ? "" : Math.round(on.temperatureC()) + " degC";
    return switch (on.kind()) {
      case WINDOW, TOP_UP, ANYWHERE -> on.cell();
      case REST -> (Table.number(on.rate(), 1) + "C " + at).strip();
      case DRIVE -> on.cell() + " " + on.recording();
    };
  }

  static List<String> groups(Validation result, CaseKind kind) {
    return result.cases().stream()
        .filter(on -> on.kind() == kind)
        .map(ValidationTables::group)
        .distinct()
        .toList();
  }

  static Predicate<Case> within(CaseKind kind, String group) {
    return on -> on.kind() == kind && group(on).equals(group);
  }

  private static void printBreakdown(Validation result, CaseKind kind, PrintWriter out) {
    List<String> groups = groups(result, kind);
    if (groups.size() < 2) {
      return;
    }
    String by =
        switch (kind) {
          case WINDOW, TOP_UP, ANYWHERE -> "Cell";
          case REST -> "Condition";
          case DRIVE -> "Recording";
        };
    Table table = table("Estimator", by);
    for (String estimator : result.estimators()) {
      for (String group : groups) {
        row(table, result.score(estimator, within(kind, group)), estimator, group);
      }
    }
    heading(kind.title() + ", in detail", out);
    table.print(out);
  }

  private static void printDeclined(Validation result, String estimator, PrintWriter out) {
    Map<String, Long> reasons =
        result.outcomes().stream()
            .filter(outcome -> outcome.estimator().equals(estimator))
            .filter(Outcome::declined)
            .map(outcome -> String.valueOf(outcome.estimate().declined()))
            .collect(
                Collectors.groupingBy(Function.identity(), TreeMap::new, Collectors.counting()));
    reasons.entrySet().stream()
        .max(Comparator.comparingLong(Map.Entry::getValue))
        .ifPresent(
            commonest -> {
              out.println();
              out.println(estimator + " most often declined with: " + commonest.getKey());
            });
  }

  private static void heading(String title, PrintWriter out) {
    out.println();
    out.println(title);
    out.println();
  }

  private static Table table(String... labels) {
    List<String> headings = new ArrayList<>(List.of(labels));
    headings.addAll(HEADINGS);
    return new Table(headings.toArray(String[]::new));
  }

  private static void row(Table table, Score score, String... labels) {
    List<String> cells = new ArrayList<>(List.of(labels));
    cells.add(Integer.toString(score.cases()));
    cells.add(Integer.toString(score.declined()));
    for (Errors errors : List.of(score.soc(), score.soh())) {
      cells.add(Table.percent(errors.rmse(), 2));
      cells.add(Table.percent(errors.mean(), 2));
      cells.add(Table.percent(errors.largest(), 1));
      cells.add(Table.percent(errors.sigma(), 2));
      cells.add(Table.percent(errors.coverage(), 0));
    }
    table.row(cells.toArray(String[]::new));
  }
}
