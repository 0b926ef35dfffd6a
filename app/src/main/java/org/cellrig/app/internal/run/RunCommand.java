package org.cellrig.app.internal.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.app.internal.cli.UsageException;
import org.cellrig.estimation.Estimators;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.CampaignFile;
import org.cellrig.scheduler.StoredSteering;
import org.cellrig.store.Entry;
import org.cellrig.store.StoreException;
import org.cellrig.store.Study;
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

  @Option(
      names = "--speed",
      paramLabel = "N|max",
      description = "Run a simulated bench N times as fast as real time.")
  private @Nullable String speed;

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
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    Path file = database == null ? campaignFile.resolveSibling(DATABASE) : database;
    try (WireLog wire = traceWire ? new WireLog(output.notes()) : null) {
      return run(CampaignFile.read(campaignFile, Estimators.names()), file, wire);
    } catch (IOException | RuntimeException e) {
      switchOffLeftOn(file);
      throw e;
    }
  }

  /** A run that cannot start must not leave the cells of one that died under current. */
  private void switchOffLeftOn(Path file) {
    if (!Files.isRegularFile(file)) {
      return;
    }
    try (Study study = Study.open(file, Study.Sync.DURABLE)) {
      for (Entry.Event event : new StoredSteering(study).switchOffLeftOn()) {
        output.notes().println(CampaignSession.line(event));
      }
    } catch (StoreException e) {
      // A living run has the database, and guards its cells; or it is the failure being reported.
    }
  }

  private int run(Campaign campaign, Path file, @Nullable WireLog wire) throws IOException {
    CampaignSession session =
        new CampaignSession(
            campaign,
            file,
            speed(),
            acceptChanges,
            campaign.lab().mqtt(),
            wire,
            noDashboard ? null : dashboard,
            output);
    if (campaign.lab().simulated()) {
      output.text().println("The cells and instruments of this lab are simulated.");
    }
    CampaignSession.Ending ending = session.run(event -> true);
    if (ending.exitCode() == 0) {
      output.text().println("Done. The study is in " + file + ".");
    }
    output.json(new Summary(file.toString(), ending.cells()));
    return ending.exitCode();
  }

  private record Summary(String database, List<Entry.CellStatus> cells) {}

  private OptionalDouble speed() {
    if (speed == null) {
      return OptionalDouble.empty();
    }
    if (speed.equals("max")) {
      return OptionalDouble.of(Double.POSITIVE_INFINITY);
    }
    if (speed.matches("\\d+(\\.\\d+)?([eE]\\d)?") && Double.parseDouble(speed) > 0) {
      return OptionalDouble.of(Double.parseDouble(speed));
    }
    throw new UsageException(
        "--speed takes a number above 0, or max, not '" + speed + "'. For example: --speed 100");
  }
}
