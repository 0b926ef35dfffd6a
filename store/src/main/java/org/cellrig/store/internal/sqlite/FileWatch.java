package org.cellrig.store.internal.sqlite;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.cellrig.store.StoreException;

/**
 * Notices when an open database is no longer the one at its path. Outside Windows an open file can
 * be deleted or renamed, and SQLite then goes on committing where nobody will look.
 *
 * <p>It never opens the files: on POSIX, closing one would drop SQLite's locks on it.
 */
public final class FileWatch {
  private final Database db;
  private final Path file;
  private final Map<Path, Optional<Object>> opened = new LinkedHashMap<>();
  private long bytes;
  private boolean overwritten;

  /** To be made after the connection's first transaction, which creates the side files. */
  public FileWatch(Database db) {
    this.db = db;
    file = SideFiles.realPath(db.file());
    for (String suffix : List.of("", "-wal", "-shm")) {
      Path path = SideFiles.beside(file, suffix);
      opened.put(path, identity(path));
    }
  }

  /** What tells a file from another of its name, or empty if there is none. */
  static Optional<Object> identity(Path path) {
    try {
      Object key = Files.readAttributes(path, BasicFileAttributes.class).fileKey();
      // Windows has no key, and lets nobody replace an open file.
      return Optional.of(key == null ? path : key);
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  /** What has happened to the files, if anything. */
  public Optional<String> fault() {
    for (Map.Entry<Path, Optional<Object>> side : opened.entrySet()) {
      Optional<Object> now = identity(side.getKey());
      if (side.getValue().isPresent() && !now.equals(side.getValue())) {
        String what =
            side.getKey().equals(file)
                ? "the database"
                : "its side file " + side.getKey().getFileName();
        if (now.isPresent()) {
          return Optional.of(what + " has been replaced by another file");
        }
        return Optional.of(
            Files.isDirectory(Objects.requireNonNull(file.getParent()))
                ? what + " has been deleted, renamed or moved"
                : "its folder has been deleted, renamed or moved, or its drive has gone");
      }
    }
    long now = file.toFile().length();
    // A copy over the file keeps its identity. Only a VACUUM shortens a database, and to its pages.
    overwritten |= now > 0 && now < bytes && now != pageBytes();
    bytes = now > 0 ? now : bytes;
    return overwritten
        ? Optional.of("the database has been overwritten")
        : now == 0 && bytes > 0 ? Optional.of("the database has been emptied") : Optional.empty();
  }

  private long pageBytes() {
    try {
      return db.number("PRAGMA page_count") * db.number("PRAGMA page_size");
    } catch (StoreException unreadable) {
      return 0;
    }
  }

  /** Whether the file that is open now holds something else, which our log must not be put into. */
  public boolean overwritten() {
    return overwritten;
  }

  /** Whether another database has the path, and would take our log for its own. */
  public boolean replaced() {
    Optional<Object> now = identity(file);
    return now.isPresent() && !now.equals(opened.get(file));
  }
}
