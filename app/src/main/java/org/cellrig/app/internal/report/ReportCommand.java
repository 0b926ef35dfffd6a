package org.cellrig.app.internal.report;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.app.internal.cli.Progress;
import org.cellrig.app.internal.cli.UsageException;
import org.cellrig.app.internal.cli.Version;
import org.cellrig.service.internal.disk.WholeFile;
import org.cellrig.service.internal.report.StudyReport;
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

  private record Written(
      String report, int figures, List<String> leftOut, List<String> figureFiles) {}

  @Override
  public Integer call() throws IOException {
    refuseToOverwriteData();
    StudyReport report;
    try (Progress progress = new Progress("Validating")) {
      report = StudyReport.analyse(database, estimators, Version.NUMBER, progress::show);
    }
    WholeFile.write(out, report.html());
    List<Path> files = figures == null ? List.of() : report.writeFigures(figures);
    report.leftOut().forEach(part -> output.notes().println("Left out. " + part));
    output.text().println("Wrote " + out + ", with " + report.figures().size() + " figures.");
    if (!files.isEmpty()) {
      output.text().println("Wrote each as SVG and CSV into " + figures + ".");
    }
    output.json(
        new Written(
            out.toString(),
            report.figures().size(),
            report.leftOut(),
            files.stream().map(Path::toString).toList()));
    return 0;
  }

  /** A slip of --out must not cost a study or a cycler's file. */
  private void refuseToOverwriteData() throws IOException {
    if (figures != null && Files.exists(figures) && !Files.isDirectory(figures)) {
      throw new UsageException(figures + " is a file. Give --figures a folder");
    }
    if (Files.isDirectory(out)) {
      throw new UsageException(out + " is a folder. Name a file, such as report.html");
    }
    if (Files.isRegularFile(out)) {
      try (InputStream in = Files.newInputStream(out)) {
        String start = new String(in.readNBytes(200), ISO_8859_1);
        if (!start.isEmpty() && !start.contains("name=\"generator\" content=\"cellrig\"")) {
          throw new UsageException(out + " exists and is not a report. Choose another --out");
        }
      }
    }
  }
}
