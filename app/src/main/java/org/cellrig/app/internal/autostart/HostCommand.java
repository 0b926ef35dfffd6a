package org.cellrig.app.internal.autostart;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.cellrig.app.internal.cli.Failures;
import org.cellrig.app.internal.cli.UsageException;
import org.cellrig.app.internal.run.BenchCommand;
import org.cellrig.service.internal.autostart.WindowsServiceHost;
import org.cellrig.service.internal.os.Windows;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** What a Windows service runs: {@code cellrig bench}, with its output going to a file. */
@Command(name = "host", hidden = true, description = "Is started by Windows, as the service.")
final class HostCommand implements Callable<Integer> {
  private static final long LOG_BYTES = 10 << 20;

  @Parameters(index = "0", paramLabel = "LOG")
  private Path logFile;

  @Parameters(index = "1..*", paramLabel = "BENCH_ARGUMENT")
  private List<String> arguments = new ArrayList<>();

  @Override
  public Integer call() throws IOException {
    if (!Windows.isThis()) {
      throw new UsageException("this is for Windows. See 'cellrig service install'.");
    }
    PrintStream file = openLog();
    System.setErr(file);
    PrintWriter log = new PrintWriter(file, true, UTF_8);
    CommandLine bench =
        new CommandLine(new BenchCommand())
            .setOut(log)
            .setErr(log)
            .setExpandAtFiles(false)
            .setExecutionExceptionHandler((thrown, at, parsed) -> Failures.report(thrown, log));
    return WindowsServiceHost.run(
        () -> {
          log.println(Instant.now() + " The service starts.");
          int exitCode = bench.execute(arguments.toArray(String[]::new));
          log.println(Instant.now() + " The service ends, with exit code " + exitCode + ".");
          return exitCode;
        });
  }

  /** A log that has grown large is set aside, unless somebody is reading it. */
  private PrintStream openLog() throws IOException {
    Files.createDirectories(logFile.toAbsolutePath().resolveSibling(""));
    if (logFile.toFile().length() > LOG_BYTES) {
      Path older = Path.of(logFile + ".old");
      older.toFile().delete();
      logFile.toFile().renameTo(older.toFile());
    }
    return new PrintStream(new FileOutputStream(logFile.toFile(), true), true, UTF_8);
  }
}
