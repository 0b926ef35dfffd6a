package org.cellrig.app.internal.telemetry;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.cellrig.labconfig.Lab;
import org.cellrig.scheduler.telemetry.Collector;
import org.cellrig.store.Study;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code cellrig collect} command. */
@Command(
    name = "collect",
    description = "Gathers every bench on an MQTT broker into one database, until Ctrl-C.",
    footer = "  cellrig collect --mqtt tcp://localhost:1883 --db all.db")
public final class CollectCommand implements Callable<Integer> {
  @Option(
      names = "--mqtt",
      required = true,
      paramLabel = "URL",
      description = "The broker: tcp://HOST:PORT, or ssl://HOST:PORT for TLS.")
  private String url;

  @Option(
      names = "--db",
      required = true,
      paramLabel = "FILE",
      description = "The database to create or to go on filling.")
  private Path db;

  @Option(names = "--username", paramLabel = "NAME", description = "The user to log in as.")
  private @Nullable String username;

  @Option(
      names = "--password-env",
      paramLabel = "VARIABLE",
      description = "The environment variable that holds the password.")
  private @Nullable String passwordVariable;

  @Option(
      names = "--ca-file",
      paramLabel = "PEM",
      description = "Certificates to trust, in place of the system's.")
  private @Nullable String caFile;

  @Spec private CommandSpec command;

  @Override
  @SuppressWarnings("try")
  public Integer call() {
    Lab.Broker broker = new Lab.Broker(url, username, passwordVariable, caFile);
    Collector.check(broker);
    PrintWriter out = command.commandLine().getOut();
    CountDownLatch stop = new CountDownLatch(1);
    CountDownLatch stopped = new CountDownLatch(1);
    Runtime.getRuntime().addShutdownHook(new Thread(() -> stopAndWait(stop, stopped)));
    // What a power cut takes from this copy is asked for again, so commits need not wait for disk.
    try (Study study = Study.open(db, Study.Sync.RELAXED);
        Collector collector = Collector.start(study, broker, out::println)) {
      out.println("Collecting into " + db + ". Stop with Ctrl-C.");
      stop.await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      stopped.countDown();
    }
    return 0;
  }

  private static void stopAndWait(CountDownLatch stop, CountDownLatch stopped) {
    stop.countDown();
    try {
      stopped.await(10, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
