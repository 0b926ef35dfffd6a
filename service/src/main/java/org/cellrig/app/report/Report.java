package org.cellrig.app.report;

import java.util.List;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.estimation.validation.Validation;
import org.cellrig.store.Entry;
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
    List<Entry.RunStarted> runs = study.runs();
    List<String> campaigns = runs.stream().map(Entry.RunStarted::campaign).distinct().toList();
    List<Assessment> checkups = Assessment.of(inputs.findings());
    Page page = new Page();
    AgingSection.write(page, study, checkups, inputs.model());
    ModelSection.write(page, inputs.model(), inputs.findings());
    DifferentialSection.write(page, checkups);
    RelaxSection.write(page, inputs.model());
    ValidationSection.write(page, inputs.validation());
    LiveSection.write(page, study);
    LogSection.write(page, study);
    SourcesSection.write(page, study, runs, inputs);
    String title = campaigns.isEmpty() ? inputs.database() : String.join(", ", campaigns);
    return new Report(
        page.html(title, SourcesSection.simulated(runs)), page.figures(), page.leftOut());
  }
}
