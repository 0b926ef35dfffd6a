package org.cellrig.protocols;

/** A mistake in a file that a person wrote. The message names the place and the cause. */
public final class FileFormatException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public FileFormatException(Place place, String problem) {
    super(place + ": " + problem);
  }

  private FileFormatException(String message) {
    super(message);
  }

  /** The same mistake, with a line that says from where its protocol was used. */
  public FileFormatException usedAt(Place place, String remark) {
    return new FileFormatException(
        getMessage() + System.lineSeparator() + "  in the protocol used at " + place + remark);
  }
}
