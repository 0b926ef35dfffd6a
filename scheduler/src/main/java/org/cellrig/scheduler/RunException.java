package org.cellrig.scheduler;

/** A campaign cannot be started or steered. The message says why, and what to do. */
public final class RunException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final boolean wrongInput;

  public RunException(String message, boolean wrongInput) {
    super(message);
    this.wrongInput = wrongInput;
  }

  /** Whether the files or the command were wrong, as opposed to the bench. */
  public boolean wrongInput() {
    return wrongInput;
  }
}
