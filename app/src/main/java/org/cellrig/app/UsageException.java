package org.cellrig.app;

/** The command line asks for something that cannot be. It exits with code 2. */
final class UsageException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  UsageException(String message) {
    super(message);
  }
}
