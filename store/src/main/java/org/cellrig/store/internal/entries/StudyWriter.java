package org.cellrig.store.internal.entries;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import org.cellrig.store.StoreException;
import org.cellrig.store.internal.format.Format;
import org.cellrig.store.internal.sqlite.Database;
import org.cellrig.store.internal.sqlite.DatabaseCopy;
import org.cellrig.store.internal.sqlite.FileWatch;
import org.cellrig.store.internal.sqlite.SideFiles;
import org.cellrig.store.internal.sqlite.StoreFailures;
import org.cellrig.store.internal.sqlite.WriteAheadLog;
import org.cellrig.store.internal.sqlite.WriterLock;
import org.jspecify.annotations.Nullable;

/**
 * The one connection that writes a study, with its lock. Any thread may call it; calls take turns.
 */
public final class StudyWriter implements AutoCloseable {
  private final Database db;
  private final @Nullable WriterLock writerLock;
  private final WriteAheadLog log;
  private final FileWatch watch;
  private final Lock turn = new ReentrantLock(true);
  private final boolean draft;
  private boolean displaced;
  private boolean closed;

  private StudyWriter(
      Database db, @Nullable WriterLock writerLock, boolean durable, boolean draft) {
    this.db = db;
    this.writerLock = writerLock;
    this.draft = draft;
    log = new WriteAheadLog(db, durable);
    if (draft) {
      log.turnOff();
    }
    Format.makeCurrent(db);
    watch = new FileWatch(db);
  }

  /** Opens, creates or migrates the file, and keeps every other writer out until it is closed. */
  public static StudyWriter open(Path file, boolean durable) {
    return open(file, durable, false, true);
  }

  /** Creates a file that nobody reads during a write, and that is thrown away after a crash. */
  public static StudyWriter draft(Path file) {
    return open(file, true, true, true);
  }

  /**
   * Opens a study that a run may be writing, for brief transactions on rows that no run holds in
   * memory. One of an older format needs the lock all the same.
   */
  public static StudyWriter besideARun(Path file) {
    boolean current;
    try (Database look = Format.openToRead(file)) {
      current = Format.holdsStudy(look) && Format.version(look) == Format.VERSION;
    }
    return open(file, true, false, !current);
  }

  private static StudyWriter open(Path file, boolean durable, boolean draft, boolean alone) {
    SideFiles.refuseOrphanedLog(file);
    if (Files.exists(file)) {
      try (Database look = Format.openToRead(file)) {
        Format.holdsStudy(look);
      }
      if (!Files.isWritable(file)) {
        throw StoreFailures.wrongFile(file, "the file is read-only");
      }
    }
    WriterLock lock = alone ? WriterLock.take(file) : null;
    Database db = null;
    try {
      db = new Database(file, "mode=rwc");
      return new StudyWriter(db, lock, durable, draft);
    } catch (RuntimeException e) {
      try (lock) {
        if (db != null) {
          db.close();
        }
      }
      throw e;
    }
  }

  public Path file() {
    return db.file();
  }

  /** Commits what the work wrote, or nothing if it throws. */
  public <T> T transaction(Function<Transaction, T> work) {
    turn.lock();
    try {
      requireInPlace();
      Transaction writes = new Transaction(db);
      T result =
          db.transaction(
              "BEGIN IMMEDIATE",
              () -> {
                T done = work.apply(writes);
                writes.flush();
                return done;
              });
      log.keepShort();
      return result;
    } finally {
      turn.unlock();
    }
  }

  /** Throws if the study's files are no longer those at its path. */
  public void requireInPlace() {
    turn.lock();
    try {
      Optional<String> fault = closed ? Optional.empty() : watch.fault();
      if (fault.isEmpty()) {
        displaced = false;
        if (writerLock != null) {
          writerLock.renew();
        }
        return;
      }
      if (!displaced) {
        displaced = true;
        secureLog();
      }
      throw new StoreException(StoreException.Kind.DISPLACED, db.file() + ": " + fault.get(), null);
    } finally {
      turn.unlock();
    }
  }

  /** Makes the database whole by itself, wherever it is now, since its log has not gone with it. */
  private void secureLog() {
    if (watch.replaced()) {
      log.empty();
    } else if (!watch.overwritten()) {
      // A log that stays behind keeps a new study from being started under the old name.
      log.copyIn();
    }
  }

  /** Writes all that has been committed into a new file, from the files that are still open. */
  public void copyTo(Path target) {
    turn.lock();
    try {
      SideFiles.refuseOrphanedLog(target);
      if (Files.exists(target)) {
        throw StoreFailures.wrongFile(target, "the file exists already");
      }
      DatabaseCopy.write(db, target, written -> {});
    } finally {
      turn.unlock();
    }
  }

  @Override
  public void close() {
    turn.lock();
    try {
      if (!closed) {
        closed = true;
        try (writerLock;
            db) {
          if (draft) {
            log.turnOn();
          }
          if (watch.fault().isPresent()) {
            secureLog();
          } else {
            log.empty();
          }
        }
      }
    } finally {
      turn.unlock();
    }
  }
}
