package org.cellrig.app.internal.papers;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.app.internal.cli.Progress;
import org.cellrig.app.internal.cli.Table;
import org.cellrig.estimation.study.RelaxErrors;
import org.cellrig.estimation.study.Trials;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "relax-errors",
    description = "Where the error of relax-dr comes from (Jiang, Shi, Moura, Table 1).",
    footer = "  cellrig study relax-errors --model model.json")
final class StudyRelaxErrorsCommand implements Callable<Integer> {
  @Mixin private StudyCellFlags cell;
  @Mixin private StudyTrialFlags repeats;
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    List<RelaxErrors.Row> rows;
    try (Progress progress = new Progress("relax-errors")) {
      Trials trials = repeats.trials(progress);
      rows = RelaxErrors.run(cell.load(), trials);
    }
    output.text().println(cell.describe() + ", " + repeats.describe());
    output.text().println("Percent. In brackets: Table 1, whose circuits the paper does not give.");
    Table table = new Table("RC pairs", "Scenario", "C-rate", "SOC RMSE", "SOH RMSE", "Declined");
    for (RelaxErrors.Row row : rows) {
      table.row(
          Integer.toString(row.rcPairs()),
          row.scenario(),
          Table.number(row.rateC(), 1),
          StudyCommand.beside(row.socRmse(), row.paperSocRmse(), 2),
          StudyCommand.beside(row.sohRmse(), row.paperSohRmse(), 2),
          Table.percent((double) row.declined() / row.cases(), 0));
    }
    table.print(output.text());
    output.json(rows);
    return 0;
  }
}
