package org.cellrig.app.internal.papers;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.app.internal.cli.Table;
import org.cellrig.estimation.relax.UsableWindow;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "convergence",
    description =
        "The SOCs at which a rest tells SOH, for any model (Jiang, Shi, Moura, sec. 4.2).",
    footer = "  cellrig study convergence --model model.json")
final class StudyConvergenceCommand implements Callable<Integer> {
  private static final UsableWindow.Range PAPER = new UsableWindow.Range(0.57, 0.77);

  @Option(
      names = "--temperature",
      paramLabel = "DEGC",
      description = "In degC. Default: the model's reference temperature.")
  private double temperatureC = Double.NaN;

  @Mixin private StudyCellFlags cell;
  @Mixin private Output output;

  record Result(
      List<UsableWindow.Range> windows,
      UsableWindow.Range paperWindow,
      List<UsableWindow.Point> points) {}

  @Override
  public Integer call() throws IOException {
    UsableWindow window = UsableWindow.of(cell.load(), temperatureC);
    output.text().println(cell.describe() + ", perfect inputs, true SOH from 80 to 100 %");
    Table table = new Table("SOC %", "SOC RMSE %", "SOH RMSE %", "Largest L", "Usable");
    for (UsableWindow.Point point : window.points()) {
      if (Math.round(100 * point.soc()) % 5 == 0) {
        table.row(
            Table.percent(point.soc(), 0),
            Table.percent(point.socRmse(), 2),
            Table.percent(point.sohRmse(), 2),
            Table.number(point.contraction(), 2),
            point.usable() ? "yes" : "no");
      }
    }
    table.print(output.text());
    output.text().println("Usable SOC: " + inWords(window.ranges()));
    output.text().println("The paper's choice, for its own cell: " + inWords(List.of(PAPER)));
    output.json(new Result(window.ranges(), PAPER, window.points()));
    return 0;
  }

  private static String inWords(List<UsableWindow.Range> ranges) {
    return ranges.isEmpty()
        ? "none"
        : ranges.stream()
            .map(range -> Table.percent(range.fromSoc(), 0) + "-" + Table.percent(range.toSoc(), 0))
            .collect(Collectors.joining(", ", "", " %"));
  }
}
