package org.cellrig.app.internal.export;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.app.internal.cli.Progress;
import org.cellrig.app.internal.cli.Quantities;
import org.cellrig.app.internal.cli.Table;
import org.cellrig.app.internal.cli.UsageException;
import org.cellrig.app.internal.model.ModelFiles;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.fit.Range;
import org.cellrig.store.Entry;
import org.cellrig.store.StudyReader;
import org.cellrig.store.export.Destination;
import org.cellrig.store.export.FirmwareHeader;
import org.cellrig.store.export.StudyExport;
import org.cellrig.store.export.TheveninTables;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code cellrig export} command. */
@Command(
    name = "export",
    description = "Writes samples, summaries and models for other tools.",
    sortOptions = false,
    footer = {
      "  cellrig export --db lab.db --samples bdf --cycles cycles.csv",
      "  cellrig export --model model.json --pybamm aged --soh 90%% --c-header cell.h"
    })
public final class ExportCommand implements Callable<Integer> {
  private static final int LISTED_FILES = 12;

  @Option(names = "--db", paramLabel = "FILE", description = "The study to export from.")
  private @Nullable Path database;

  @Option(
      names = "--samples",
      paramLabel = "DIR",
      description = "A Battery Data Format CSV for each recording, and their manifest.")
  private @Nullable Path samples;

  @Option(names = "--cycles", paramLabel = "CSV", description = "A row for each cycle.")
  private @Nullable Path cycles;

  @Option(names = "--checkups", paramLabel = "CSV", description = "A row for each checkup.")
  private @Nullable Path checkups;

  @Option(names = "--cell", paramLabel = "NAME", description = "Only this cell; may be repeated.")
  private List<String> cells = List.of();

  @Option(names = "--model", paramLabel = "FILE", description = "The model to export from.")
  private @Nullable Path model;

  @Option(
      names = "--pybamm",
      paramLabel = "DIR",
      description = "Tables for PyBaMM's Thevenin model, and a script that loads them.")
  private @Nullable Path pybamm;

  @Option(
      names = "--soh",
      paramLabel = "SHARE",
      converter = Quantities.Fraction.class,
      description = "The SOH of those tables, such as 90%% or 0.9. Default: 100%%.")
  private @Nullable Double soh;

  @Option(
      names = "--temperature",
      paramLabel = "DEGC",
      converter = Quantities.Temperature.class,
      description = "The temperature of their OCV. Default: the model's reference.")
  private @Nullable Double temperature;

  @Option(names = "--c-header", paramLabel = "FILE", description = "OCV and R0 as a C header.")
  private @Nullable Path header;

  @Option(
      names = "--prefix",
      paramLabel = "NAME",
      description = "What the names in that header begin with. Default: ${DEFAULT-VALUE}.")
  private String prefix = "cellrig";

  @Option(names = "--force", description = "Replace files that exist, though never an input.")
  private boolean force;

  @Mixin private Output output;

  private final List<String> warnings = new ArrayList<>();

  record Result(List<String> files, List<String> warnings) {}

  @Override
  public Integer call() throws IOException {
    checkFlags();
    List<Path> inputs = new ArrayList<>();
    if (database != null) {
      inputs.addAll(filesOf(database));
    }
    if (model != null) {
      inputs.add(model);
    }
    List<String> files;
    try (Destination destination = new Destination(inputs, force)) {
      if (model != null && (pybamm != null || header != null)) {
        exportModel(ModelFiles.read(model), destination);
      }
      if (database != null && (samples != null || cycles != null || checkups != null)) {
        exportStudy(database, destination);
      }
      files = destination.commit().stream().map(Path::toString).toList();
    }
    warnings.forEach(warning -> output.notes().println("warning: " + warning));
    files.stream().limit(LISTED_FILES).forEach(file -> output.text().println("Wrote " + file));
    if (files.size() > LISTED_FILES) {
      output.text().println("and " + (files.size() - LISTED_FILES) + " more files.");
    }
    output.json(new Result(files, warnings));
    return 0;
  }

  /** A database and the files that belong to it. */
  static List<Path> filesOf(Path database) {
    return Stream.of("", "-wal", "-shm", ".lock").map(it -> Path.of(database + it)).toList();
  }

  /** The cells that {@code --cell} named, or all if it named none. */
  static List<String> chosenCells(StudyReader study, Path file, List<String> named) {
    List<String> known = study.cells().stream().map(Entry.CellAdded::cell).toList();
    for (String cell : named) {
      refuse(
          !known.contains(cell),
          file + " has no cell '" + cell + "'. It has " + String.join(", ", known));
    }
    return named.isEmpty() ? known : named;
  }

  private void checkFlags() {
    boolean ofStudy = samples != null || cycles != null || checkups != null;
    boolean ofModel = pybamm != null || header != null;
    refuse(
        !ofStudy && !ofModel,
        "say what to write: --samples, --cycles or --checkups of a --db, or --pybamm or --c-header of a --model");
    refuse(ofStudy && database == null, "--samples, --cycles and --checkups need --db");
    refuse(
        ofModel && model == null,
        "--pybamm and --c-header need --model, which 'cellrig fit' makes");
    refuse(!ofStudy && !cells.isEmpty(), "--cell goes with --samples, --cycles or --checkups");
    refuse(
        pybamm == null && (soh != null || temperature != null),
        "--soh and --temperature go with --pybamm");
    refuse(soh != null && soh == 0, "--soh must be above zero");
    refuse(!prefix.matches("[A-Za-z]\\w*"), "--prefix must be a name in C, such as cell_a");
  }

  private static void refuse(boolean wrong, String message) {
    if (wrong) {
      throw new UsageException(message);
    }
  }

  private void exportModel(FittedModel fitted, Destination destination) {
    if (header != null) {
      FirmwareHeader.write(fitted, prefix, header, destination);
    }
    if (pybamm != null) {
      double health = soh == null ? 1 : soh;
      double celsius = temperature == null ? fitted.referenceC() : temperature;
      warnOutside(fitted.ranges().soh(), health, 100, "SOH", "%");
      warnOutside(fitted.ranges().temperatureC(), celsius, 1, "temperature", "degC");
      TheveninTables.write(fitted, health, celsius, pybamm, destination);
    }
  }

  private void warnOutside(Range fitted, double value, double scale, String name, String unit) {
    if (!fitted.contains(value)) {
      warnings.add(
          "the "
              + name
              + " is outside the fitted range of "
              + Table.number(scale * fitted.min(), 1)
              + " to "
              + Table.number(scale * fitted.max(), 1)
              + " "
              + unit
              + ", so the curves are a guess");
    }
  }

  private void exportStudy(Path file, Destination destination) {
    try (StudyReader study = StudyReader.open(file)) {
      StudyExport export = new StudyExport(study, chosenCells(study, file, cells), destination);
      if (checkups != null) {
        warnings.addAll(export.checkups(checkups));
      }
      if (cycles != null) {
        try (Progress progress = new Progress("Cycles")) {
          export.cycles(cycles, progress::show);
        }
      }
      if (samples != null) {
        try (Progress progress = new Progress("Samples")) {
          export.samples(samples, progress::show);
        }
      }
    }
  }
}
