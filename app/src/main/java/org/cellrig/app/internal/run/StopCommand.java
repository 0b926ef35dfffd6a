package org.cellrig.app.internal.run;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.scheduler.Steering;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The {@code cellrig stop} command. */
@Command(
    name = "stop",
    description = "Turns one cell or all off, until 'resume'. The run ends when no cell is left.",
    footer = "  cellrig stop A1")
public final class StopCommand implements Callable<Integer> {
  @Mixin private CampaignChoice campaign;
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    return campaign.steer(Steering.Command.STOP, output);
  }
}
