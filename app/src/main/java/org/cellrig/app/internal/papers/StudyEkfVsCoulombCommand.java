package org.cellrig.app.internal.papers;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.app.internal.cli.Progress;
import org.cellrig.app.internal.cli.Table;
import org.cellrig.estimation.study.EkfVsCoulomb;
import org.cellrig.estimation.study.Trials;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "ekf-vs-coulomb",
    description = "The EKF against counting, on step and dynamic discharges (Cui et al. 2022).",
    footer = "  cellrig study ekf-vs-coulomb --trials 200")
final class StudyEkfVsCoulombCommand implements Callable<Integer> {
  @Mixin private StudyCellFlags cell;
  @Mixin private StudyTrialFlags repeats;
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    List<EkfVsCoulomb.Row> rows;
    try (Progress progress = new Progress("ekf-vs-coulomb")) {
      Trials trials = repeats.trials(progress);
      rows = EkfVsCoulomb.run(cell.load(), trials);
    }
    output.text().println(cell.describe() + ", " + repeats.describe());
    output.text().println("SOC error, in percent. In brackets: Tables 2 and 3.");
    Table table = new Table("Discharge", "Estimator", "Largest", "Mean absolute", "RMSE");
    for (EkfVsCoulomb.Row row : rows) {
      table.row(
          row.profile(),
          row.estimator(),
          StudyCommand.beside(row.socMaxError(), row.paperSocMaxError(), 3),
          StudyCommand.beside(row.socMae(), row.paperSocMae(), 3),
          StudyCommand.beside(row.socRmse(), row.paperSocRmse(), 3));
    }
    table.print(output.text());
    output.text().println("The paper states no noise level. Ours is 1 A and 50 mV.");
    output.json(rows);
    return 0;
  }
}
