package org.cellrig.app.internal.model;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.cellrig.app.internal.cli.EstimatorCommandFlags;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.app.internal.cli.Progress;
import org.cellrig.app.internal.cli.Quantities;
import org.cellrig.estimation.Estimators;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.validation.Validation;
import org.cellrig.service.internal.programs.OutsideEstimators;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Scores estimators on a study's checkups, holding out one cell at a time. */
@Command(
    name = "validate",
    description = "Scores estimators leave-one-cell-out, against Coulomb counting.",
    footer = "  cellrig validate --db lab.db --estimator bayes --estimator joint-ekf")
public final class ValidateCommand implements Callable<Integer> {
  @Mixin private CellTypeFlag cellType = new CellTypeFlag();
  @Mixin private Output output;
  @Mixin private EstimatorCommandFlags programs = new EstimatorCommandFlags();

  @Option(
      names = "--db",
      required = true,
      paramLabel = "FILE",
      description = "The study's database.")
  private Path database;

  @Option(
      names = "--model",
      paramLabel = "MODEL",
      description = "Fit nothing: score this model on the recordings that it has not seen.")
  private @Nullable Path modelFile;

  @Option(
      names = "--estimator",
      paramLabel = "NAME",
      split = ",",
      description = "An estimator to score. With no estimator or command, all are scored.")
  private List<String> estimators = new ArrayList<>();

  @Option(
      names = "--option",
      paramLabel = "KEY=VALUE",
      description = "A setting, which every estimator named must understand.")
  private Map<String, String> options = new LinkedHashMap<>();

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Draws other windows. Default: ${DEFAULT-VALUE}.")
  private long seed = Validation.Settings.DEFAULT_SEED;

  @Option(
      names = "--min-soh",
      paramLabel = "SOH",
      converter = Quantities.Fraction.class,
      description = "Checkups below this SOH are fitted on, but not scored. Default: 80%%.")
  private double lowestSoh = Validation.Settings.DEFAULT_LOWEST_SOH;

  @Override
  public Integer call() throws IOException {
    List<String> names =
        estimators.isEmpty() && programs.count() == 0 ? Estimators.names() : estimators;
    Validation.Settings settings = new Validation.Settings(names, options, seed, lowestSoh);
    Validation result;
    OutsideEstimators started =
        programs.start(database, warning -> output.notes().println("warning: " + warning));
    try (started;
        Progress progress = new Progress("Validating")) {
      FittedModel model = modelFile == null ? null : ModelFiles.read(modelFile);
      result =
          cellType
              .open(database)
              .onWarning(warning -> progress.println(output.notes(), "warning: " + warning))
              .onProgress(progress::show)
              .validate(settings, List.copyOf(started.all()), model);
    }
    ValidationTables.print(result, output.text());
    output.json(ValidationJson.of(result));
    return 0;
  }
}
