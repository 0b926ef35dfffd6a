package org.cellrig.app;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import org.cellrig.estimation.Estimators;
import org.cellrig.estimation.validation.Validation;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.CampaignFile;
import org.cellrig.labconfig.Examples;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "demo",
    description =
        "Ages six simulated cells, fits their model and validates the estimators. Run again, it resumes.",
    footer = "  cellrig demo --dir my-demo --seed 7")
final class DemoCommand implements Callable<Integer> {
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

  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    PrintWriter out = output.text();
    Campaign campaign = CampaignFile.read(Examples.writeDemo(dir, seed), Estimators.names());
    Path database = dir.resolve(RunCommand.DATABASE);
    out.println(
        "Six simulated cells on a simulated bench, on a virtual clock. Nothing here is a measurement.");
    OptionalDouble flatOut = OptionalDouble.of(Double.POSITIVE_INFINITY);
    CampaignSession.Ending ending =
        new CampaignSession(campaign, database, flatOut, false, null, output)
            .run(event -> event.cell() != null);
    if (ending.exitCode() != 0) {
      return ending.exitCode();
    }
    Validation validation =
        ValidateCommand.validate(database, Validation.Settings.of(List.of("coulomb", "joint-ekf")));
    ValidationTables.printSummary(validation, out);
    output.json(ValidationJson.of(validation));
    return 0;
  }
}
