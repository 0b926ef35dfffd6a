package org.cellrig.app.internal.model;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.cellrig.app.internal.cli.UsageException;
import org.cellrig.estimation.EstimationException;
import org.cellrig.estimation.fit.FittedModel;

/** Reads the file that a {@code --model} flag names. */
public final class ModelFiles {
  /** A model is under a megabyte, so anything this large is another kind of file. */
  private static final long LARGEST_BYTES = 100_000_000;

  private ModelFiles() {}

  public static FittedModel read(Path file) throws IOException {
    if (Files.isDirectory(file) || Files.size(file) > LARGEST_BYTES) {
      throw new UsageException(file + " is not a model file. 'cellrig fit' makes one.");
    }
    try {
      return FittedModel.fromJson(new String(Files.readAllBytes(file), StandardCharsets.UTF_8));
    } catch (EstimationException e) {
      throw new UsageException(file + ": " + e.getMessage());
    }
  }
}
