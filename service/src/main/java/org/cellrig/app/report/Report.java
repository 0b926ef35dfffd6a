package org.cellrig.app.report;

import java.util.List;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.estimation.validation.Validation;
import org.cellrig.service.internal.analysis.Analysis;
import org.cellrig.service.internal.report.StudyReport;
import org.cellrig.store.StudyReader;

/**
 * A study's report.
 *
 * @param leftOut a sentence for each part that the data could not fill
 */
public record Report(String html, int figures, List<String> leftOut) {
  /**
   * What a report is made from, beside the stored study.
   *
   * @param database the file's name, to show
   * @param version of the program
   */
  public record Inputs(
      String database,
      String version,
      List<Findings> findings,
      Attempt<FittedModel> model,
      Attempt<Validation> validation) {}

  public static Report of(StudyReader study, Inputs inputs) {
    Analysis all = new Analysis("", inputs.findings(), inputs.model(), inputs.validation());
    StudyReport report = StudyReport.of(study, inputs.database(), inputs.version(), List.of(all));
    return new Report(report.html(), report.figures().size(), report.leftOut());
  }
}
