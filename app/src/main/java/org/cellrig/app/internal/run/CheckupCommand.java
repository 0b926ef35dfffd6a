package org.cellrig.app.internal.run;

import java.util.concurrent.Callable;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.scheduler.internal.steering.Order;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The {@code cellrig checkup} command. */
@Command(
    name = "checkup",
    description = "Brings a cell's next checkup forward, to the end of the cycle under way.",
    footer = "  cellrig checkup A1")
public final class CheckupCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "CELL", description = "The cell.")
  private String cell;

  @Mixin private CampaignChoice campaign;
  @Mixin private Output output;

  @Override
  public Integer call() {
    return campaign.steer(Order.Kind.CHECKUP, cell, "", output);
  }
}
