package org.cellrig.protocols;

/** A mistake in a file that a person wrote. The message names the place and the cause. */
public final class FileFormatException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public FileFormatException(Place place, String problem) {
    super(place + ": " + problem);
  }
}
