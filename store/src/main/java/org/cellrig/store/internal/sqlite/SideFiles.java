package org.cellrig.store.internal.sqlite;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.cellrig.store.StoreException;

/** The files that belong to a database, and lie beside it under its name. */
public final class SideFiles {
  private SideFiles() {}

  /** The file with links resolved, which is where SQLite keeps its side files. */
  public static Path realPath(Path file) {
    try {
      Path absolute = file.toAbsolutePath();
      return Files.exists(absolute)
          ? absolute.toRealPath()
          : Objects.requireNonNull(absolute.getParent())
              .toRealPath()
              .resolve(absolute.getFileName());
    } catch (IOException e) {
      throw new StoreException(
          StoreException.Kind.WRONG_INPUT, file + ": its folder is missing or cannot be read", e);
    }
  }

  public static Path beside(Path file, String suffix) {
    return file.resolveSibling(file.getFileName() + suffix);
  }

  /**
   * Refuses a log whose database has gone, because SQLite would delete it on making a new one. An
   * empty log, as some readers leave, counts only if a writer's lock shows that one was killed.
   */
  public static void refuseOrphanedLog(Path file) {
    Path real = realPath(file);
    Path log = beside(real, "-wal");
    if (real.toFile().length() == 0
        && (log.toFile().length() > 0
            || (!Files.exists(real) && Files.exists(log) && Files.exists(beside(real, ".lock"))))) {
      throw StoreFailures.wrongFile(
          file,
          "the database is gone, but its log "
              + log.getFileName()
              + " is still there, and may hold the newest samples. If the database was renamed or"
              + " moved, put it back. To start a new study under this name, delete the log first");
    }
  }
}
