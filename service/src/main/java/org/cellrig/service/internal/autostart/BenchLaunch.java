package org.cellrig.service.internal.autostart;

import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.cellrig.service.InputException;
import org.cellrig.service.internal.os.Windows;

/**
 * How a service starts its bench.
 *
 * @param program the words that start cellrig
 * @param flags those of {@code cellrig bench}
 */
public record BenchLaunch(
    List<String> program, Path lab, List<String> flags, Map<String, String> environment) {
  /** They say where the user's commands look for the bench. None of them is a secret. */
  private static final List<String> CARRIED = List.of("CELLRIG_HOME", "CELLRIG_BENCH_DIR");

  public BenchLaunch {
    Stream.of(program, List.of(lab.toString()), flags, environment.values())
        .flatMap(words -> words.stream())
        .filter(word -> word.chars().anyMatch(Character::isISOControl))
        .findFirst()
        .ifPresent(
            word -> {
              throw new InputException(
                  "a service's command cannot hold a line break or a tab, as this does: " + word);
            });
  }

  /**
   * With the Java, the options and the jars of this process. No launcher stands in between, since
   * that of a checkout would build whatever is in it at the next reboot.
   */
  public static BenchLaunch likeThisProcess(Class<?> main, Path lab, List<String> flags)
      throws IOException {
    List<String> program = new ArrayList<>(List.of(java().toString()));
    program.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    program.addAll(
        List.of("-cp", shortClassPath(System.getProperty("java.class.path")), main.getName()));
    Map<String, String> environment = new TreeMap<>();
    for (String name : CARRIED) {
      String folder = System.getenv(name);
      if (folder != null && !folder.isBlank()) {
        environment.put(name, Path.of(folder).toAbsolutePath().toString());
      }
    }
    return new BenchLaunch(program, lab.toAbsolutePath().normalize(), flags, environment);
  }

  /** The whole command, with this word between the program and the lab file. */
  List<String> command(String first) {
    return Stream.of(program, List.of(first, lab.toString()), flags).flatMap(List::stream).toList();
  }

  /** Some distributions rename Java's folder at each update, and keep only the link. */
  private static Path java() throws IOException {
    Path own =
        Path.of(System.getProperty("java.home"), "bin", Windows.isThis() ? "java.exe" : "java");
    Path link = Path.of("/usr/bin/java");
    return !Windows.isThis() && Files.exists(link) && Files.isSameFile(link, own) ? link : own;
  }

  /** Writes a folder whose jars are all on the path as a wildcard, as the launchers do. */
  static String shortClassPath(String classPath) throws IOException {
    List<Path> entries =
        Stream.of(classPath.split(File.pathSeparator))
            // Java leaves the wildcard of a folder without jars as it is.
            .map(entry -> entry.endsWith("*") ? entry.replaceFirst("\\*$", "none.jar") : entry)
            .map(entry -> Path.of(entry).toAbsolutePath().normalize())
            .toList();
    Set<String> words = new LinkedHashSet<>();
    for (Path entry : entries) {
      Path folder = entry.getParent();
      boolean whole = false;
      if (isJar(entry) && folder != null && Files.isDirectory(folder)) {
        try (Stream<Path> files = Files.list(folder)) {
          whole = files.filter(BenchLaunch::isJar).allMatch(entries::contains);
        }
      }
      words.add(whole ? folder + File.separator + "*" : entry.toString());
    }
    return String.join(File.pathSeparator, words);
  }

  private static boolean isJar(Path file) {
    return file.toString().endsWith(".jar");
  }
}
