package org.cellrig.store;

import java.nio.file.Path;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteErrorCode;

/** The database could not be opened, read or written. The message names the file and the cause. */
public final class StoreException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final boolean wrongInput;

  StoreException(String message, boolean wrongInput, @Nullable Throwable cause) {
    super(message, cause);
    this.wrongInput = wrongInput;
  }

  static StoreException wrongFile(Path file, String why) {
    return new StoreException(file + ": " + why, true, null);
  }

  static StoreException of(Path file, SQLException cause) {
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
    boolean wrongInput =
        code == SQLiteErrorCode.SQLITE_NOTADB || code == SQLiteErrorCode.SQLITE_CORRUPT;
    return new StoreException(file + ": " + why, wrongInput, cause);
  }

  /** Whether the user named the wrong file, as opposed to a disk or lock that failed. */
  public boolean wrongInput() {
    return wrongInput;
  }
}
