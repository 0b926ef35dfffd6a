package org.cellrig.app.internal.run;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.app.internal.cli.Progress;
import org.cellrig.app.internal.cli.Table;
import org.cellrig.app.internal.cli.UsageException;
import org.cellrig.estimation.Estimators;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.CampaignFile;
import org.cellrig.scheduler.Rehearsal;
import org.cellrig.scheduler.Words;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code cellrig check} command. */
@Command(
    name = "check",
    description =
        "Checks a campaign against the cell's and the instruments' limits, then rehearses it on a simulated cell. No instrument is contacted.",
    footer = "  cellrig check my-study/campaign.yaml")
public final class CheckCommand implements Callable<Integer> {
  @Parameters(paramLabel = "CAMPAIGN", description = "The campaign file.")
  private Path campaignFile;

  @Option(names = "--no-rehearsal", description = "Only check the files.")
  private boolean skipRehearsal;

  @Mixin private Output output;

  private record Checked(
      String campaign, int cells, boolean simulated, @Nullable Rehearsal rehearsal) {}

  @Override
  public Integer call() throws IOException {
    Campaign campaign = CampaignFile.read(campaignFile, Estimators.names());
    int cells = campaign.cells().size();
    boolean simulated = campaign.lab().simulated();
    output
        .text()
        .println(
            campaignFile
                + " is within the limits of the cell type and the instruments: "
                + cells
                + (cells == 1 ? " cell" : " cells")
                + " on the "
                + (simulated ? "simulated " : "")
                + "bench "
                + campaign.lab().name()
                + ".");
    Optional<Rehearsal> rehearsal = Optional.empty();
    if (!skipRehearsal) {
      try (Progress progress = new Progress("Rehearsing")) {
        rehearsal =
            Rehearsal.of(
                campaign, statuses -> progress.show(CampaignSession.fractionDone(statuses)));
      }
      rehearsal.ifPresentOrElse(
          this::print,
          () -> output.text().println("Every cell is followed, so there is nothing to rehearse."));
    }
    output.json(new Checked(campaign.name(), cells, simulated, rehearsal.orElse(null)));
    if (rehearsal.filter(Rehearsal::tripped).isPresent()) {
      throw new UsageException(
          campaignFile
              + ": the rehearsal ended in a trip."
              + (simulated
                  ? ""
                  : " If your cells would not do as the simulated one did, 'run' will still start."));
    }
    return 0;
  }

  private void print(Rehearsal rehearsal) {
    PrintWriter out = output.text();
    out.println();
    out.println(
        "Rehearsed on one simulated cell. Real cells age at their own rate, and wait for those that share their chamber.");
    if (!rehearsal.complete() && !rehearsal.tripped()) {
      out.println("It had not ended when the rehearsal was cut short, so expect more than this.");
    }
    out.println();
    Table table =
        new Table("Duration", "Cycles", "Checkups", "Last SOH (%)", "Disk, all cells (MB)");
    table.row(
        Words.duration(rehearsal.durationS()),
        String.valueOf(rehearsal.cycles()),
        String.valueOf(rehearsal.checkups()),
        Table.percent(rehearsal.soh(), 1),
        Table.number(rehearsal.diskBytes() / 1e6, 1));
    table.print(out);
    rehearsal.problems().forEach(problem -> output.notes().println("warning: " + problem));
  }
}
