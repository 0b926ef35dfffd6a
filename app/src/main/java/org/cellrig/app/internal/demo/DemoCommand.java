package org.cellrig.app.internal.demo;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.app.internal.cli.Progress;
import org.cellrig.app.internal.cli.Table;
import org.cellrig.app.internal.cli.Version;
import org.cellrig.app.internal.model.ValidationJson;
import org.cellrig.app.internal.model.ValidationTables;
import org.cellrig.app.internal.run.DashboardFlags;
import org.cellrig.app.internal.run.RunCommand;
import org.cellrig.app.internal.run.RunTerminal;
import org.cellrig.app.report.Attempt;
import org.cellrig.app.report.Report;
import org.cellrig.estimation.Estimators;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.fit.ModelFit;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.estimation.validation.Validation;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.CampaignFile;
import org.cellrig.labconfig.Examples;
import org.cellrig.labconfig.Lab;
import org.cellrig.scheduler.internal.steering.Order;
import org.cellrig.scheduler.telemetry.Collector;
import org.cellrig.service.Cellrig;
import org.cellrig.service.internal.disk.WholeFile;
import org.cellrig.service.internal.session.CampaignSession;
import org.cellrig.store.StudyReader;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The main job from end to end, on the simulated bench. */
@Command(
    name = "demo",
    description =
        "Ages six simulated cells, fits their model and validates the estimators. Run again, it resumes.",
    footer = "  cellrig demo --dir my-demo --seed 7")
public final class DemoCommand implements Callable<Integer> {
  private static final List<String> SCORED = List.of("bayes", "joint-ekf", "relax-dr", "coulomb");

  @Option(
      names = "--dir",
      paramLabel = "DIR",
      description = "Where to write. Default: ${DEFAULT-VALUE}.")
  private Path dir = Path.of("cellrig-demo");

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Decides the cells and the noise. Default: ${DEFAULT-VALUE}.")
  private long seed = 1;

  @Option(
      names = "--mqtt",
      paramLabel = "URL",
      description = "Also publish to this broker, such as tcp://localhost:1883.")
  private @Nullable String mqtt;

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "Serve the dashboard on this port while the cells age.")
  private @Nullable Integer port;

  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    Lab.Broker broker = mqtt == null ? null : new Lab.Broker(mqtt, null, null, null);
    if (broker != null) {
      Collector.check(broker);
    }
    Path file = Examples.writeDemo(dir, seed);
    Campaign campaign = CampaignFile.read(file, Estimators.names());
    Path database = dir.resolve(RunCommand.DATABASE);
    PrintWriter out = output.text();
    out.println("Aging six SIMULATED cells on a virtual clock. No figure here is a measurement.");
    OptionalDouble flatOut = OptionalDouble.of(Double.POSITIVE_INFINITY);
    DashboardFlags dashboard = port == null ? null : DashboardFlags.atPort(port);
    RunTerminal terminal =
        new RunTerminal(database, output, event -> event.message().startsWith("Checkup"));
    int exitCode =
        RunTerminal.exitCode(
            terminal.runHere(
                (log, notes) ->
                    new CampaignSession.Request(
                        campaign,
                        file,
                        database,
                        flatOut,
                        false,
                        Order.thisUser(),
                        broker,
                        null,
                        dashboard == null ? null : dashboard::start,
                        log,
                        notes)));
    if (exitCode != 0) {
      return exitCode;
    }
    try (StudyReader reader = StudyReader.open(database)) {
      analyse(reader, database, out);
    }
    return 0;
  }

  private void analyse(StudyReader reader, Path database, PrintWriter out) throws IOException {
    Path modelFile = dir.resolve("model.json");
    Path reportFile = dir.resolve("report.html");
    List<Findings> findings = reader.findings();
    FittedModel model = ModelFit.fit(findings);
    WholeFile.write(modelFile, model.toJson());
    out.println();
    out.println(
        "Fitted OCV, R0 and two RC pairs on "
            + findings.size()
            + " checkups; OCV residual "
            + Table.number(1000 * model.ocvRmseV(), 1)
            + " mV RMS.");
    Validation validation;
    try (Progress progress = new Progress("Validating")) {
      validation =
          Cellrig.at(database)
              .onWarning(warning -> progress.println(output.notes(), "warning: " + warning))
              .onProgress(progress::show)
              .validate(SCORED.toArray(String[]::new));
    }
    ValidationTables.printSummary(validation, out);
    Report.Inputs inputs =
        new Report.Inputs(
            RunCommand.DATABASE,
            Version.NUMBER,
            findings,
            new Attempt<>(model, ""),
            new Attempt<>(validation, ""));
    WholeFile.write(reportFile, Report.of(reader, inputs).html());
    out.println();
    out.println("Study:  " + database);
    out.println("Model:  " + modelFile);
    out.println("Report: " + reportFile);
    out.println("To look at the cells: cellrig serve --db " + database);
    output.json(ValidationJson.of(validation));
  }
}
