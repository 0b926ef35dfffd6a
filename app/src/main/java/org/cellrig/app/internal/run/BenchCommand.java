package org.cellrig.app.internal.run;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.cellrig.app.internal.cli.EstimatorCommandFlags;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.service.internal.control.SteeringRoutes;
import org.cellrig.service.internal.os.Interruption;
import org.cellrig.service.internal.session.BenchService;
import org.cellrig.service.internal.web.WebServer;
import org.cellrig.store.Entry;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code cellrig bench} command. */
@Command(
    name = "bench",
    description =
        "Holds a lab's instruments until Ctrl-C, and runs the campaigns that 'cellrig run' hands to it. Started again, it resumes them.",
    footer = "  cellrig bench lab.yaml")
public final class BenchCommand implements Callable<Integer> {
  @Parameters(paramLabel = "LAB", description = "The lab file.")
  private Path labFile;

  @Mixin private SpeedFlag speed;

  @Option(
      names = "--trace-wire",
      description = "Log every exchange with an instrument, without secrets.")
  private boolean traceWire;

  @Mixin private DashboardFlags page;
  @Mixin private EstimatorCommandFlags programs;
  @Mixin private Output output;

  private record Serving(String bench, String url) {}

  @Override
  public Integer call() throws IOException {
    CompletableFuture<Boolean> signalled = new CompletableFuture<>();
    try (Interruption interruption = new Interruption();
        WireLog wire = traceWire ? new WireLog(output.notes()) : null;
        BenchService bench =
            BenchService.open(
                new BenchService.Options(
                    labFile,
                    speed.value(),
                    page.token(),
                    wire,
                    port -> page.at(port)::start,
                    this::print,
                    programs.commands()));
        WebServer server =
            page.start(
                (address, token) ->
                    new WebServer(address, token, Output.writer())
                        .benchPage()
                        .get(SteeringRoutes.BENCH, request -> bench.view())
                        .start())) {
      interruption.onSignal(() -> signalled.complete(true));
      bench.start();
      output.text().println("The bench " + bench.name() + " is up: " + server.url());
      output
          .text()
          .println("'cellrig run' now hands its campaign to it. Ctrl-C turns every output off.");
      output.json(new Serving(bench.name(), server.url()));
      signalled.join();
    }
    return 0;
  }

  private void print(String campaign, Entry.Event event) {
    (event.level() == Entry.Level.INFO ? output.text() : output.notes())
        .println(RunTerminal.line("[" + campaign + "] ", event));
  }
}
