package org.cellrig.app.internal.run;

import java.io.File;
import java.util.concurrent.Callable;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.scheduler.internal.steering.Order;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The {@code cellrig test} command. */
@Command(
    name = "test",
    description =
        "Runs one protocol on a cell, after the cycle or the checkup under way. Then the cell goes on.",
    footer = "  cellrig test A1 hppc")
public final class TestCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "CELL", description = "The cell.")
  private String cell;

  @Parameters(index = "1", paramLabel = "PROTOCOL", description = "A protocol's name, or its file.")
  private String protocol;

  @Mixin private CampaignChoice campaign;
  @Mixin private Output output;

  @Override
  public Integer call() {
    File file = new File(protocol);
    return campaign.steer(
        Order.Kind.TEST, cell, file.isFile() ? file.getAbsolutePath() : protocol, output);
  }
}
