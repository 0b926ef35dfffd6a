package org.cellrig.service.internal.programs;

/** A program crashed, hung or answered nonsense. The message is the cause, in one line. */
final class ProgramFailure extends Exception {
  private static final long serialVersionUID = 1L;

  private final String lastLines;
  private final boolean hung;

  ProgramFailure(String cause, String lastLines, boolean hung) {
    super(cause);
    this.lastLines = lastLines;
    this.hung = hung;
  }

  /** The end of what it wrote to its standard error. */
  String lastLines() {
    return lastLines;
  }

  boolean hung() {
    return hung;
  }
}
