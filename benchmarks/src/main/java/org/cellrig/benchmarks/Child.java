package org.cellrig.benchmarks;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cellrig.app.Main;

/** Another process, which runs in a folder and writes all its output to a log there. */
final class Child implements AutoCloseable {
  /** Those of the launchers. */
  static final List<String> JAVA_FLAGS = List.of("-XX:+UseSerialGC", "-XX:MetaspaceSize=128m");

  private static final int USUAL_HEAP_MB = 512;
  private static final long PATIENCE_S = 60;

  private final Path log;
  private final long startNanos;
  private final Process process;

  Child(Path folder, String name, List<String> command) throws IOException {
    log = Files.createTempFile(folder, name + "-", ".log");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().put("CELLRIG_HOME", folder.resolve("home").toString());
    startNanos = System.nanoTime();
    process = builder.start();
  }

  static Child cellrig(Path folder, String... args) throws IOException {
    return java(folder, USUAL_HEAP_MB, Main.class, args);
  }

  static Child java(Path folder, int heapMb, Class<?> main, String... args) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(JAVA_FLAGS);
    command.add("-Xmx" + heapMb + "m");
    command.add("-XX:+ExitOnOutOfMemoryError");
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(List.of(args));
    return new Child(folder, args[0], command);
  }

  /** Finds a program on the PATH, or where Debian puts servers. */
  static Path tool(String name) throws IOException {
    String folders = System.getenv("PATH") + File.pathSeparator + "/usr/sbin";
    return Pattern.compile(File.pathSeparator)
        .splitAsStream(folders)
        .flatMap(folder -> Stream.of(Path.of(folder, name), Path.of(folder, name + ".exe")))
        .filter(Files::isExecutable)
        .findFirst()
        .orElseThrow(() -> new IOException(name + " is not on the PATH"));
  }

  /** Waits for it to succeed, and gives the wall time since it was started. */
  double seconds() throws IOException, InterruptedException {
    if (process.waitFor() != 0) {
      throw new IOException("exit code " + process.exitValue() + "; see " + log);
    }
    return (System.nanoTime() - startNanos) * 1e-9;
  }

  String output() throws IOException {
    return new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
  }

  /** Waits until it has printed something, and gives the text that matched. */
  String await(String regex) throws IOException, InterruptedException {
    Pattern pattern = Pattern.compile(regex);
    while (System.nanoTime() - startNanos < TimeUnit.SECONDS.toNanos(PATIENCE_S)) {
      Matcher matcher = pattern.matcher(output());
      if (matcher.find()) {
        return matcher.group();
      }
      if (process.waitFor(100, TimeUnit.MILLISECONDS)) {
        break;
      }
    }
    throw new IOException("it never printed " + regex + "; see " + log);
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().completeOnTimeout(process, PATIENCE_S, TimeUnit.SECONDS).join();
    process.destroyForcibly();
  }
}
