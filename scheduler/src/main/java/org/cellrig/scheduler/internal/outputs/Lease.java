package org.cellrig.scheduler.internal.outputs;

import java.io.IOException;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One cell's hold on a channel of a bench, and its entry in the record of outputs. */
public final class Lease implements AutoCloseable {
  private final OutputRecord record;
  private final Consumer<Lease> release;
  private final boolean recorded;
  private OutputEntry entry;
  private boolean written;
  private boolean closed;

  /** A lease whose entry has yet to be written. */
  public Lease(OutputRecord record, OutputEntry entry, Consumer<Lease> release) {
    this.record = record;
    this.entry = entry;
    this.release = release;
    recorded = !entry.instrument().simulated() && !entry.instrument().followed();
  }

  public synchronized OutputEntry entry() {
    return entry;
  }

  /**
   * Puts on record that the output may be on, unless it is so already.
   *
   * @return why it is not on record, if it is not
   */
  public synchronized @Nullable String markOn(@Nullable String identity) {
    if (closed) {
      return "its channel has been given back";
    } else if (!recorded || (written && (identity == null || identity.equals(entry.identity())))) {
      return null;
    }
    entry = entry.with(identity == null ? entry.identity() : identity, entry.signature(), true);
    return write();
  }

  public synchronized void markOff() {
    if (written && !closed) {
      written = false;
      record.strike(entry);
    }
  }

  /** Says which currents the cell may be given from now on. */
  public synchronized void sign(Signature signature) {
    entry = entry.with(entry.identity(), signature, entry.on());
    if (written) {
      write();
    }
  }

  /** Writes its entry again if that was deleted, or is old enough for a cleaner to take it. */
  public synchronized void renew() {
    long ageMs =
        written && !closed
            ? System.currentTimeMillis() - record.fileOf(entry.address()).toFile().lastModified()
            : 0;
    if (ageMs > Duration.ofHours(1).toMillis()) {
      write();
    }
  }

  /** Gives the channel back. An output that may be on stays on record. */
  @Override
  public void close() {
    synchronized (this) {
      closed = true;
    }
    release.accept(this);
  }

  private @Nullable String write() {
    try {
      record.write(entry);
      written = true;
    } catch (IOException e) {
      // An older entry says all that matters.
      return written ? null : BenchFolder.advice(record.folder(), e);
    }
    return null;
  }
}
