package org.cellrig.scheduler.telemetry;

import io.moquette.broker.Server;
import io.moquette.broker.config.MemoryConfig;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;
import org.cellrig.labconfig.Lab;
import org.cellrig.scheduler.ScriptedBench;

/** A broker on a free loopback port that forgets everything when it stops. */
final class TestBroker implements AutoCloseable {
  private final Path dir;
  private final Optional<Path> mosquitto;
  private final int port;
  private Process process;
  private Server embedded;

  /** Mosquitto if it is wanted and installed, and otherwise Moquette. */
  TestBroker(Path dir, boolean wantMosquitto) throws IOException {
    this.dir = dir;
    mosquitto = wantMosquitto ? installed("mosquitto") : Optional.empty();
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
  }

  private static Optional<Path> installed(String program) {
    return Stream.of(
            (System.getenv("PATH") + File.pathSeparator + "/usr/sbin").split(File.pathSeparator))
        .map(folder -> new File(folder, program))
        .filter(File::canExecute)
        .map(File::toPath)
        .findFirst();
  }

  Lab.Broker config() {
    return new Lab.Broker("tcp://127.0.0.1:" + port, null, null, null);
  }

  TestBroker start() throws Exception {
    return start(null);
  }

  /** With a password, which only Moquette is set up for, it lets in the user "lab" alone. */
  TestBroker start(String password) throws Exception {
    if (mosquitto.isPresent()) {
      // So short a queue makes the broker drop messages for a collector that is slow or away.
      String config =
          "listener " + port + " 127.0.0.1\nallow_anonymous true\nmax_queued_messages 40\n";
      Path file = Files.writeString(dir.resolve("mosquitto.conf"), config);
      process =
          new ProcessBuilder(mosquitto.get().toString(), "-c", file.toString())
              .redirectErrorStream(true)
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .start();
    } else {
      Properties config = new Properties();
      config.setProperty("host", "127.0.0.1");
      config.setProperty("port", Integer.toString(port));
      config.setProperty("data_path", dir.toString());
      config.setProperty("persistence_enabled", "false");
      config.setProperty("telemetry_enabled", "false");
      config.setProperty("allow_anonymous", Boolean.toString(password == null));
      config.setProperty("netty.mqtt.message_size", "1000000");
      embedded = new Server();
      embedded.startServer(
          new MemoryConfig(config),
          null,
          null,
          (client, user, given) -> "lab".equals(user) && new String(given).equals(password),
          null);
    }
    ScriptedBench.await("the broker", this::listens);
    return this;
  }

  private boolean listens() {
    try (Socket probe = new Socket("127.0.0.1", port)) {
      return probe.isConnected();
    } catch (IOException notYet) {
      return false;
    }
  }

  void stop() throws InterruptedException {
    if (process != null) {
      process.destroyForcibly().waitFor();
    }
    if (embedded != null) {
      embedded.stopServer();
      embedded = null;
    }
  }

  @Override
  public void close() throws InterruptedException {
    stop();
  }
}
