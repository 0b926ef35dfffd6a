package org.cellrig.app.internal.run;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Callable;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.app.internal.cli.Table;
import org.cellrig.scheduler.Words;
import org.cellrig.store.Entry;
import org.cellrig.store.StudyReader;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The {@code cellrig status} command. */
@Command(
    name = "status",
    description = "Shows what each cell and chamber is doing.",
    footer = "  cellrig status")
public final class StatusCommand implements Callable<Integer> {
  @Mixin private CampaignChoice campaign;
  @Mixin private Output output;

  private record Status(
      String database,
      boolean running,
      List<Entry.CellStatus> cells,
      List<Entry.ChamberStatus> chambers) {}

  @Override
  public Integer call() throws IOException {
    Path file = campaign.database();
    Status status;
    try (StudyReader reader = StudyReader.open(file)) {
      status =
          new Status(
              file.toString(),
              RunningCampaign.of(file).isPresent(),
              campaign.cells(reader, file),
              reader.chamberStatuses());
    }
    PrintWriter out = output.text();
    Instant last =
        status.cells().stream().map(Entry.CellStatus::at).max(Instant::compareTo).orElseThrow();
    out.println(
        file
            + (status.running()
                ? " is running."
                : " has no run of yours. Its last news is "
                    + Words.duration(Duration.between(last, Instant.now()).toMillis() / 1000.0)
                    + " old."));
    out.println();
    printCells(status.cells(), out);
    if (!status.chambers().isEmpty()) {
      Table chambers = new Table("Chamber", "State", "T (degC)", "Set-point (degC)");
      status
          .chambers()
          .forEach(
              chamber ->
                  chambers.row(
                      chamber.chamber(),
                      chamber.state(),
                      Table.number(chamber.temperatureC(), 1),
                      Table.number(chamber.setpointC(), 1)));
      out.println();
      chambers.print(out);
    }
    output.json(status);
    return 0;
  }

  private static void printCells(List<Entry.CellStatus> cells, PrintWriter out) {
    Table table =
        new Table(
            "Cell",
            "State",
            "Cycle",
            "V (V)",
            "I (A)",
            "T (degC)",
            "SOC (%)",
            "SOH (%)",
            "Time left",
            "Step");
    for (Entry.CellStatus cell : cells) {
      String step =
          cell.state().equals("running") || cell.detail().isEmpty()
              ? cell.instruction()
              : cell.detail();
      table.row(
          cell.cell(),
          cell.state(),
          String.valueOf(cell.cycle()),
          Table.number(cell.voltageV(), 4),
          Table.number(cell.currentA(), 6),
          Table.number(cell.temperatureC(), 1),
          Table.percent(cell.soc(), 1),
          Table.percent(cell.soh(), 1),
          Words.duration(cell.timeLeftS()),
          cell.activity().isEmpty() || step.isEmpty()
              ? cell.activity() + step
              : cell.activity() + ", " + step);
    }
    table.print(out);
  }
}
