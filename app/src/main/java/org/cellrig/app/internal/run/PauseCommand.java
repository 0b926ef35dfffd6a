package org.cellrig.app.internal.run;

import java.util.concurrent.Callable;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.scheduler.internal.steering.Order;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The {@code cellrig pause} command. */
@Command(
    name = "pause",
    description = "Rests one cell or all, until 'resume'. They are still read and guarded.",
    footer = "  cellrig pause A1")
public final class PauseCommand implements Callable<Integer> {
  @Parameters(arity = "0..1", paramLabel = "CELL", description = "One cell. Default: all.")
  private @Nullable String cell;

  @Mixin private CampaignChoice campaign;
  @Mixin private Output output;

  @Override
  public Integer call() {
    return campaign.steer(Order.Kind.PAUSE, cell, "", output);
  }
}
