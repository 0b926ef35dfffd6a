package org.cellrig.app.internal.run;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.scheduler.Steering;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code cellrig resume} command. */
@Command(
    name = "resume",
    description = "Lets a paused, stopped or tripped cell go on where it was.",
    footer = "  cellrig resume A1 --clear-trip")
public final class ResumeCommand implements Callable<Integer> {
  @Mixin private CampaignChoice campaign;

  @Option(names = "--clear-trip", description = "Also clear a safety trip. Look at the cell first.")
  private boolean clearTrip;

  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    return campaign.steer(
        clearTrip ? Steering.Command.CLEAR_TRIP_AND_RESUME : Steering.Command.RESUME, output);
  }
}
