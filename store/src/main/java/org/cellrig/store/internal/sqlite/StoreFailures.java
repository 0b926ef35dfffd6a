package org.cellrig.store.internal.sqlite;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import org.cellrig.store.StoreException;
import org.cellrig.store.StoreException.Kind;
import org.jspecify.annotations.Nullable;
import org.sqlite.NativeLibraryNotFoundException;
import org.sqlite.SQLiteErrorCode;

/** Puts what went wrong with a database into words that name the file and say what to do. */
public final class StoreFailures {
  private StoreFailures() {}

  public static StoreException wrongFile(Path file, String why) {
    return new StoreException(Kind.WRONG_INPUT, file + ": " + why, null);
  }

  public static StoreException unavailable(Path file, String why, @Nullable Throwable cause) {
    return new StoreException(Kind.UNAVAILABLE, file + ": " + why, cause);
  }

  public static StoreException refusal(Path file, String why) {
    return new StoreException(Kind.REFUSED, file + ": " + why, null);
  }

  static StoreException of(Path file, SQLException cause) {
    if (cause.getCause() instanceof NativeLibraryNotFoundException) {
      return unavailable(file, noLibrary(), cause);
    }
    SQLiteErrorCode code = SQLiteErrorCode.getErrorCode(cause.getErrorCode() & 0xff);
    String why =
        switch (code) {
          case SQLITE_NOTADB -> "not a cellrig study: it is not an SQLite database";
          case SQLITE_CORRUPT ->
              "the database is damaged or cut short. Restore a backup, or rescue a copy with"
                  + " sqlite3's .recover";
          case SQLITE_FULL -> "the disk is full";
          case SQLITE_BUSY, SQLITE_LOCKED ->
              "another program has locked the database. Close it there, or open it read-only";
          case SQLITE_READONLY, SQLITE_PERM -> "the file or its folder is read-only";
          case SQLITE_CANTOPEN -> "cannot be opened. Check the path and its permissions";
          case SQLITE_IOERR -> "the disk failed or is full: " + cause.getMessage();
          default -> String.valueOf(cause.getMessage());
        };
    Kind kind =
        switch (code) {
          case SQLITE_NOTADB, SQLITE_CORRUPT -> Kind.WRONG_INPUT;
          case SQLITE_CONSTRAINT, SQLITE_MISMATCH, SQLITE_TOOBIG -> Kind.REFUSED;
          default -> Kind.UNAVAILABLE;
        };
    return new StoreException(kind, file + ": " + why, cause);
  }

  /** The driver unpacks SQLite itself into the temporary folder, and runs it from there. */
  private static String noLibrary() {
    Path folder =
        Path.of(System.getProperty("org.sqlite.tmpdir", System.getProperty("java.io.tmpdir")));
    String fault =
        !Files.isDirectory(folder)
            ? "does not exist"
            : Files.isWritable(folder)
                ? "is full, or programs may not run from it"
                : "is read-only";
    return "SQLite cannot start, because the temporary folder "
        + folder
        + " "
        + fault
        + ". Put that right, or name another with JAVA_OPTS=-Djava.io.tmpdir=FOLDER";
  }
}
