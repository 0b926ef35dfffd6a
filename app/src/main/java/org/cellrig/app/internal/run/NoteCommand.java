package org.cellrig.app.internal.run;

import java.util.List;
import java.util.concurrent.Callable;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.scheduler.internal.steering.Order;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The {@code cellrig note} command. */
@Command(
    name = "note",
    description = "Stores a dated lab note, on one cell or on the study.",
    footer = "  cellrig note A1 \"Holder tightened\"")
public final class NoteCommand implements Callable<Integer> {
  @Parameters(
      arity = "1..2",
      paramLabel = "[CELL] TEXT",
      hideParamSyntax = true,
      description = "The note, in quotes, with a cell's name before it if it is about one.")
  private List<String> words;

  @Mixin private CampaignChoice campaign;
  @Mixin private Output output;

  @Override
  public Integer call() {
    return campaign.steer(
        Order.Kind.NOTE,
        words.size() == 2 ? words.get(0) : null,
        words.get(words.size() - 1),
        output);
  }
}
