package org.cellrig.app.internal.run;

import java.util.concurrent.Callable;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.scheduler.internal.steering.Order;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The {@code cellrig skip} command. */
@Command(
    name = "skip",
    description = "Ends a cell's present step, so that it goes on with the next.",
    footer = "  cellrig skip A1")
public final class SkipCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "CELL", description = "The cell.")
  private String cell;

  @Mixin private CampaignChoice campaign;
  @Mixin private Output output;

  @Override
  public Integer call() {
    return campaign.steer(Order.Kind.SKIP, cell, "", output);
  }
}
