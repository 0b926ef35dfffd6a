package org.cellrig.app.internal.autostart;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import org.cellrig.app.internal.cli.Failures;
import org.cellrig.app.internal.run.BenchCommand;
import org.cellrig.service.internal.autostart.WindowsServiceHost;
import org.cellrig.service.internal.os.Windows;
import picocli.CommandLine;

/**
 * What a Windows service runs: {@code cellrig bench}, with its output going to a file. It is no
 * subcommand, so that it answers Windows before loading any: a PC is slow as it boots, and Windows
 * gives up on a service after 30 seconds.
 */
public final class WindowsServiceMain {
  private static final long LOG_BYTES = 10 << 20;

  private WindowsServiceMain() {}

  /** Takes the log file, and then the arguments of {@code cellrig bench}. */
  public static void main(String[] args) throws IOException {
    String[] words;
    try {
      words = Windows.arguments(WindowsServiceMain.class, args);
    } catch (Error e) {
      openLog(Path.of(args[0])).println(Instant.now() + " The service cannot call Windows: " + e);
      throw e;
    }
    PrintStream file = openLog(Path.of(words[0]));
    System.setErr(file);
    PrintWriter log = new PrintWriter(file, true, UTF_8);
    System.exit(
        WindowsServiceHost.run(() -> bench(log, Arrays.copyOfRange(words, 1, words.length))));
  }

  private static int bench(PrintWriter log, String[] arguments) {
    log.println(Instant.now() + " The service starts.");
    int exitCode;
    try {
      exitCode =
          new CommandLine(new BenchCommand())
              .setOut(log)
              .setErr(log)
              .setExpandAtFiles(false)
              .setExecutionExceptionHandler((thrown, at, parsed) -> Failures.report(thrown, log))
              .execute(arguments);
    } catch (VirtualMachineError | LinkageError error) {
      // The process must end for Windows to start it again.
      exitCode = Failures.report(error, log);
    }
    log.println(Instant.now() + " The service ends, with exit code " + exitCode + ".");
    return exitCode;
  }

  /** A log that has grown large is set aside, unless somebody is reading it. */
  private static PrintStream openLog(Path log) throws IOException {
    Files.createDirectories(log.toAbsolutePath().resolveSibling(""));
    if (log.toFile().length() > LOG_BYTES) {
      Path older = Path.of(log + ".old");
      older.toFile().delete();
      log.toFile().renameTo(older.toFile());
    }
    return new PrintStream(new FileOutputStream(log.toFile(), true), true, UTF_8);
  }
}
