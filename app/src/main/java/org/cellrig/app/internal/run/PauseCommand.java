package org.cellrig.app.internal.run;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.scheduler.Steering;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The {@code cellrig pause} command. */
@Command(
    name = "pause",
    description = "Rests one cell or all, until 'resume'. They are still read and guarded.",
    footer = "  cellrig pause A1")
public final class PauseCommand implements Callable<Integer> {
  @Mixin private CampaignChoice campaign;
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    return campaign.steer(Steering.Command.PAUSE, output);
  }
}
