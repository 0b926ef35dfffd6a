package org.cellrig.store.files.internal.readings;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.cellrig.store.files.Summary;

/** The cause of a refusal, where the file is sound but holds no rows so far. */
public final class NoRowsYet extends Exception {
  static final String MESSAGE = "the file holds no rows of measurements yet";
  private static final long serialVersionUID = 1L;

  private final String format;

  NoRowsYet(String format) {
    super(MESSAGE);
    this.format = format;
  }

  /** What there is to say of such a file. */
  public Summary summary(Path file) {
    double none = Double.NaN;
    return new Summary(
        file.toString(),
        format,
        0,
        none,
        none,
        none,
        none,
        none,
        none,
        none,
        0,
        0,
        null,
        Map.of(),
        List.of(MESSAGE));
  }
}
