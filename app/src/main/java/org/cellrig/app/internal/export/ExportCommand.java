package org.cellrig.app.internal.export;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
import org.cellrig.store.internal.tables.CutOffs;
import org.cellrig.store.internal.tables.ModelTable;
import org.cellrig.store.internal.tables.PolynomialTables;
import org.cellrig.store.internal.tables.ResultTables;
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
      "  cellrig export --db lab.db --pulses hppc.csv --polynomials poly.csv --dqdv dqdv.csv",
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

  @Option(
      names = "--pulses",
      paramLabel = "CSV",
      description = "A row for each HPPC pulse: its resistances and its power.")
  private @Nullable Path pulses;

  @Option(
      names = "--min-voltage",
      paramLabel = "VOLTS",
      converter = Quantities.Voltage.class,
      description = "The cut-off for a discharge pulse's power. Default: the cell's own.")
  private double minVoltage = Double.NaN;

  @Option(
      names = "--max-voltage",
      paramLabel = "VOLTS",
      converter = Quantities.Voltage.class,
      description = "Likewise for a charge pulse's.")
  private double maxVoltage = Double.NaN;

  @Option(
      names = "--polynomials",
      paramLabel = "CSV",
      description = "Each checkup's OCV and R0, in powers of SOC.")
  private @Nullable Path polynomials;

  @Option(
      names = "--r0",
      paramLabel = "CSV",
      description = "R0 over SOC and capacity, as the ten terms of a cubic.")
  private @Nullable Path r0;

  @Option(names = "--dqdv", paramLabel = "CSV", description = "dQ/dV and dV/dQ of each checkup.")
  private @Nullable Path dqdv;

  @Option(names = "--cell", paramLabel = "NAME", description = "Only this cell; may be repeated.")
  private List<String> cells = List.of();

  @Option(names = "--model", paramLabel = "FILE", description = "The model to export from.")
  private @Nullable Path model;

  @Option(
      names = "--model-table",
      paramLabel = "JSON",
      description = "The circuit on a grid of SOC, SOH and temperature, as Python reads it.")
  private @Nullable Path table;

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

  @Option(names = "--c-header", paramLabel = "FILE", description = "The circuit as a C header.")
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
      if (model != null && (ofModel() || (database == null && ofEither()))) {
        exportModel(ModelFiles.read(model), destination);
      }
      if (database != null && (ofStudy() || ofEither())) {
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

  private boolean ofStudy() {
    return Stream.of(samples, cycles, checkups, pulses, dqdv).anyMatch(Objects::nonNull);
  }

  private boolean ofModel() {
    return pybamm != null || header != null || table != null;
  }

  /** These come from the study if one is named, and otherwise from the model. */
  private boolean ofEither() {
    return polynomials != null || r0 != null;
  }

  private void checkFlags() {
    refuse(
        !ofStudy() && !ofModel() && !ofEither(),
        "say what to write: --samples, --cycles, --checkups, --pulses, --polynomials, --r0 or"
            + " --dqdv of a --db, or --pybamm, --c-header or --model-table of a --model");
    refuse(
        ofStudy() && database == null,
        "--samples, --cycles, --checkups, --pulses and --dqdv need --db");
    refuse(
        ofEither() && database == null && model == null,
        "--polynomials and --r0 need --db or --model");
    refuse(
        ofModel() && model == null,
        "--pybamm, --c-header and --model-table need --model, which 'cellrig fit' makes");
    refuse(
        !cells.isEmpty() && (database == null || !(ofStudy() || ofEither())),
        "--cell goes with the tables of a --db");
    refuse(
        pulses == null && !(Double.isNaN(minVoltage) && Double.isNaN(maxVoltage)),
        "--min-voltage and --max-voltage go with --pulses");
    refuse(minVoltage >= maxVoltage, "--min-voltage must be below --max-voltage");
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
    if (database == null && polynomials != null) {
      destination.write(
          polynomials,
          out -> warnings.addAll(PolynomialTables.curves(List.of(fitted), List.of(), out)));
      warnings.add("a model holds no checkup's own R0 curve. Export from --db to have those too");
    }
    if (database == null && r0 != null) {
      destination.write(r0, out -> PolynomialTables.r0Surface(Map.of("", fitted), out));
    }
    if (table != null) {
      destination.write(table, out -> out.write(ModelTable.of(fitted) + "\n"));
    }
    if (header != null) {
      FirmwareHeader.write(fitted, prefix, header, destination);
    }
    if (pybamm != null) {
      double health = soh == null ? 1 : soh;
      double celsius = temperature == null ? fitted.referenceC() : temperature;
      warnOutside(fitted.ranges().soh(), health, 100, "SOH", "%");
      if (temperature != null) {
        warnOutside(fitted.ranges().temperatureC(), celsius, 1, "temperature", "degC");
      }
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

  private void exportResults(ResultTables tables, Destination destination) {
    if (pulses != null) {
      destination.write(pulses, out -> tables.pulses(new CutOffs(minVoltage, maxVoltage), out));
    }
    if (polynomials != null) {
      destination.write(polynomials, tables::polynomials);
    }
    if (r0 != null) {
      destination.write(r0, tables::r0Surface);
    }
    if (dqdv != null) {
      destination.write(dqdv, tables::differentials);
    }
    warnings.addAll(tables.warnings());
  }

  private void exportStudy(Path file, Destination destination) {
    try (StudyReader study = StudyReader.open(file)) {
      List<String> chosen = chosenCells(study, file, cells);
      StudyExport export = new StudyExport(study, chosen, destination);
      if (pulses != null || dqdv != null || ofEither()) {
        exportResults(new ResultTables(study, chosen), destination);
      }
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
