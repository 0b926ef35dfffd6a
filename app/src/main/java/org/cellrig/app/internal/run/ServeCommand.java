package org.cellrig.app.internal.run;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.cellrig.app.dashboard.Dashboard;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.service.internal.control.RunningCampaign;
import org.cellrig.store.StudyReader;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code cellrig serve} command. */
@Command(
    name = "serve",
    description = "Serves the dashboard of a study, running or not, until Ctrl-C.",
    footer = "  cellrig serve --db lab.db")
public final class ServeCommand implements Callable<Integer> {
  @Option(
      names = "--db",
      required = true,
      paramLabel = "FILE",
      description = "The study's database.")
  private Path database;

  @Mixin private DashboardFlags flags;
  @Mixin private Output output;

  private record Serving(String url) {}

  @Override
  public Integer call() throws IOException {
    // A wrong file is refused here, and not at the first visit.
    StudyReader.open(database).close();
    try (Dashboard dashboard = flags.start(database, () -> RunningCampaign.of(database))) {
      output.text().println("Dashboard: " + dashboard.url());
      output.json(new Serving(dashboard.url()));
      Thread.currentThread().join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return 0;
  }
}
