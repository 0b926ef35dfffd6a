package org.cellrig.store.files;

/** A data file cannot be read or written. The message names the file, the place and the cause. */
public final class DataFileException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public DataFileException(String message) {
    super(message);
  }
}
