package org.cellrig.store.files;

import org.cellrig.store.files.internal.readings.FormulaGuard;

/**
 * Keeps text from being run as a formula when a CSV file is opened in a spreadsheet, by an
 * apostrophe in front, which reading takes off again.
 */
public final class CsvText {
  private CsvText() {}

  /** The text as it is to stand in a file. */
  public static String protect(String text) {
    return FormulaGuard.protect(text);
  }
}
