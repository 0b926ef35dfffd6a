package org.cellrig.store.files;

/**
 * Keeps text from being run as a formula when a CSV file is opened in a spreadsheet, by an
 * apostrophe in front, which reading takes off again.
 */
public final class CsvText {
  private static final String RISKY = "=+-@'\t\r\n ";

  private CsvText() {}

  /** The text as it is to stand in a file. */
  public static String protect(String text) {
    return !text.isEmpty() && RISKY.indexOf(text.charAt(0)) >= 0 ? "'" + text : text;
  }

  static String restore(String text) {
    boolean guarded = text.length() > 1 && text.charAt(0) == '\'';
    return guarded && RISKY.indexOf(text.charAt(1)) >= 0 ? text.substring(1) : text;
  }
}
