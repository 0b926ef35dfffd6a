package org.cellrig.app.internal.papers;

import java.util.Locale;
import org.cellrig.app.internal.cli.Table;
import org.cellrig.app.internal.cli.UsageException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** The {@code cellrig study} command. */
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
public final class StudyCommand implements Runnable {
  @Spec private CommandSpec command;

  @Override
  public void run() {
    throw new UsageException("name a study: " + String.join(", ", command.subcommands().keySet()));
  }

  /** Our percentage, with the paper's in brackets if it has one. */
  static String beside(double ours, double paper, int decimals) {
    String own = Table.percent(ours, decimals);
    return Double.isNaN(paper) || Double.isNaN(ours)
        ? own
        : String.format(Locale.ROOT, "%s (%s)", own, Table.percent(paper, decimals));
  }
}
