package org.cellrig.store.internal.sqlite;

import java.io.File;
import org.cellrig.store.StoreException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The writer's journal settings, and the care that keeps its log from growing. */
public final class WriteAheadLog {
  public static final long LIMIT_BYTES = 32 << 20;

  private static final Logger LOG = LoggerFactory.getLogger(WriteAheadLog.class);
  private static final int WAIT_FOR_READERS_MS = 200;

  private final Database db;
  private final File file;
  private long nextTryBytes = LIMIT_BYTES;

  public WriteAheadLog(Database db, boolean durable) {
    this.db = db;
    file = SideFiles.beside(SideFiles.realPath(db.file()), "-wal").toFile();
    turnOn();
    db.execute("PRAGMA synchronous = " + (durable ? "FULL" : "NORMAL"));
    // On macOS a plain fsync stops at the drive's cache.
    db.execute("PRAGMA fullfsync = " + durable);
    db.execute("PRAGMA cache_size = -32000");
    db.number("PRAGMA wal_autocheckpoint = 4000");
    db.number("PRAGMA journal_size_limit = " + LIMIT_BYTES);
  }

  public void turnOn() {
    if (!db.first("PRAGMA journal_mode = WAL", Row::text).orElse("").equals("wal")) {
      throw StoreFailures.wrongFile(db.file(), "this drive cannot hold a study; use a local disk");
    }
  }

  /** Has each page written once, not twice. A crash may then damage the file. */
  public void turnOff() {
    db.first("PRAGMA journal_mode = MEMORY", Row::text);
  }

  /**
   * SQLite restarts the log only at a moment without readers, which readers that overlap never give
   * it. This waits briefly for them. One that stays costs that wait once per 8 MB.
   */
  public void keepShort() {
    if (file.length() <= LIMIT_BYTES) {
      nextTryBytes = LIMIT_BYTES;
    } else if (file.length() > nextTryBytes) {
      empty();
      nextTryBytes = file.length() + LIMIT_BYTES / 4;
    }
  }

  /** Moves the log into the database if it can. What is committed is safe either way. */
  public void empty() {
    checkpoint("TRUNCATE");
  }

  /** Copies the log into the database, and leaves it as it is. */
  public void copyIn() {
    checkpoint("FULL");
  }

  private void checkpoint(String mode) {
    try {
      db.number("PRAGMA busy_timeout = " + WAIT_FOR_READERS_MS);
      try {
        db.number("PRAGMA wal_checkpoint(" + mode + ")");
      } finally {
        db.number("PRAGMA busy_timeout = " + Database.BUSY_TIMEOUT_MS);
      }
    } catch (StoreException e) {
      LOG.debug("the log was not emptied", e);
    }
  }
}
