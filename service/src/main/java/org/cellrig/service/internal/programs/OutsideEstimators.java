package org.cellrig.service.internal.programs;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Several programs, each under a name of its own, to be closed together. */
public record OutsideEstimators(List<OutsideEstimator> all) implements AutoCloseable {
  public OutsideEstimators {
    all = List.copyOf(all);
  }

  /** Starts each, to ask for its name. */
  public static OutsideEstimators start(
      List<ProgramCommand> commands, TrainingData data, Consumer<String> warn) {
    List<OutsideEstimator> all = new ArrayList<>();
    for (ProgramCommand command : commands) {
      List<String> taken = all.stream().map(OutsideEstimator::name).toList();
      all.add(OutsideEstimator.start(command, taken, data, warn));
    }
    return new OutsideEstimators(all);
  }

  @Override
  public void close() {
    all.forEach(OutsideEstimator::close);
  }
}
