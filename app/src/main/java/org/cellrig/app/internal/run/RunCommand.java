package org.cellrig.app.internal.run;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import org.cellrig.app.internal.cli.EstimatorCommandFlags;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.app.internal.cli.UsageException;
import org.cellrig.estimation.Estimators;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.CampaignFile;
import org.cellrig.labconfig.internal.reading.CampaignReader;
import org.cellrig.scheduler.internal.campaign.LastChannels;
import org.cellrig.scheduler.internal.steering.Order;
import org.cellrig.service.internal.control.Ending;
import org.cellrig.service.internal.control.RunningBench;
import org.cellrig.service.internal.programs.ProgramCommand;
import org.cellrig.service.internal.session.CampaignSession;
import org.cellrig.store.Entry;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code cellrig run} command. */
@Command(
    name = "run",
    description = "Runs a campaign, or resumes it. Ctrl-C turns the outputs off.",
    footer = "  cellrig run my-study/campaign.yaml --speed max")
public final class RunCommand implements Callable<Integer> {
  public static final String DATABASE = "lab.db";

  @Parameters(paramLabel = "CAMPAIGN", description = "The campaign file.")
  private Path campaignFile;

  @Option(
      names = "--db",
      paramLabel = "FILE",
      description = "The study's database. Default: lab.db beside the campaign.")
  private @Nullable Path database;

  @Mixin private SpeedFlag speed;

  @Option(
      names = "--detach",
      description = "Hand the campaign to the running 'cellrig bench', and return at once.")
  private boolean detach;

  @Option(
      names = "--accept-changes",
      description = "Resume although the campaign, lab or protocol files have changed.")
  private boolean acceptChanges;

  @Option(
      names = "--trace-wire",
      description = "Log every exchange with an instrument, without secrets.")
  private boolean traceWire;

  @Option(names = "--no-dashboard", description = "Serve no dashboard.")
  private boolean noDashboard;

  @Mixin private DashboardFlags dashboard;
  @Mixin private EstimatorCommandFlags programs;
  @Mixin private Output output;

  private record Summary(String database, List<Entry.CellStatus> cells) {}

  @Override
  public Integer call() throws IOException {
    Path file = database == null ? campaignFile.resolveSibling(DATABASE) : database;
    try (WireLog wire = traceWire ? new WireLog(output.notes()) : null) {
      return run(CampaignFile.read(campaignFile, Estimators.names()), file, wire);
    } catch (IOException | RuntimeException e) {
      // A run that cannot start must not leave the cells of one that died under current.
      CampaignSession.switchOffLeftOn(file, null)
          .forEach(event -> output.notes().println(RunTerminal.line(event)));
      throw e;
    }
  }

  private int run(Campaign campaign, Path file, @Nullable WireLog wire) throws IOException {
    OptionalDouble pace = speed.value();
    List<ProgramCommand> estimators = programs.commands();
    Path lab = CampaignReader.labOf(campaignFile);
    // A simulated bench with a speed of its own touches nothing that another could hold.
    Optional<RunningBench> bench =
        pace.isPresent() && campaign.lab().simulated() && !detach
            ? Optional.empty()
            : RunningBench.of(lab);
    if (campaign.lab().simulated()) {
      output.text().println("The cells and instruments of this lab are simulated.");
    }
    RunTerminal terminal = new RunTerminal(file, output, event -> true);
    Ending ending;
    if (bench.isPresent()) {
      if (pace.isPresent() || traceWire || !estimators.isEmpty()) {
        throw new UsageException(
            "a bench runs this lab, so give --speed, --trace-wire or --estimator-command to 'cellrig bench'.");
      }
      RunningBench.Handover handover =
          new RunningBench.Handover(
              campaignFile.toAbsolutePath().toString(),
              LastChannels.nameOf(file),
              acceptChanges,
              Order.thisUser(),
              noDashboard ? null : dashboard.portOrAny());
      RunningBench.News news = bench.get().start(handover);
      output
          .text()
          .println(
              "The bench of "
                  + lab
                  + " runs this campaign. "
                  + (detach
                      ? "See 'cellrig status'."
                      : "Ctrl-C here interrupts it, and no other; --detach leaves it to the bench."));
      if (detach) {
        news.events().forEach(event -> output.text().println(RunTerminal.line(event)));
        output.json(new Summary(file.toString(), news.cells()));
        return 0;
      }
      ending = terminal.follow(bench.get(), handover, news);
    } else if (detach) {
      throw new UsageException(
          "--detach needs a bench to hand the campaign to. Start one: cellrig bench " + lab);
    } else {
      ending =
          terminal.runHere(
              (log, notes) ->
                  new CampaignSession.Request(
                      campaign,
                      campaignFile,
                      file,
                      pace,
                      acceptChanges,
                      Order.thisUser(),
                      campaign.lab().mqtt(),
                      wire,
                      noDashboard ? null : dashboard::start,
                      log,
                      notes,
                      estimators));
    }
    int exitCode = RunTerminal.exitCode(ending);
    if (exitCode == 0) {
      output.text().println("Done. The study is in " + file + ".");
    }
    output.json(new Summary(file.toString(), ending.cells()));
    return exitCode;
  }
}
