package org.cellrig.store.files;

/** A data file cannot be read. The message names the file, the place and the cause. */
public final class DataFileException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  DataFileException(String message) {
    super(message);
  }
}
