package org.cellrig.app.internal.papers;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.app.internal.cli.Progress;
import org.cellrig.app.internal.cli.Table;
import org.cellrig.app.study.PaperFiles;
import org.cellrig.estimation.study.Ablation;
import org.cellrig.estimation.study.Profile;
import org.cellrig.estimation.study.Trials;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "ablation",
    description = "The joint EKF and UKF, less one improvement at a time (Jiang et al., ACC 2024).",
    footer = "  cellrig study ablation --ocv ocv-coefficients.csv --profile cc --trials 1000")
final class StudyAblationCommand implements Callable<Integer> {
  @Option(
      names = "--profile",
      paramLabel = "cc|FILE",
      defaultValue = "cc",
      description = "The paper's 1C cycle (default), or a CSV of seconds and amperes for 2.2 Ah.")
  private String profile;

  @Mixin private StudyCellFlags cell;
  @Mixin private StudyTrialFlags repeats;
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    boolean cc = profile.equalsIgnoreCase("cc");
    Profile current = cc ? Ablation.CONSTANT_CURRENT : PaperFiles.profile(Path.of(profile));
    List<Ablation.Row> rows;
    try (Progress progress = new Progress("ablation")) {
      Trials trials = repeats.trials(progress);
      rows = Ablation.run(cell.load(), current, trials);
    }
    output.text().println(cell.describe() + ", profile " + profile + ", " + repeats.describe());
    output.text().println("Percent. In brackets: Tables II and III, for " + (cc ? "CC." : "UDDS."));
    Table table =
        new Table("Filter", "SOC RMSE", "SOH RMSE", "SOC in 2 sigma", "SOH in 2 sigma", "Declined");
    for (Ablation.Row row : rows) {
      table.row(
          (row.filter().toUpperCase(Locale.ROOT) + " " + row.improvements()).strip(),
          StudyCommand.beside(row.socRmse(), row.paperSocRmse(), 3),
          StudyCommand.beside(row.sohRmse(), row.paperSohRmse(), 3),
          Table.percent(row.socCoverage(), 0),
          Table.percent(row.sohCoverage(), 0),
          Table.percent(row.declined(), 1));
    }
    table.print(output.text());
    output.json(rows);
    return 0;
  }
}
