package org.cellrig.app.internal.run;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.cellrig.app.internal.cli.Confirmation;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.app.internal.cli.UsageException;
import org.cellrig.estimation.Estimators;
import org.cellrig.labconfig.CampaignFile;
import org.cellrig.scheduler.internal.campaign.LastChannels;
import org.cellrig.scheduler.internal.changes.Change;
import org.cellrig.scheduler.internal.steering.Order;
import org.cellrig.service.internal.control.RunningCampaign;
import org.cellrig.service.internal.control.Steerable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code cellrig apply} command. */
@Command(
    name = "apply",
    description =
        "Shows what the edited files would change for which cell, asks, and makes the change in the running campaign.",
    footer = "  cellrig apply my-study/campaign.yaml")
public final class ApplyCommand implements Callable<Integer> {
  @Parameters(paramLabel = "CAMPAIGN", description = "The campaign file.")
  private Path campaignFile;

  @Option(
      names = "--db",
      paramLabel = "FILE",
      description = "The study's database. Default: that of this campaign's run.")
  private @Nullable Path database;

  @Mixin private Confirmation confirmation;
  @Mixin private Output output;

  @Override
  public Integer call() {
    // Read here too, so that a mistake is shown under the path that was typed.
    CampaignFile.read(campaignFile, Estimators.names());
    RunningCampaign run =
        findRun()
            .orElseThrow(
                () ->
                    new UsageException(
                        campaignFile
                            + " is not running. To go on with the edited files: cellrig run "
                            + campaignFile
                            + " --accept-changes"));
    String file = campaignFile.toAbsolutePath().toString();
    Steerable.Changes shown = run.apply(new Steerable.Edit(file, null, Order.thisUser()));
    if (shown.changes().isEmpty()) {
      output.text().println("The files change nothing.");
      output.json(shown);
      return 0;
    }
    print(shown.changes(), output.text());
    confirmation.require(output.notes());
    Steerable.Changes made =
        run.apply(new Steerable.Edit(file, shown.fingerprint(), Order.thisUser()));
    output.text().println("Applied. No other cell is touched.");
    output.json(made);
    return 0;
  }

  private Optional<RunningCampaign> findRun() {
    if (database != null) {
      return RunningCampaign.of(database);
    }
    String name = LastChannels.nameOf(campaignFile);
    List<RunningCampaign> own =
        RunningCampaign.all().stream().filter(run -> name.equals(run.card().file())).toList();
    return RunningCampaign.of(
        own.size() == 1 ? own.get(0).database() : campaignFile.resolveSibling(RunCommand.DATABASE));
  }

  /** A change that several cells share is shown once. */
  private static void print(List<Change> changes, PrintWriter out) {
    Map<List<String>, List<String>> cells = new LinkedHashMap<>();
    changes.forEach(
        change ->
            cells
                .computeIfAbsent(List.of(change.what(), change.when()), key -> new ArrayList<>())
                .add(Objects.requireNonNullElse(change.cell(), "The campaign")));
    cells.forEach(
        (change, names) -> {
          out.println(String.join(", ", names) + ": " + change.get(0) + ".");
          out.println("    When: " + change.get(1) + ".");
        });
  }
}
