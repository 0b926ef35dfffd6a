package org.cellrig.app.internal.autostart;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.service.internal.autostart.Autostart;
import org.cellrig.service.internal.autostart.SystemdUnit;
import org.cellrig.service.internal.autostart.WindowsService;
import org.cellrig.service.internal.control.RunDirectory;
import org.cellrig.service.internal.os.Windows;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The {@code cellrig service remove} command. */
@Command(
    name = "remove",
    description =
        "Stops the service, which turns its outputs off, and removes it. Its campaigns can be resumed.",
    footer = "  cellrig service remove")
final class RemoveCommand implements Callable<Integer> {
  @Mixin private ServiceName name;
  @Mixin private Output output;

  private record Removed(String service) {}

  @Override
  public Integer call() throws IOException {
    Autostart service =
        Windows.isThis()
            ? new WindowsService(name.value(), null, RunDirectory.home())
            : new SystemdUnit(name.value(), "root");
    service.remove();
    output
        .text()
        .println(
            "The service "
                + name.value()
                + " is stopped and removed. 'cellrig status' shows how its cells were left.");
    output.json(new Removed(name.value()));
    return 0;
  }
}
