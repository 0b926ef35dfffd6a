package org.cellrig.app.internal.run;

import java.util.concurrent.Callable;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.scheduler.internal.steering.Order;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code cellrig resume} command. */
@Command(
    name = "resume",
    description =
        "Lets a cell go on where it was: one that is paused, stopped or tripped, or that waits for a person.",
    footer = "  cellrig resume A1 --clear-trip")
public final class ResumeCommand implements Callable<Integer> {
  @Parameters(arity = "0..1", paramLabel = "CELL", description = "One cell. Default: all.")
  private @Nullable String cell;

  @Mixin private CampaignChoice campaign;

  @Option(names = "--clear-trip", description = "Also clear a safety trip. Look at the cell first.")
  private boolean clearTrip;

  @Mixin private Output output;

  @Override
  public Integer call() {
    return campaign.steer(
        clearTrip ? Order.Kind.CLEAR_TRIP_AND_RESUME : Order.Kind.RESUME, cell, "", output);
  }
}
