package org.cellrig.app.internal.papers;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.app.internal.cli.Progress;
import org.cellrig.app.internal.cli.Table;
import org.cellrig.app.internal.model.CellTypeFlag;
import org.cellrig.app.study.SimulatedLab;
import org.cellrig.estimation.signal.Checkup;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.estimation.study.RelaxVsUkf;
import org.cellrig.store.StudyReader;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "relax-vs-ukf",
    description =
        "The relaxation methods and the UKF on incremental capacity tests (sec. 5.2-5.3).",
    footer = "  cellrig study relax-vs-ukf --db lab.db")
final class StudyRelaxVsUkfCommand implements Callable<Integer> {
  @Option(
      names = "--db",
      paramLabel = "FILE",
      description = "A campaign's database. Default: three simulated cells.")
  private @Nullable Path db;

  @Mixin private CellTypeFlag cellType = new CellTypeFlag();
  @Mixin private Output output;

  @Override
  public Integer call() {
    RelaxVsUkf.Result result;
    try (Progress progress = new Progress("relax-vs-ukf")) {
      result = db == null ? simulated(progress) : stored(db, progress);
    }
    result.warnings().forEach(warning -> output.notes().println("warning: " + warning));
    output.text().println(db == null ? "Three simulated cells" : db);
    output.text().println("Percent. In brackets: the paper's, on its own cells.");
    Table table =
        new Table(
            "Estimator",
            "Rest s",
            "C-rate",
            "degC",
            "Tests",
            "Declined",
            "SOC RMSE",
            "SOH RMSE",
            "SOH in 2 sigma");
    for (RelaxVsUkf.Row row : result.rows()) {
      table.row(
          row.estimator(),
          Table.number(row.restS(), 0),
          Double.isNaN(row.rateC()) ? "all" : Table.number(row.rateC(), 1),
          Double.isNaN(row.temperatureC()) ? "all" : Table.number(row.temperatureC(), 0),
          Integer.toString(row.cases()),
          Integer.toString(row.declined()),
          StudyCommand.beside(row.socRmse(), row.paperSocRmse(), 2),
          StudyCommand.beside(row.sohRmse(), row.paperSohRmse(), 2),
          Table.percent(row.sohCoverage(), 0));
    }
    table.print(output.text());
    output.json(result.rows());
    return 0;
  }

  private RelaxVsUkf.Result stored(Path db, Progress progress) {
    try (StudyReader study = StudyReader.open(db)) {
      return RelaxVsUkf.run(
          cellType.select(study, study.findings(), output),
          (cell, checkup, index) ->
              study.samples(study.recordingsOf(cell, checkup).get(index).id()),
          progress::show);
    }
  }

  private static RelaxVsUkf.Result simulated(Progress progress) {
    List<Checkup> checkups = SimulatedLab.campaign();
    return RelaxVsUkf.run(
        checkups.parallelStream().map(Findings::of).toList(),
        (cell, number, index) ->
            checkups.stream()
                .filter(checkup -> checkup.cell().equals(cell) && checkup.number() == number)
                .findFirst()
                .orElseThrow()
                .recordings()
                .get(index)
                .samples(),
        progress::show);
  }
}
