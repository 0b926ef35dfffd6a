package org.cellrig.store;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.store.internal.checkups.CheckupAnalysis;
import org.cellrig.store.internal.entries.StoredRows;
import org.cellrig.store.internal.entries.StudyWriter;
import org.cellrig.store.internal.format.ReadConnection;

/** The one writer of a study's database. Any thread may call it; calls take turns. */
public final class Study implements AutoCloseable {
  /** What a commit waits for. Both ways keep every commit through the death of the process. */
  public enum Sync {
    /** Waits for the disk, so that a power cut loses no commit. */
    DURABLE,
    /** A power cut may lose the last commits, though it cannot damage the file. */
    RELAXED
  }

  private final StudyWriter writer;
  private final StudyReader reader;
  private final Map<String, Object> measuring = new ConcurrentHashMap<>();

  private Study(StudyWriter writer) {
    this.writer = writer;
    reader = reader();
  }

  /**
   * Opens or creates the file, and keeps every other writer out until it is closed. A study of an
   * older format is copied, and then brought up to date.
   */
  public static Study open(Path file) {
    return open(file, Sync.DURABLE);
  }

  public static Study open(Path file, Sync sync) {
    StudyWriter writer = StudyWriter.open(file, sync == Sync.DURABLE);
    try {
      return new Study(writer);
    } catch (RuntimeException e) {
      writer.close();
      throw e;
    }
  }

  /** The database, as it was named when it was opened. */
  public Path file() {
    return writer.file();
  }

  /** Opens a reader of this study, which the caller closes. It never holds up a commit. */
  public StudyReader reader() {
    return StudyReader.open(writer.file());
  }

  /**
   * Stores all of the entries or none. After a failure the same list can be tried again, unless the
   * failure has a {@link StoreException#refusedEntry}.
   */
  public void commit(List<Entry> entries) {
    writer.transaction(
        writes -> {
          entries.forEach(writes::write);
          return entries;
        });
  }

  /**
   * Throws, as a commit would, if the database or its log has been deleted, renamed or replaced. It
   * costs a few looks at the folder, and passes again once the files are back.
   */
  public void requireInPlace() {
    writer.requireInPlace();
  }

  /** Writes all that has been committed into a new file, even if the database has been deleted. */
  public void rescue(Path newFile) {
    writer.copyTo(newFile);
  }

  /** The highest recording id in use, or 0. */
  public long lastRecordingId() {
    return reader.read(source -> source.number(StoredRows.LAST_RECORDING_ID));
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
    CheckupAnalysis.cellsToMeasure(reader.connection()).forEach(this::measure);
  }

  private List<Assessment> measure(String cell) {
    // Of two threads that measure one cell, the one that read less must not write last.
    synchronized (measuring.computeIfAbsent(cell, name -> new Object())) {
      try (ReadConnection own = ReadConnection.open(writer.file())) {
        return CheckupAnalysis.measure(writer, own, cell);
      }
    }
  }

  /** A checkup's capacity and SOH, both absent if it held no full charge or discharge. */
  public record Measured(OptionalDouble capacityAh, OptionalDouble soh) {}

  @Override
  public void close() {
    try (writer) {
      reader.close();
    }
  }
}
