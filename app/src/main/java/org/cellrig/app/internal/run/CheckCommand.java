package org.cellrig.app.internal.run;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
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
import org.cellrig.scheduler.internal.stepfile.StepFiles;
import org.cellrig.service.internal.analysis.CampaignElectrodes;
import org.cellrig.service.internal.session.ForegroundRun;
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
    List<String> seams = StepFiles.seams(campaign);
    CampaignElectrodes.entries(campaign, warning -> output.notes().println("warning: " + warning));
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
    StepFiles.warnings(campaign).forEach(warning -> output.notes().println("warning: " + warning));
    if (!seams.isEmpty()) {
      output
          .text()
          .println(
              "On the Neware, one step file ends and the cell rests briefly until the next begins:");
      seams.forEach(seam -> output.text().println("  " + seam));
    }
    Optional<Rehearsal> rehearsal = Optional.empty();
    if (!skipRehearsal) {
      try (Progress progress = new Progress("Rehearsing")) {
        rehearsal =
            Rehearsal.of(campaign, statuses -> progress.show(ForegroundRun.fractionDone(statuses)));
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
        "Rehearsed on one simulated cell"
            + (rehearsal.groups().size() > 1 ? " of each group, all together" : "")
            + ". Real cells age at their own rate, and wait for the slowest in their chamber.");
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
    printGroups(rehearsal.groups(), out);
    rehearsal.problems().forEach(problem -> output.notes().println("warning: " + problem));
  }

  private static void printGroups(List<Rehearsal.Group> groups, PrintWriter out) {
    if (groups.size() > 1) {
      Table table =
          new Table(
              "Group",
              "Cell",
              "Duration",
              "Cycles",
              "Checkups",
              "Last SOH (%)",
              "Waits for other groups");
      groups.forEach(
          group ->
              table.row(
                  Objects.requireNonNullElse(group.name(), "-"),
                  group.cell(),
                  Words.duration(group.durationS()),
                  String.valueOf(group.cycles()),
                  String.valueOf(group.checkups()),
                  Table.percent(group.soh(), 1),
                  Words.duration(group.waitedS())));
      out.println();
      table.print(out);
    }
    for (Rehearsal.Group group : groups) {
      if (group.storedAwayS() > 0) {
        out.println();
        out.println(
            "Stored cells like "
                + group.cell()
                + " would sit for "
                + Words.duration(group.storedAwayS())
                + " at a temperature that they did not ask for, while their chamber ramps or serves other cells' tests. That time is recorded. A chamber of their own avoids most of it.");
      }
    }
  }
}
