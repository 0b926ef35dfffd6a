package org.cellrig.store.files.internal.formats;

import java.io.IOException;
import org.cellrig.store.files.internal.decoding.InputFile;

/**
 * A cycler's own kind of file. Implementations are found through {@link java.util.ServiceLoader}.
 * They keep no state, and refuse by name what they do not know.
 */
public interface NativeFormat {
  /** What {@code inspect} calls it, such as {@code neware-nda}. */
  String name();

  /** Whether the file is of this kind, going by its content. */
  boolean recognises(InputFile file) throws IOException;

  /**
   * Adds the file's rows, in seconds, volts, amperes and ampere-hours. Positive current charges.
   */
  void read(InputFile file, Records records) throws IOException;
}
