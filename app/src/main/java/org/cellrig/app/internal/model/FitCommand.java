package org.cellrig.app.internal.model;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.app.internal.cli.UsageException;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.service.internal.disk.WholeFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code cellrig fit} command. */
@Command(
    name = "fit",
    description = "Fits the cell model (OCV, R0 and two RC pairs) to a study's checkups.",
    footer = "  cellrig fit --db lab.db --exclude cell-3 --out model.json")
public final class FitCommand implements Callable<Integer> {
  @Option(
      names = "--db",
      required = true,
      paramLabel = "FILE",
      description = "The study's database.")
  private Path db;

  @Option(
      names = "--exclude",
      paramLabel = "CELL",
      description = "Leave this cell out; may be repeated.")
  private List<String> excluded = new ArrayList<>();

  @Option(
      names = "--out",
      required = true,
      paramLabel = "MODEL",
      description = "The model file to write.")
  private Path out;

  @Mixin private CellTypeFlag cellType = new CellTypeFlag();
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    refuseToOverwriteData();
    FittedModel model =
        cellType
            .open(db)
            .onWarning(warning -> output.notes().println("warning: " + warning))
            .fitWithout(excluded);
    WholeFile.write(out, model.toJson());
    FitReport report = FitReport.of(model, out);
    report.print(output.text());
    output.json(report);
    return 0;
  }

  /** A slip of --out must not cost a study or a cycler's file. */
  private void refuseToOverwriteData() throws IOException {
    if (Files.isDirectory(out)) {
      throw new UsageException(out + " is a folder. Name a file, such as model.json");
    }
    if (Files.isRegularFile(out)) {
      try (var in = Files.newInputStream(out)) {
        int first = in.read();
        if (first != -1 && first != '{') {
          throw new UsageException(out + " exists and is not a model. Choose another --out");
        }
      }
    }
  }
}
