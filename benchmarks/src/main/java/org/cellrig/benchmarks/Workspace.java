package org.cellrig.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** The folder in which a run works. Its logs stay until the next run. */
final class Workspace {
  private final Path root;

  Workspace(Path root) throws IOException {
    this.root = root.toAbsolutePath();
    if (Files.exists(root)) {
      try (Stream<Path> paths = Files.walk(root)) {
        for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(path);
        }
      }
    }
  }

  Path folder(String name) throws IOException {
    return Files.createDirectories(root.resolve(name));
  }

  /** Frees the gigabytes that the databases and the generated files take. */
  void deleteData() throws IOException {
    try (Stream<Path> paths = Files.walk(Files.createDirectories(root))) {
      for (Path path : paths.filter(it -> it.toString().matches(".*\\.(db.*|csv)")).toList()) {
        if (Files.isRegularFile(path)) {
          Files.delete(path);
        }
      }
    }
  }
}
