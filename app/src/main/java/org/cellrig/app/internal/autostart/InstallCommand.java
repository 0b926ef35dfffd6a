package org.cellrig.app.internal.autostart;

import java.io.Console;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.LockSupport;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.app.internal.cli.UsageException;
import org.cellrig.app.internal.run.BenchCommand;
import org.cellrig.labconfig.LabFile;
import org.cellrig.service.internal.autostart.Autostart;
import org.cellrig.service.internal.autostart.BenchLaunch;
import org.cellrig.service.internal.autostart.SystemdUnit;
import org.cellrig.service.internal.autostart.WindowsAccount;
import org.cellrig.service.internal.autostart.WindowsService;
import org.cellrig.service.internal.control.RunDirectory;
import org.cellrig.service.internal.control.RunningBench;
import org.cellrig.service.internal.os.Windows;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code cellrig service install} command. */
@Command(
    name = "install",
    description =
        "Starts 'cellrig bench LAB' as a service, now and at every boot. Needs an administrator.",
    footer = {
      "  cellrig service install lab.yaml",
      "  cellrig service install lab.yaml -- --port 8080"
    })
final class InstallCommand implements Callable<Integer> {
  private static final Duration STARTING = Duration.ofSeconds(90);
  private static final Duration POLL = Duration.ofMillis(500);

  @Parameters(index = "0", paramLabel = "LAB", description = "The lab file.")
  private Path labFile;

  @Parameters(
      index = "1..*",
      paramLabel = "BENCH_FLAG",
      description = "After --, flags for 'cellrig bench'.")
  private List<String> benchFlags = new ArrayList<>();

  @Mixin private ServiceName name;

  @Option(
      names = "--user",
      paramLabel = "NAME",
      description = "Whom it runs as, and who can steer it. Default: you.")
  private @Nullable String user;

  @Option(
      names = "--system",
      description = "On Windows, run it as the system, which needs no password.")
  private boolean system;

  @Option(
      names = "--write-to",
      paramLabel = "DIR",
      description = "Install nothing, and write the service's definition to this folder.")
  private @Nullable Path folder;

  @Mixin private Output output;
  @Spec private CommandSpec command;

  private record Installed(String service, String log) {}

  private record Written(String service, String file) {}

  @Override
  public Integer call() throws IOException {
    LabFile.read(labFile);
    Class<?> main =
        Windows.isThis() ? WindowsServiceMain.class : command.root().userObject().getClass();
    BenchLaunch bench = BenchLaunch.likeThisProcess(main, labFile, benchFlags);
    refuseWrongFlags(bench);
    Autostart service = service();
    if (folder != null) {
      Path file = service.describe(bench, folder);
      output.text().println("Wrote " + file + ". Nothing was installed.");
      output.json(new Written(name.value(), file.toString()));
      return 0;
    }
    if (RunningBench.of(labFile).isPresent()) {
      throw new UsageException(
          "a bench for " + labFile + " is up already. End it, or remove its service, first.");
    }
    service.install(bench);
    awaitBench(service);
    output
        .text()
        .println("The bench is up as the service " + name.value() + ", also after a reboot.");
    output.text().println("Give it a campaign with 'cellrig run CAMPAIGN --detach'.");
    output.text().println("Its log: " + service.log());
    output.json(new Installed(name.value(), service.log()));
    return 0;
  }

  private void refuseWrongFlags(BenchLaunch bench) {
    List<String> words = new ArrayList<>(List.of(bench.lab().toString()));
    words.addAll(benchFlags);
    try {
      new CommandLine(new BenchCommand())
          .setExpandAtFiles(false)
          .parseArgs(words.toArray(String[]::new));
    } catch (CommandLine.ParameterException e) {
      throw new UsageException("'cellrig bench' would not start: " + e.getMessage());
    }
  }

  private Autostart service() {
    if (system && (user != null || !Windows.isThis())) {
      throw new UsageException("--system is for Windows, in place of --user");
    }
    String me = System.getProperty("user.name");
    if (!Windows.isThis()) {
      String caller = Objects.requireNonNullElse(System.getenv("SUDO_USER"), me);
      return new SystemdUnit(name.value(), Objects.requireNonNullElse(user, caller));
    }
    String domain = Objects.requireNonNullElse(System.getenv("USERDOMAIN"), ".");
    String account = Objects.requireNonNullElse(user, domain + "\\" + me);
    if (user != null && System.getenv("CELLRIG_HOME") == null) {
      throw new UsageException(
          "with --user, first set CELLRIG_HOME to that user's own folder, such as"
              + " C:\\Users\\lab\\.cellrig. That is where their commands look for the bench.");
    }
    return new WindowsService(
        name.value(),
        system ? null : new WindowsAccount(account, () -> passwordOf(account)),
        RunDirectory.home().toAbsolutePath());
  }

  private static String passwordOf(String account) {
    Console console = System.console();
    char[] typed = console == null ? null : console.readPassword("Password of %s: ", account);
    if (typed == null) {
      throw new UsageException(
          "Windows needs the password of " + account + ". Run this in a console, or use --system.");
    }
    return new String(typed);
  }

  private void awaitBench(Autostart service) throws IOException {
    for (long polls = STARTING.dividedBy(POLL); RunningBench.of(labFile).isEmpty(); polls--) {
      if (polls == 0) {
        throw new IOException(
            "the service is installed, but its bench has not come up. It keeps trying until"
                + " 'cellrig service remove'. For the cause, see "
                + service.log());
      }
      LockSupport.parkNanos(POLL.toNanos());
    }
  }
}
