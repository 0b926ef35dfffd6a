package org.cellrig.store;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import org.cellrig.estimation.signal.Assessment;

/** The one writer of a study's database. Any thread may call it; calls take turns. */
public final class Study implements AutoCloseable {
  /** What a commit waits for. Both ways keep every commit through the death of the process. */
  public enum Sync {
    /** Waits for the disk, so that a power cut loses no commit. */
    DURABLE,
    /** A power cut may lose the last commits, though it cannot damage the file. */
    RELAXED
  }

  private final Database db;
  private final WriterLock writerLock;
  private final WriteAheadLog log;
  private final StudyReader reader;
  private final Lock turn = new ReentrantLock(true);
  private final Map<String, Object> measuring = new ConcurrentHashMap<>();
  private final boolean draft;
  private boolean closed;

  private Study(Database db, WriterLock writerLock, Sync sync, boolean draft) {
    this.db = db;
    this.writerLock = writerLock;
    this.draft = draft;
    log = new WriteAheadLog(db, sync);
    if (draft) {
      log.turnOff();
    }
    if (!Format.holdsStudy(db)) {
      Format.create(db);
    }
    reader = reader();
  }

  /** Opens or creates the file, and keeps every other writer out until it is closed. */
  public static Study open(Path file) {
    return open(file, Sync.DURABLE);
  }

  public static Study open(Path file, Sync sync) {
    return open(file, sync, false);
  }

  /** Creates a file that nobody reads during a write, and that is thrown away after a crash. */
  static Study draft(Path file) {
    return open(file, Sync.DURABLE, true);
  }

  private static Study open(Path file, Sync sync, boolean draft) {
    if (Files.exists(file)) {
      try (Database look = Format.openToRead(file)) {
        Format.holdsStudy(look);
      }
      if (!Files.isWritable(file)) {
        throw StoreException.wrongFile(file, "the file is read-only");
      }
    }
    WriterLock lock = WriterLock.take(file);
    Database db = null;
    try {
      db = new Database(file, "mode=rwc");
      return new Study(db, lock, sync, draft);
    } catch (RuntimeException e) {
      try (lock) {
        if (db != null) {
          db.close();
        }
      }
      throw e;
    }
  }

  /** Opens a reader of this study, which the caller closes. It never holds up a commit. */
  public StudyReader reader() {
    return StudyReader.open(db.file());
  }

  /** Stores all of the entries or none. After a failure the same list can be tried again. */
  public void commit(List<Entry> entries) {
    transaction(
        writes -> {
          entries.forEach(writes::write);
          return entries;
        });
  }

  /** Commits what the work wrote, or nothing if it throws. */
  <T> T transaction(Function<Transaction, T> work) {
    turn.lock();
    try {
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

  /** The highest recording id in use, or 0. */
  public long lastRecordingId() {
    return reader.read(source -> source.number("SELECT max(id) FROM recording"));
  }

  public Optional<Entry.RunStarted> lastRun() {
    return reader.lastRun();
  }

  /** Every {@link Entry.StateSaved} by its key. */
  public Map<String, String> savedStates() {
    return reader.savedStates("");
  }

  /**
   * Analyses an ended checkup's unspoiled recordings, and fills in the cell's rows of the {@code
   * checkups} view. Calling it again does no harm. Commits go on while it reads and computes.
   */
  public Measured measureCheckup(String cell, int checkup) {
    return measure(cell).stream()
        .filter(it -> it.findings().number() == checkup && it.measured())
        .map(it -> new Measured(OptionalDouble.of(it.capacityAh()), OptionalDouble.of(it.soh())))
        .findFirst()
        .orElse(new Measured(OptionalDouble.empty(), OptionalDouble.empty()));
  }

  /** Does {@link #measureCheckup} for every checkup that is new, has changed or is stale. */
  public void measureCheckups() {
    reader.checkups().stream()
        .filter(it -> !CheckupAnalysis.isCached(reader, it.cell(), it.number()))
        .map(StoredCheckup::cell)
        .distinct()
        .forEach(this::measure);
  }

  private List<Assessment> measure(String cell) {
    // Of two threads that measure one cell, the one that read less must not write last.
    synchronized (measuring.computeIfAbsent(cell, name -> new Object())) {
      try (StudyReader own = reader()) {
        return CheckupAnalysis.measure(this, own, cell);
      }
    }
  }

  /** A checkup's capacity and SOH, both absent if it held no full charge or discharge. */
  public record Measured(OptionalDouble capacityAh, OptionalDouble soh) {}

  @Override
  public void close() {
    turn.lock();
    try {
      if (!closed) {
        closed = true;
        try (writerLock;
            db) {
          reader.close();
          if (draft) {
            log.turnOn();
          }
          log.empty();
        }
      }
    } finally {
      turn.unlock();
    }
  }
}
