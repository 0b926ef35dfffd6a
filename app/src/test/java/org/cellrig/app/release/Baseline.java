package org.cellrig.app.release;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;

/**
 * Records what the cellrig on the class path promises, for later versions to be held to. Run it in
 * the folder of the app module, as docs/releasing.md describes.
 */
final class Baseline {
  private static final Path FOLDER = Path.of("src/test/released");

  static final Path API = FOLDER.resolve("api.jar");
  static final Path FLAGS = FOLDER.resolve("flags.txt");
  static final Path NAMES = FOLDER.resolve("names.txt");
  static final Path STUDIES = FOLDER.resolve("studies.txt");

  private Baseline() {}

  public static void main(String[] args) throws Exception {
    Files.createDirectories(FOLDER);
    ApiJar.write(Modules.onClassPath(), API);
    write(FLAGS, Flags.all());
    write(NAMES, new Tour(Files.createTempDirectory(Path.of("target"), "tour")).everyday());
    write(STUDIES, new Tour(Files.createTempDirectory(Path.of("target"), "tour")).studies());
    // The broker leaves threads behind.
    System.exit(0);
  }

  private static void write(Path file, Set<String> lines) throws Exception {
    Files.writeString(file, String.join("\n", lines) + "\n");
  }
}
