package org.cellrig.service.internal.disk;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.cellrig.store.files.internal.disk.HeldFiles;

/** Writes a text file whole or not at all. */
public final class WholeFile {
  private WholeFile() {}

  /** Replaces the file in one step, so that a reader never finds half of it. */
  public static void write(Path file, String text) throws IOException {
    write(file, text.getBytes(StandardCharsets.UTF_8));
  }

  /** The same, for a file in another encoding. */
  public static void write(Path file, byte[] bytes) throws IOException {
    Path target = file.toAbsolutePath();
    Path folder = target.getParent();
    if (folder != null && !Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    if (Files.exists(target) && !Files.isRegularFile(target)) {
      Files.write(target, bytes);
      return;
    }
    Path partial = target.resolveSibling(target.getFileName() + ".partial");
    try {
      Files.write(partial, bytes);
      HeldFiles.PATIENT.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(partial);
    }
  }
}
