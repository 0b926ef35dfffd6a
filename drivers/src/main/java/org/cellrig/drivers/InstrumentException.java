package org.cellrig.drivers;

import org.jspecify.annotations.Nullable;

/** An exchange with an instrument failed. The message says what to check. */
public final class InstrumentException extends Exception {
  private static final long serialVersionUID = 1L;

  /** What went wrong, which decides what the caller does next. */
  public enum Kind {
    /** No link or no reply. A command may or may not have been carried out. Connect again. */
    LINK_LOST,
    /** A reply came but cannot be used. A command may or may not have been carried out. */
    GARBLED,
    /** The instrument understood and said no. */
    REFUSED
  }

  private final Kind kind;

  public InstrumentException(Kind kind, String message) {
    this(kind, message, null);
  }

  public InstrumentException(Kind kind, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.kind = kind;
  }

  public Kind kind() {
    return kind;
  }
}
