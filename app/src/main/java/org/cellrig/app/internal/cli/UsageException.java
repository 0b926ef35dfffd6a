package org.cellrig.app.internal.cli;

/** The command line asks for something that cannot be. It exits with code 2. */
public final class UsageException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public UsageException(String message) {
    super(message);
  }
}
