package org.cellrig.store.internal.sqlite;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.function.Consumer;
import org.cellrig.store.StoreException;
import org.cellrig.store.files.internal.disk.HeldFiles;
import org.slf4j.LoggerFactory;

/** Copies a database, which may be in use, into a file that takes its name only when complete. */
public final class DatabaseCopy {
  private DatabaseCopy() {}

  /**
   * Copies one state of the source, its log included.
   *
   * @param check looks at the copy before it takes its name, and throws if that is not to be
   */
  public static void write(Database source, Path target, Consumer<Path> check) {
    Path partial = SideFiles.beside(target, ".partial");
    try {
      delete(partial);
      source.update("VACUUM INTO ?", partial.toAbsolutePath().toString());
      try (FileChannel written = FileChannel.open(partial, StandardOpenOption.WRITE)) {
        written.force(true);
      }
      check.accept(partial);
      HeldFiles.PATIENT.move(partial, target);
    } catch (IOException | StoreException e) {
      String why = String.valueOf(e.getMessage()).replace(source.file() + ": ", "");
      throw StoreFailures.unavailable(target, "the copy could not be made: " + why, e);
    } finally {
      delete(partial);
    }
  }

  /** Deletes a database that nobody needs, with its side files, as far as it can. */
  public static void delete(Path file) {
    for (String suffix : List.of("", "-wal", "-shm", "-journal", ".lock")) {
      try {
        Files.deleteIfExists(SideFiles.beside(file, suffix));
      } catch (IOException e) {
        LoggerFactory.getLogger(DatabaseCopy.class).debug("{} stays until the next try", file, e);
      }
    }
  }
}
