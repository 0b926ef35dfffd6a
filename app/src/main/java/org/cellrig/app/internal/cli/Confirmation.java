package org.cellrig.app.internal.cli;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import picocli.CommandLine.Option;

/** The {@code --yes} flag of a command that shows what it will do, and asks. */
public final class Confirmation {
  @Option(
      names = {"--yes", "-y"},
      description = "Do it without asking.")
  private boolean yes;

  /** Returns if the user agrees. No answer, as in a script, is a no. */
  public void require(PrintWriter prompt) {
    if (yes) {
      return;
    }
    prompt.print("Go ahead? [y/N] ");
    prompt.flush();
    try {
      String answer =
          new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8)).readLine();
      if (answer == null) {
        prompt.println();
        throw new UsageException("nothing was changed. To go ahead without being asked, add --yes");
      }
      if (!answer.strip().matches("(?i)y|yes")) {
        throw new UsageException("nothing was changed");
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
