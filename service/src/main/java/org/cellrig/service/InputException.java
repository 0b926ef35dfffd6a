package org.cellrig.service;

/** What was asked cannot be done, and the message says why. Nothing has been changed. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public InputException(String message) {
    super(message);
  }
}
