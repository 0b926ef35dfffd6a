package org.cellrig.app.internal.run;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.app.internal.cli.Table;
import org.cellrig.scheduler.RunException;
import org.cellrig.scheduler.Words;
import org.cellrig.service.internal.control.BenchView;
import org.cellrig.service.internal.control.RunningBench;
import org.cellrig.service.internal.control.RunningCampaign;
import org.cellrig.store.Entry;
import org.cellrig.store.StoreException;
import org.cellrig.store.StudyReader;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The {@code cellrig status} command. */
@Command(
    name = "status",
    description = "Shows what each cell and chamber is doing, and who has which channel.",
    footer = "  cellrig status")
public final class StatusCommand implements Callable<Integer> {
  @Parameters(arity = "0..1", paramLabel = "CELL", description = "One cell. Default: all.")
  private @Nullable String cell;

  @Mixin private CampaignChoice campaign;
  @Mixin private Output output;

  private record Benches(
      List<BenchView.ChannelUse> channels, List<BenchView.ChamberUse> chambers) {}

  private record Status(
      String database,
      boolean running,
      List<Entry.CellStatus> cells,
      List<Entry.ChamberStatus> chambers,
      List<BenchView.ChannelUse> channels) {}

  @Override
  public Integer call() {
    PrintWriter out = output.text();
    Optional<Path> found = campaign.find(cell);
    if (found.isEmpty()) {
      List<BenchView> benches = RunningBench.all().stream().map(RunningBench::view).toList();
      if (benches.isEmpty() || cell != null) {
        throw CampaignChoice.undecided();
      }
      benches.forEach(
          bench ->
              printChannels(
                  "The bench " + bench.bench() + " is up. For a campaign's cells, add --db FILE.",
                  bench.channels(),
                  out));
      output.json(
          new Benches(
              benches.stream().flatMap(bench -> bench.channels().stream()).toList(),
              benches.stream().flatMap(bench -> bench.chambers().stream()).toList()));
      return 0;
    }
    Path file = found.get();
    Status status = read(file);
    Instant last =
        status.cells().stream().map(Entry.CellStatus::at).max(Instant::compareTo).orElseThrow();
    out.println(
        file
            + (status.running()
                ? " is running."
                : " is not running, or not yet, or only for another user. This is its last news, "
                    + Words.duration(Duration.between(last, Instant.now()).toMillis() / 1000.0)
                    + " old."));
    out.println();
    printCells(status.cells(), out);
    if (!status.running() && status.cells().stream().anyMatch(it -> it.state().equals("running"))) {
      out.println();
      out.println(
          "If its run was killed, current may still flow unwatched. 'cellrig run' goes on, and 'cellrig stop' turns it off.");
    }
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
    if (cell == null && !status.channels().isEmpty()) {
      printChannels("", status.channels(), out);
    }
    output.json(status);
    return 0;
  }

  private Status read(Path file) {
    Optional<RunningCampaign> run = Optional.empty();
    try {
      run = RunningCampaign.of(file);
    } catch (RunException e) {
      output.notes().println("ALARM " + e.getMessage());
    }
    Optional<RunningCampaign> live = run.filter(it -> !it.ofFirstRelease());
    List<BenchView.ChannelUse> channels =
        live.map(it -> it.bench().channels())
            .orElseGet(
                () ->
                    campaign.named()
                        ? List.of()
                        : RunningBench.all().stream()
                            .flatMap(bench -> bench.view().channels().stream())
                            .toList());
    try (StudyReader reader = StudyReader.open(file)) {
      return new Status(
          file.toString(),
          run.isPresent(),
          CampaignChoice.chosen(reader.cellStatuses(), cell, file),
          reader.chamberStatuses(),
          channels);
    } catch (StoreException e) {
      List<Entry.CellStatus> cells = live.orElseThrow(() -> e).cells().cells();
      output
          .notes()
          .println("ALARM The run lives, but its database cannot be read: " + e.getMessage());
      return new Status(
          file.toString(), true, CampaignChoice.chosen(cells, cell, file), List.of(), channels);
    }
  }

  private static void printChannels(
      String heading, List<BenchView.ChannelUse> channels, PrintWriter out) {
    Table table =
        new Table(
            "Channel", "Chamber", "Cell", "State", "Time left", "User", "Campaign", "Database");
    for (BenchView.ChannelUse use : channels) {
      table.row(
          use.name(),
          text(use.chamber()),
          text(use.cell()),
          use.free() ? "free" : Objects.requireNonNullElse(use.state(), "in use"),
          Words.duration(use.timeLeftS()),
          text(use.user()),
          text(use.campaign()),
          text(use.database()));
    }
    out.println(heading.isEmpty() ? "" : heading + System.lineSeparator());
    table.print(out);
  }

  private static String text(@Nullable String value) {
    return Objects.requireNonNullElse(value, "-");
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
