package org.cellrig.app;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.cellrig.app.internal.autostart.ServiceCommand;
import org.cellrig.app.internal.cli.Failures;
import org.cellrig.app.internal.cli.Version;
import org.cellrig.app.internal.demo.DemoCommand;
import org.cellrig.app.internal.edit.EditCommand;
import org.cellrig.app.internal.export.ExportCommand;
import org.cellrig.app.internal.export.ModesCommand;
import org.cellrig.app.internal.files.ImportCommand;
import org.cellrig.app.internal.files.InspectCommand;
import org.cellrig.app.internal.instruments.EmulateCommand;
import org.cellrig.app.internal.instruments.ProbeCommand;
import org.cellrig.app.internal.model.EstimateCommand;
import org.cellrig.app.internal.model.FitCommand;
import org.cellrig.app.internal.model.ValidateCommand;
import org.cellrig.app.internal.papers.StudyCommand;
import org.cellrig.app.internal.report.ReportCommand;
import org.cellrig.app.internal.run.ApplyCommand;
import org.cellrig.app.internal.run.BenchCommand;
import org.cellrig.app.internal.run.CheckCommand;
import org.cellrig.app.internal.run.CheckupCommand;
import org.cellrig.app.internal.run.InitCommand;
import org.cellrig.app.internal.run.NoteCommand;
import org.cellrig.app.internal.run.PauseCommand;
import org.cellrig.app.internal.run.ResumeCommand;
import org.cellrig.app.internal.run.RunCommand;
import org.cellrig.app.internal.run.ServeCommand;
import org.cellrig.app.internal.run.SkipCommand;
import org.cellrig.app.internal.run.StatusCommand;
import org.cellrig.app.internal.run.StopCommand;
import org.cellrig.app.internal.run.TestCommand;
import org.cellrig.app.internal.run.TroubleCommand;
import org.cellrig.app.internal.schedule.ScheduleCommand;
import org.cellrig.app.internal.telemetry.CollectCommand;
import org.cellrig.service.internal.os.Windows;
import org.cellrig.service.internal.os.WindowsConsole;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The {@code cellrig} command. */
@Command(
    name = "cellrig",
    description = "Runs a battery aging study from the first charge to a validated estimator.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    versionProvider = Version.class,
    usageHelpAutoWidth = true,
    synopsisSubcommandLabel = "COMMAND",
    footerHeading = "%nExample:%n",
    footer = "  cellrig demo",
    subcommands = {
      DemoCommand.class,
      InitCommand.class,
      CheckCommand.class,
      ProbeCommand.class,
      ScheduleCommand.class,
      RunCommand.class,
      ServiceCommand.class,
      StatusCommand.class,
      PauseCommand.class,
      ResumeCommand.class,
      StopCommand.class,
      ApplyCommand.class,
      SkipCommand.class,
      CheckupCommand.class,
      TestCommand.class,
      NoteCommand.class,
      TroubleCommand.class,
      BenchCommand.class,
      EmulateCommand.class,
      InspectCommand.class,
      ImportCommand.class,
      EditCommand.class,
      FitCommand.class,
      EstimateCommand.class,
      ValidateCommand.class,
      StudyCommand.class,
      ReportCommand.class,
      ModesCommand.class,
      ExportCommand.class,
      ServeCommand.class,
      CollectCommand.class
    })
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    Charset console = Charset.defaultCharset();
    String[] typed = args;
    if (Windows.isThis()) {
      try {
        typed = Windows.arguments(Main.class, args);
        System.setOut(WindowsConsole.out(System.out));
        System.setErr(WindowsConsole.err(System.err));
        console = StandardCharsets.UTF_8;
      } catch (IOException | LinkageError e) {
        System.err.println("cellrig: warning: letters beyond ASCII may come out wrong: " + e);
      }
    }
    System.exit(
        run(
            new PrintWriter(System.out, true, console),
            new PrintWriter(System.err, true, console),
            typed));
  }

  /** Runs one command line, and returns its exit code. */
  static int run(PrintWriter out, PrintWriter err, String... args) {
    CommandLine line =
        new CommandLine(new Main())
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setParameterExceptionHandler((mistake, given) -> explain(mistake, given, err))
            .setExecutionExceptionHandler((thrown, at, parsed) -> Failures.report(thrown, err));
    try {
      return line.execute(args);
    } catch (VirtualMachineError error) {
      return Failures.report(error, err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  private static int explain(
      CommandLine.ParameterException mistake, String[] given, PrintWriter err) {
    CommandLine command = mistake.getCommandLine();
    if (given.length == 0) {
      command.usage(err);
    } else {
      // A mistyped flag is the cause of the required one that then seems to be missing.
      List<String> unknown = command.getUnmatchedArguments();
      CommandLine.ParameterException cause =
          unknown.stream().anyMatch(word -> word.startsWith("-"))
              ? new CommandLine.UnmatchedArgumentException(command, unknown)
              : mistake;
      err.println("cellrig: " + cause.getMessage());
      CommandLine.UnmatchedArgumentException.printSuggestions(cause, err);
      err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    }
    return Failures.WRONG_INPUT;
  }
}
