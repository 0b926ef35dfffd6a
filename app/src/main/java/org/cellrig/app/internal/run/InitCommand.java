package org.cellrig.app.internal.run;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import org.cellrig.labconfig.Examples;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code cellrig init} command. */
@Command(
    name = "init",
    description = "Writes a commented lab file, campaign file and protocols to edit.",
    footer = {"  cellrig init my-study", "  cellrig init replication --example paper"})
public final class InitCommand implements Runnable {
  @Parameters(paramLabel = "DIR", description = "The folder to write to. No file is overwritten.")
  private Path dir;

  @Option(
      names = "--example",
      paramLabel = "NAME",
      description =
          "starter (the default): three cells, a few cycles. paper: six cells at three"
              + " temperatures and three C-rates, to 75 %% SOH. matrix: groups of cycled, window-cycled and stored cells.")
  private Examples.Kind example = Examples.Kind.STARTER;

  @Spec private CommandSpec command;

  @Override
  public void run() {
    List<Path> files = Examples.write(example, dir);
    PrintWriter out = command.commandLine().getOut();
    out.println("Wrote:");
    files.forEach(file -> out.println("  " + file));
    String path = files.get(0).toString();
    String campaign = path.matches("[\\w./\\\\:-]+") ? path : '"' + path + '"';
    out.println();
    out.println("The bench is simulated, so this runs as it is:");
    out.println("  cellrig check " + campaign);
    out.println("  cellrig run " + campaign + " --speed max");
    out.println(
        "For real cells, put their limits in campaign.yaml and your instruments in lab.yaml.");
  }
}
