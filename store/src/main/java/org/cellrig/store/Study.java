package org.cellrig.store;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** The one writer of a study's database. Any thread may call it; calls take turns. */
public final class Study implements AutoCloseable {
  private Study() {}

  /** Opens or creates the file, and keeps every other writer out until it is closed. */
  public static Study open(Path file) {
    return new Study();
  }

  /** Stores all of the entries or none. After a failure the same list can be tried again. */
  public void commit(List<Entry> entries) {}

  /** The highest recording id in use, or 0. */
  public long lastRecordingId() {
    throw new UnsupportedOperationException();
  }

  public Optional<Entry.RunStarted> lastRun() {
    throw new UnsupportedOperationException();
  }

  /** Every {@link Entry.StateSaved} by its key. */
  public Map<String, String> savedStates() {
    throw new UnsupportedOperationException();
  }

  /**
   * Analyses an ended checkup's unspoiled recordings, and fills in the cell's rows of the {@code
   * checkups} view. Calling it again does no harm. Commits go on while it reads and computes.
   */
  public Measured measureCheckup(String cell, int checkup) {
    throw new UnsupportedOperationException();
  }

  /** A checkup's capacity and SOH, both absent if it held no full charge or discharge. */
  public record Measured(OptionalDouble capacityAh, OptionalDouble soh) {}

  @Override
  public void close() {}
}
