package org.cellrig.app;

import java.util.Locale;
import picocli.CommandLine.Command;

@Command(
    name = "study",
    description = "Reruns a paper's experiment, and prints the paper's figures beside ours.",
    synopsisSubcommandLabel = "NAME",
    commandListHeading = "%nStudies:%n",
    footer = "  cellrig study ablation --trials 100",
    subcommands = {
      StudyAblationCommand.class,
      StudyEkfVsCoulombCommand.class,
      StudyConvergenceCommand.class,
      StudyRelaxVsUkfCommand.class,
      StudyRelaxErrorsCommand.class
    })
final class StudyCommand {
  private StudyCommand() {}

  /** Our percentage, with the paper's in brackets if it has one. */
  static String beside(double ours, double paper, int decimals) {
    String own = Table.percent(ours, decimals);
    return Double.isNaN(paper) || Double.isNaN(ours)
        ? own
        : String.format(Locale.ROOT, "%s (%s)", own, Table.percent(paper, decimals));
  }
}
