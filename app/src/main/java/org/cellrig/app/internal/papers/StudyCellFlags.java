package org.cellrig.app.internal.papers;

import java.io.IOException;
import java.nio.file.Path;
import org.cellrig.app.internal.cli.UsageException;
import org.cellrig.app.internal.model.ModelFiles;
import org.cellrig.app.study.PaperFiles;
import org.cellrig.app.study.SimulatedLab;
import org.cellrig.estimation.model.CellModel;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which cell a study simulates. */
final class StudyCellFlags {
  @Option(
      names = "--ocv",
      paramLabel = "FILE",
      description = "An OCV surface: a CSV of soh,a0,a1,... Default: the simulated cell's.")
  private @Nullable Path ocv;

  @Option(names = "--model", paramLabel = "MODEL", description = "Or that of a model from 'fit'.")
  private @Nullable Path model;

  CellModel load() throws IOException {
    if (ocv != null && model != null) {
      throw new UsageException("give --ocv or --model, not both");
    }
    if (model != null) {
      return ModelFiles.read(model);
    }
    return ocv == null ? SimulatedLab.model() : PaperFiles.ocvSurface(ocv);
  }

  String describe() {
    Path file = ocv == null ? model : ocv;
    return "OCV of " + (file == null ? "the simulated cell" : file);
  }
}
