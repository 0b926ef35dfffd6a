package org.cellrig.store.internal.format;

import java.nio.file.Path;
import java.util.function.Function;
import org.cellrig.store.internal.sqlite.Database;
import org.cellrig.store.internal.sqlite.StoreFailures;

/**
 * A connection that never changes a study, and shows one of any format as one of the present
 * format. Any thread may call it; calls take turns.
 */
public final class ReadConnection implements AutoCloseable {
  private final Database db;

  /** The format of the file when it was last looked at. */
  private int format;

  private boolean reading;

  private ReadConnection(Database db) {
    this.db = db;
  }

  public static ReadConnection open(Path file) {
    Database db = Format.openToRead(file);
    try {
      if (!Format.holdsStudy(db)) {
        throw StoreFailures.wrongFile(file, "empty: nothing has been run or imported into it");
      }
      db.execute("PRAGMA temp_store = MEMORY");
      ReadConnection connection = new ReadConnection(db);
      connection.followFormat();
      return connection;
    } catch (RuntimeException e) {
      db.close();
      throw e;
    }
  }

  /** Runs queries on one state of the study. */
  public synchronized <T> T read(Function<Database, T> query) {
    if (reading) {
      return query.apply(db);
    }
    if (format < Format.VERSION) {
      followFormat();
    }
    reading = true;
    try {
      return db.transaction("BEGIN", () -> query.apply(db));
    } finally {
      reading = false;
    }
  }

  /**
   * A writer may bring the file up to date at any time, and the overlay would then hide its rows.
   */
  private void followFormat() {
    int found = Format.version(db);
    if (found == format) {
      return;
    }
    Format.holdsStudy(db);
    db.execute("PRAGMA query_only = OFF");
    try {
      db.transaction(
          "BEGIN",
          () -> {
            db.list(
                    "SELECT type, name FROM sqlite_temp_master WHERE type IN ('table', 'view')",
                    row -> "DROP " + row.text() + " temp." + row.text())
                .forEach(db::execute);
            Migration.after(found).forEach(step -> step.overlay(db));
            return db;
          });
      format = found;
    } finally {
      db.execute("PRAGMA query_only = ON");
    }
  }

  @Override
  public synchronized void close() {
    db.close();
  }
}
