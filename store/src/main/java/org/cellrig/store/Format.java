package org.cellrig.store;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/** Tells a study from any other file without changing it, and lays out a new one. */
final class Format {
  private static final int VERSION = 1;

  /** "CRig" in ASCII. */
  private static final int APPLICATION_ID = 0x43526967;

  private Format() {}

  /** Connects to an existing file in a way that cannot change what it holds. */
  static Database openToRead(Path file) {
    if (!Files.isRegularFile(file)) {
      throw StoreException.wrongFile(
          file, Files.exists(file) ? "a folder, not a study's database" : "no such file");
    }
    Path real = realPath(file);
    if (Files.exists(beside(real, "-wal")) || Files.exists(beside(real, "-journal"))) {
      return new Database(file, "mode=ro");
    }
    if (!Files.isWritable(real) || !Files.isWritable(Objects.requireNonNull(real.getParent()))) {
      // Nobody is writing, and SQLite could not make the side files that it reads a WAL file by.
      return new Database(file, "mode=ro&immutable=1");
    }
    // Only a connection that may write clears those side files away when it closes.
    Database db = new Database(file, "mode=rw");
    db.execute("PRAGMA query_only = ON");
    return db;
  }

  /** Whether the database is a study, as opposed to blank. Anything else is refused. */
  static boolean holdsStudy(Database db) {
    return db.transaction("BEGIN", () -> identify(db));
  }

  private static boolean identify(Database db) {
    long tables = db.number("SELECT count(*) FROM sqlite_master");
    long application = db.number("PRAGMA application_id");
    long version = db.number("PRAGMA user_version");
    if (tables == 0 && application == 0 && version == 0) {
      return false;
    }
    if (application != APPLICATION_ID || version < 1) {
      String orNewer = version > VERSION ? ", or one of a newer format (" + version + ")" : "";
      throw StoreException.wrongFile(
          db.file(), "not a cellrig study: it is another program's SQLite database" + orNewer);
    }
    if (version > VERSION) {
      throw StoreException.wrongFile(
          db.file(),
          "written by a newer cellrig, in format "
              + version
              + "; this one reads format "
              + VERSION
              + ". Update cellrig. The file has not been changed");
    }
    db.number("SELECT count(*) FROM recording");
    return true;
  }

  static void create(Database db) {
    db.transaction(
        "BEGIN IMMEDIATE",
        () -> {
          db.execute(script("tables.sql"));
          db.execute(script("views.sql"));
          db.execute("PRAGMA application_id = " + APPLICATION_ID);
          db.execute("PRAGMA user_version = " + VERSION);
          return db;
        });
  }

  /** The file with links resolved, which is where SQLite keeps its side files. */
  static Path realPath(Path file) {
    try {
      Path absolute = file.toAbsolutePath();
      return Files.exists(absolute)
          ? absolute.toRealPath()
          : Objects.requireNonNull(absolute.getParent())
              .toRealPath()
              .resolve(absolute.getFileName());
    } catch (IOException e) {
      throw new StoreException(file + ": its folder is missing or cannot be read", true, e);
    }
  }

  static Path beside(Path file, String suffix) {
    return file.resolveSibling(file.getFileName() + suffix);
  }

  private static String script(String name) {
    try (InputStream in = Objects.requireNonNull(Format.class.getResourceAsStream(name))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
