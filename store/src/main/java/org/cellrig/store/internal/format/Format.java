package org.cellrig.store.internal.format;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.cellrig.store.StoreException;
import org.cellrig.store.internal.sqlite.Database;
import org.cellrig.store.internal.sqlite.DatabaseCopy;
import org.cellrig.store.internal.sqlite.SideFiles;
import org.cellrig.store.internal.sqlite.StoreFailures;

/** Tells a study from any other file without changing it, and brings it to the present format. */
public final class Format {
  public static final int VERSION = Migration.ALL.size();

  /** "CRig" in ASCII. */
  private static final int APPLICATION_ID = 0x43526967;

  private Format() {}

  /** Connects to an existing file, for a caller that will not write to it. */
  public static Database openToRead(Path file) {
    if (!Files.isRegularFile(file)) {
      throw StoreFailures.wrongFile(
          file, Files.exists(file) ? "a folder, not a study's database" : "no such file");
    }
    Path real = SideFiles.realPath(file);
    if (Files.exists(SideFiles.beside(real, "-wal"))
        || Files.exists(SideFiles.beside(real, "-journal"))) {
      return new Database(file, "mode=ro");
    }
    if (!Files.isWritable(real) || !Files.isWritable(Objects.requireNonNull(real.getParent()))) {
      // Nobody is writing, and SQLite could not make the side files that it reads a WAL file by.
      return new Database(file, "mode=ro&immutable=1");
    }
    // Only a connection that may write clears those side files away when it closes.
    return new Database(file, "mode=rw");
  }

  /** Whether the database is a study, as opposed to blank. Anything else is refused. */
  public static boolean holdsStudy(Database db) {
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
      throw StoreFailures.wrongFile(
          db.file(), "not a cellrig study: it is another program's SQLite database" + orNewer);
    }
    if (version > VERSION) {
      throw StoreFailures.wrongFile(
          db.file(),
          "written by a newer cellrig, in format "
              + version
              + "; this one reads up to format "
              + VERSION
              + ". Update cellrig. The file has not been changed");
    }
    db.number("SELECT count(*) FROM recording");
    return true;
  }

  /** Lays out a blank database, or brings an older study to this format after keeping a copy. */
  public static void makeCurrent(Database db) {
    int found = holdsStudy(db) ? version(db) : 0;
    if (found == VERSION) {
      return;
    }
    if (found > 0) {
      keepCopy(db, found);
    }
    db.transaction(
        "BEGIN IMMEDIATE",
        () -> {
          Migration.after(found).forEach(step -> step.apply(db));
          db.execute("PRAGMA application_id = " + APPLICATION_ID);
          db.execute("PRAGMA user_version = " + VERSION);
          return db;
        });
  }

  public static int version(Database db) {
    return (int) db.number("PRAGMA user_version");
  }

  private static void keepCopy(Database db, int format) {
    Path copy = SideFiles.beside(db.file(), ".format-" + format + ".bak");
    for (int n = 2; Files.exists(copy); n++) {
      copy = SideFiles.beside(db.file(), ".format-" + format + "-" + n + ".bak");
    }
    try {
      DatabaseCopy.write(db, copy, written -> {});
    } catch (StoreException e) {
      throw StoreFailures.unavailable(
          db.file(),
          "it is of format "
              + format
              + ", and cellrig keeps a copy before it brings a study up to"
              + " date. The study has not been changed. "
              + e.getMessage(),
          e);
    }
  }
}
