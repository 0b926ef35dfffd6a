package org.cellrig.store.files.internal.readings;

/** The apostrophe that keeps a spreadsheet from running a text as a formula. */
public final class FormulaGuard {
  private static final String RISKY = "=+-@'\t\r\n ";

  private FormulaGuard() {}

  /** The text as it is to stand in a file. */
  public static String protect(String text) {
    return !text.isEmpty() && RISKY.indexOf(text.charAt(0)) >= 0 ? "'" + text : text;
  }

  public static String restore(String text) {
    boolean guarded = text.length() > 1 && text.charAt(0) == '\'';
    return guarded && RISKY.indexOf(text.charAt(1)) >= 0 ? text.substring(1) : text;
  }
}
