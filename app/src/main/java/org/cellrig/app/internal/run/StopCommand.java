package org.cellrig.app.internal.run;

import java.util.concurrent.Callable;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.scheduler.internal.steering.Order;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The {@code cellrig stop} command. */
@Command(
    name = "stop",
    description = "Turns one cell or all off, until 'resume'. The run ends when no cell is left.",
    footer = "  cellrig stop A1")
public final class StopCommand implements Callable<Integer> {
  @Parameters(arity = "0..1", paramLabel = "CELL", description = "One cell. Default: all.")
  private @Nullable String cell;

  @Mixin private CampaignChoice campaign;
  @Mixin private Output output;

  @Override
  public Integer call() {
    return campaign.steer(Order.Kind.STOP, cell, "", output);
  }
}
