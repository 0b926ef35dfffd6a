package org.cellrig.app.release;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** Finds cellrig's own modules on the class path, be they jars or folders of classes. */
final class Modules {
  private Modules() {}

  static List<Path> onClassPath() {
    return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
        .map(Path::of)
        .filter(Modules::isProduct)
        .toList();
  }

  private static boolean isProduct(Path entry) {
    String name = String.valueOf(entry.getFileName());
    boolean ours =
        Files.isDirectory(entry.resolve("org/cellrig"))
            || (name.startsWith("cellrig-") && name.endsWith(".jar"));
    return ours && !name.contains("test");
  }
}
