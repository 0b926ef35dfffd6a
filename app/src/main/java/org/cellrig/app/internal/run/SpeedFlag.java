package org.cellrig.app.internal.run;

import java.util.OptionalDouble;
import org.cellrig.app.internal.cli.UsageException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The virtual clock of a simulated bench. */
final class SpeedFlag {
  @Option(
      names = "--speed",
      paramLabel = "N|max",
      description = "Run a simulated bench N times as fast as real time.")
  private @Nullable String speed;

  OptionalDouble value() {
    if (speed == null) {
      return OptionalDouble.empty();
    }
    if (speed.equals("max")) {
      return OptionalDouble.of(Double.POSITIVE_INFINITY);
    }
    if (speed.matches("\\d+(\\.\\d+)?([eE]\\d)?") && Double.parseDouble(speed) > 0) {
      return OptionalDouble.of(Double.parseDouble(speed));
    }
    throw new UsageException(
        "--speed takes a number above 0, or max, not '" + speed + "'. For example: --speed 100");
  }
}
