package org.cellrig.drivers.emulator;

import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Pseudo-terminals from socat. A test that needs them is skipped where socat is missing. */
public final class Socat implements AutoCloseable {
  private final Process process;

  private Socat(String one, String other, List<Path> terminals) throws Exception {
    try {
      process =
          new ProcessBuilder("socat", one, other)
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
    } catch (IOException e) {
      abort("socat is not installed, so there is no serial port to test on");
      throw e;
    }
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(30);
    while (!terminals.stream().allMatch(Files::exists)) {
      if (!process.isAlive() || System.nanoTime() > deadline) {
        process.destroy();
        throw new IOException("socat made no pseudo-terminal");
      }
      Thread.sleep(5);
    }
  }

  /** Two serial ports joined by a null-modem cable. */
  public static Socat pair(Path one, Path other) throws Exception {
    return new Socat(terminal(one), terminal(other), List.of(one, other));
  }

  /** A serial port whose far end is a loopback port. */
  static Socat bridge(Path terminal, int port) throws Exception {
    return new Socat(terminal(terminal), "tcp:127.0.0.1:" + port + ",nodelay", List.of(terminal));
  }

  private static String terminal(Path link) {
    return "pty,raw,echo=0,link=" + link;
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
