package org.cellrig.app.internal.papers;

import org.cellrig.app.internal.cli.Progress;
import org.cellrig.estimation.study.Trials;
import picocli.CommandLine.Option;

/** How often a study repeats its experiment, and with what noise. */
final class StudyTrialFlags {
  @Option(
      names = "--trials",
      paramLabel = "N",
      defaultValue = "100",
      description = "Runs to average. Default: ${DEFAULT-VALUE}.")
  private int count;

  @Option(
      names = "--seed",
      paramLabel = "N",
      defaultValue = "1",
      description = "Decides the noise. Default: ${DEFAULT-VALUE}.")
  private long seed;

  Trials trials(Progress progress) {
    return new Trials(count, seed, progress::show);
  }

  String describe() {
    return count + (count == 1 ? " trial" : " trials") + ", seed " + seed;
  }
}
