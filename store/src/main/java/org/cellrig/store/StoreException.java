package org.cellrig.store;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The database could not be opened, read or written. The message names the file and the cause. */
public final class StoreException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** What went wrong, and so what can help. */
  public enum Kind {
    /** The user named a file that is no study, or one that this cellrig cannot read. */
    WRONG_INPUT,
    /** The disk or a lock failed. The same write may succeed later. */
    UNAVAILABLE,
    /** The open study's files have been deleted, renamed or replaced; see {@link Study#rescue}. */
    DISPLACED,
    /**
     * What was to be written contradicts the study, and will be refused however often it is tried.
     */
    REFUSED
  }

  private final Kind kind;
  private final transient @Nullable Entry entry;

  public StoreException(Kind kind, String message, @Nullable Throwable cause) {
    this(kind, message, cause, null);
  }

  private StoreException(
      Kind kind, String message, @Nullable Throwable cause, @Nullable Entry entry) {
    super(message, cause);
    this.kind = kind;
    this.entry = entry;
  }

  /** The refusal of one of a commit's entries. */
  public static StoreException refusing(Entry entry, String message, @Nullable Throwable cause) {
    return new StoreException(Kind.REFUSED, message, cause, entry);
  }

  public Kind kind() {
    return kind;
  }

  /** The entry that made a commit fail, if the same commit can never succeed with it. */
  public Optional<Entry> refusedEntry() {
    return Optional.ofNullable(entry);
  }

  /** Whether the user named the wrong file, as opposed to a disk or lock that failed. */
  public boolean wrongInput() {
    return kind == Kind.WRONG_INPUT;
  }
}
