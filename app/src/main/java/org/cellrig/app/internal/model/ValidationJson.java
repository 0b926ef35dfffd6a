package org.cellrig.app.internal.model;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import org.cellrig.estimation.validation.Case;
import org.cellrig.estimation.validation.CaseKind;
import org.cellrig.estimation.validation.Errors;
import org.cellrig.estimation.validation.Outcome;
import org.cellrig.estimation.validation.Score;
import org.cellrig.estimation.validation.Validation;

/**
 * A validation's results as {@code --json} gives them.
 *
 * @param heldOut {@code cell}, {@code recording} where there was one cell only, or {@code model}
 *     where one was given
 * @param summary one entry for each estimator, over the most general kind of case that there is
 * @param folds the same for each held-out cell
 * @param kinds one entry for each estimator and kind of case
 * @param groups the same for each cell, test condition or recording
 */
public record ValidationJson(
    String heldOut,
    List<Map<String, Object>> summary,
    List<Map<String, Object>> folds,
    List<Map<String, Object>> kinds,
    List<Map<String, Object>> groups,
    List<Outcome> outcomes,
    List<String> warnings) {
  public static ValidationJson of(Validation result) {
    ValidationJson json =
        new ValidationJson(
            result.split().name().toLowerCase(Locale.ROOT),
            new ArrayList<>(),
            new ArrayList<>(),
            new ArrayList<>(),
            new ArrayList<>(),
            result.outcomes(),
            result.warnings());
    List<CaseKind> kinds = result.kinds();
    CaseKind main = kinds.get(0);
    List<String> cells = result.cases().stream().map(Case::cell).distinct().toList();
    for (String estimator : result.estimators()) {
      json.summary.add(entry(result, estimator, main, Map.of(), on -> true));
      for (String cell : cells) {
        json.folds.add(
            entry(result, estimator, main, Map.of("cell", cell), on -> on.cell().equals(cell)));
      }
      for (CaseKind kind : kinds) {
        json.kinds.add(entry(result, estimator, kind, Map.of(), on -> true));
        for (String group : ValidationTables.groups(result, kind)) {
          Predicate<Case> within = ValidationTables.within(kind, group);
          json.groups.add(entry(result, estimator, kind, Map.of("group", group), within));
        }
      }
    }
    return json;
  }

  private static Map<String, Object> entry(
      Validation result,
      String estimator,
      CaseKind kind,
      Map<String, String> label,
      Predicate<Case> chosen) {
    Score score = result.score(estimator, chosen.and(on -> on.kind() == kind));
    Map<String, Object> entry = new LinkedHashMap<>();
    entry.put("estimator", estimator);
    entry.put("kind", kind);
    entry.putAll(label);
    entry.put("cases", score.cases());
    entry.put("declined", score.declined());
    put(entry, "soc", score.soc());
    put(entry, "soh", score.soh());
    entry.put("baseline_soh_rmse", score.baselineSohRmse());
    entry.put(
        "beats_mean_soh", Double.isNaN(score.soh().rmse()) ? null : !score.noBetterThanMeanSoh());
    return entry;
  }

  private static void put(Map<String, Object> entry, String quantity, Errors errors) {
    entry.put(quantity + "_rmse", errors.rmse());
    entry.put(quantity + "_mean_error", errors.mean());
    entry.put(quantity + "_max_error", errors.largest());
    entry.put(quantity + "_coverage", errors.coverage());
    entry.put(quantity + "_rms_sigma", errors.sigma());
  }
}
