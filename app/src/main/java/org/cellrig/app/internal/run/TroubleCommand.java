package org.cellrig.app.internal.run;

import java.util.concurrent.Callable;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.app.internal.cli.UsageException;
import org.cellrig.scheduler.internal.steering.Order;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code cellrig trouble} command. */
@Command(
    name = "trouble",
    description = "Causes a fault on a running simulated bench, to rehearse the response.",
    footer = {"  cellrig trouble over-temperature A1", "  cellrig trouble --clear"})
public final class TroubleCommand implements Callable<Integer> {
  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "TROUBLE",
      description = "over-temperature, loose-lead, lost-link or stuck-chamber.")
  private String trouble = "";

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "NAME",
      description =
          "A cell or a chamber. A cell stands for its cycler with lost-link, and for its chamber"
              + " with stuck-chamber.")
  private @Nullable String name;

  @Option(names = "--clear", description = "End that trouble, or all of them if none is named.")
  private boolean clear;

  @Mixin private CampaignChoice campaign;
  @Mixin private Output output;

  @Override
  public Integer call() {
    if (name == null && !clear) {
      throw new UsageException(
          "name a trouble and a cell or chamber, as in: cellrig trouble over-temperature A1");
    }
    return campaign.steer(
        clear ? Order.Kind.CLEAR_TROUBLE : Order.Kind.TROUBLE, name, trouble, output);
  }
}
