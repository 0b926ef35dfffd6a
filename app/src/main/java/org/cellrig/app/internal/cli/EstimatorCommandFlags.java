package org.cellrig.app.internal.cli;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.cellrig.service.internal.programs.OutsideEstimators;
import org.cellrig.service.internal.programs.ProgramCommand;
import org.cellrig.service.internal.programs.TrainingData;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that make other programs into estimators. */
public final class EstimatorCommandFlags {
  @Option(
      names = "--estimator-command",
      paramLabel = "COMMAND",
      description = "A program that estimates, such as \"python my.py\".")
  private List<String> lines = new ArrayList<>();

  @Option(
      names = "--estimator-timeout",
      paramLabel = "SECONDS",
      description =
          "How long it may take over an answer; training may take 60 times that."
              + " Default: ${DEFAULT-VALUE}.")
  private int timeoutS = ProgramCommand.DEFAULT_PATIENCE_S;

  /** How many programs were named. */
  public int count() {
    return lines.size();
  }

  /** Starts each program. A learning one is trained on this study, if there is one. */
  public OutsideEstimators start(@Nullable Path database, Consumer<String> warn) {
    return OutsideEstimators.start(commands(), new TrainingData(database), warn);
  }

  public List<ProgramCommand> commands() {
    if (timeoutS <= 0) {
      throw new UsageException("--estimator-timeout must be above zero");
    }
    return lines.stream()
        .map(line -> ProgramCommand.parse(line, Path.of(""), Duration.ofSeconds(timeoutS)))
        .toList();
  }
}
