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
import org.cellrig.app.internal.cli.UsageException;
import org.cellrig.app.internal.cli.Version;
import org.cellrig.app.internal.model.ValidateCommand;
import org.cellrig.app.report.Attempt;
import org.cellrig.app.report.Report;
import org.cellrig.estimation.Estimators;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.fit.ModelFit;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.estimation.validation.Validation;
import org.cellrig.service.internal.disk.WholeFile;
import org.cellrig.store.StudyReader;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code cellrig report} command. */
@Command(
    name = "report",
    description = "Fits and validates a study, and writes the results as one HTML file.",
    footer = "  cellrig report --db lab.db --out report.html")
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
      description = "An estimator to validate. Without any, all are.")
  private List<String> estimators = new ArrayList<>();

  @Mixin private Output output;

  private record Written(String report, int figures, List<String> leftOut) {}

  @Override
  public Integer call() throws IOException {
    refuseToOverwriteData();
    Validation.Settings settings =
        Validation.Settings.of(estimators.isEmpty() ? Estimators.names() : estimators);
    Report report;
    try (StudyReader reader = StudyReader.open(database)) {
      List<Findings> findings = reader.findings();
      Attempt<FittedModel> model = Attempt.of(() -> ModelFit.fit(findings));
      Attempt<Validation> validation =
          model.result() == null
              ? new Attempt<>(null, "the estimators need a cell model, and there is none")
              : Attempt.of(() -> ValidateCommand.validate(database, settings));
      String name = String.valueOf(database.getFileName());
      report =
          Report.of(reader, new Report.Inputs(name, Version.NUMBER, findings, model, validation));
    }
    WholeFile.write(out, report.html());
    report.leftOut().forEach(part -> output.notes().println("Left out. " + part));
    output.text().println("Wrote " + out + ", with " + report.figures() + " figures.");
    output.json(new Written(out.toString(), report.figures(), report.leftOut()));
    return 0;
  }

  /** A slip of --out must not cost a study or a cycler's file. */
  private void refuseToOverwriteData() throws IOException {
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
