package org.cellrig.app.internal.report;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.app.internal.cli.Progress;
import org.cellrig.service.Cellrig;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code cellrig report} command. */
@Command(
    name = "report",
    description = "Fits and validates a study, and writes the results as one HTML file.",
    footer = {
      "  cellrig report --db lab.db --out report.html",
      "  cellrig report --db lab.db --out report.html --figures figures"
    })
public final class ReportCommand implements Callable<Integer> {
  @Option(
      names = "--db",
      required = true,
      paramLabel = "FILE",
      description = "The study's database.")
  private Path database;

  @Option(names = "--out", required = true, paramLabel = "HTML", description = "The file to write.")
  private Path out;

  @Option(
      names = "--estimator",
      paramLabel = "NAME",
      split = ",",
      description = "An estimator to validate, beside coulomb. Without any, all are.")
  private List<String> estimators = new ArrayList<>();

  @Option(
      names = "--figures",
      paramLabel = "DIR",
      description = "Also write each figure into this folder as SVG, with its data as CSV.")
  private @Nullable Path figures;

  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    Cellrig.Written written;
    try (Progress progress = new Progress("Validating")) {
      written =
          Cellrig.at(database)
              .onProgress(progress::show)
              .report(out, figures, estimators.toArray(String[]::new));
    }
    written.leftOut().forEach(part -> output.notes().println("Left out. " + part));
    output.text().println("Wrote " + out + ", with " + written.figures() + " figures.");
    if (!written.figureFiles().isEmpty()) {
      output.text().println("Wrote each as SVG and CSV into " + figures + ".");
    }
    output.json(written);
    return 0;
  }
}
