package org.cellrig.drivers.emulator;

import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Another party's program that a test talks to. The test is skipped where it is missing. */
public final class Peer implements AutoCloseable {
  private final Process process;
  private final Path log;

  public Peer(Path log, String... command) {
    this.log = log;
    try {
      process =
          new ProcessBuilder(command)
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
    } catch (IOException e) {
      abort(command[0] + " is not installed");
      throw new AssertionError(e);
    }
  }

  /** Waits until its output has a match, and gives that match. */
  public String await(String regex) throws Exception {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(90);
    while (true) {
      boolean alive = process.isAlive();
      Matcher found = Pattern.compile(regex).matcher(Files.readString(log));
      if (found.find()) {
        return found.group();
      }
      if (!alive || System.nanoTime() > deadline) {
        throw new IOException("never saw '" + regex + "' in: " + Files.readString(log));
      }
      Thread.sleep(10);
    }
  }

  public int exitCode() throws InterruptedException {
    return process.waitFor();
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
