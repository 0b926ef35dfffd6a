package org.cellrig.service.internal.analysis;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import org.cellrig.app.report.Attempt;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.fit.ModelFit;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.estimation.validation.Validation;
import org.cellrig.store.StudyReader;
import org.cellrig.store.internal.checkups.CellTypes;

/**
 * What was made of the checkups of one cell type.
 *
 * @param cellType its name, or empty if the study has no other type
 */
public record Analysis(
    String cellType,
    List<Findings> findings,
    Attempt<FittedModel> model,
    Attempt<Validation> validation) {
  /**
   * Fits and validates each cell type of a study, as far as its data go.
   *
   * @param progress is told the share done, from any thread
   */
  public static List<Analysis> ofEachType(
      Path database, Validation.Settings settings, DoubleConsumer progress) {
    Map<String, List<Findings>> types;
    try (StudyReader study = StudyReader.open(database)) {
      types = CellTypes.split(study, study.findings());
    }
    List<Analysis> analyses = new ArrayList<>();
    types.forEach(
        (type, findings) -> {
          int done = analyses.size();
          DoubleConsumer part = share -> progress.accept((done + share) / types.size());
          Attempt<FittedModel> model = Attempt.of(() -> ModelFit.fit(findings));
          Attempt<Validation> validation =
              model.result() == null
                  ? new Attempt<>(null, "the estimators need a cell model, and there is none")
                  : Attempt.of(
                      () -> Validation.run(findings, new StoredSamples(database), settings, part));
          analyses.add(new Analysis(type, findings, model, validation));
        });
    return analyses;
  }
}
