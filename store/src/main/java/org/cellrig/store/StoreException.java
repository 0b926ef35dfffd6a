package org.cellrig.store;

import org.jspecify.annotations.Nullable;

/** The database could not be opened, read or written. The message names the file and the cause. */
public final class StoreException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final boolean wrongInput;

  StoreException(String message, boolean wrongInput, @Nullable Throwable cause) {
    super(message, cause);
    this.wrongInput = wrongInput;
  }

  /** Whether the user named the wrong file, as opposed to a disk or lock that failed. */
  public boolean wrongInput() {
    return wrongInput;
  }
}
