package org.cellrig.app.internal.autostart;

import org.cellrig.app.internal.cli.UsageException;
import picocli.CommandLine.Option;

/** The {@code --name} flag. */
final class ServiceName {
  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "The service's name, for a computer with several. Default: ${DEFAULT-VALUE}.")
  private String name = "cellrig";

  String value() {
    if (!name.matches("[A-Za-z0-9][\\w-]{0,63}")) {
      throw new UsageException("--name " + name + ": use up to 64 ASCII letters, digits, - and _");
    }
    return name;
  }
}
