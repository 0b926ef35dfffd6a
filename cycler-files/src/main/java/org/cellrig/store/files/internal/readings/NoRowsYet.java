package org.cellrig.store.files.internal.readings;

/** The cause of a refusal, where the file is sound but holds no rows so far. */
public final class NoRowsYet extends Exception {
  static final String MESSAGE = "the file holds no rows of measurements yet";
  private static final long serialVersionUID = 1L;

  private final String format;

  NoRowsYet(String format) {
    super(MESSAGE);
    this.format = format;
  }

  public String format() {
    return format;
  }
}
