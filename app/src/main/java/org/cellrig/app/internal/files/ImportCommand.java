package org.cellrig.app.internal.files;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.app.internal.cli.Progress;
import org.cellrig.app.internal.cli.Quantities;
import org.cellrig.app.internal.cli.Table;
import org.cellrig.app.internal.cli.UsageException;
import org.cellrig.app.internal.cli.Wildcards;
import org.cellrig.store.Entry;
import org.cellrig.store.Import;
import org.cellrig.store.StoredCheckup;
import org.cellrig.store.StudyReader;
import org.cellrig.store.files.Manifest;
import org.cellrig.store.internal.imports.CellFacts;
import org.cellrig.store.internal.imports.FileImport;
import org.cellrig.store.internal.split.SplitImport;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code cellrig import} command. */
@Command(
    name = "import",
    description = "Stores cycler files in a study: all of them, or none.",
    footer = {
      "  cellrig import capacity.csv hppc.xlsx --cell A1 --checkup 0 --db lab.db",
      "  cellrig import whole-life.csv --cell A1 --split --db lab.db",
      "  cellrig import --manifest manifest.csv --db lab.db"
    })
public final class ImportCommand implements Runnable {
  @Parameters(
      parameterConsumer = Wildcards.class,
      paramLabel = "FILE",
      description = "Exports of one cell: at one age, or with --split its whole life.")
  private List<Path> files = List.of();

  @Option(names = "--cell", paramLabel = "NAME", description = "The cell that the files are of.")
  private @Nullable String cell;

  @Option(
      names = "--checkup",
      paramLabel = "N",
      description = "Their checkup, from 0. By default they become the cell's next one.")
  private @Nullable Integer checkup;

  @Option(names = "--aging", description = "They are part of no checkup, and stay out of fits.")
  private boolean aging;

  @Option(
      names = "--temperature",
      paramLabel = "DEGC",
      converter = Quantities.Temperature.class,
      description = "Their test temperature.")
  private @Nullable Double temperature;

  @Option(
      names = "--manifest",
      paramLabel = "CSV",
      description = "A table with the columns file, cell, checkup and temperature_degC.")
  private @Nullable Path manifest;

  @Option(
      names = "--db",
      required = true,
      paramLabel = "FILE",
      description = "The study, made if need be.")
  private Path database = Path.of("");

  @Option(
      names = "--cell-type",
      paramLabel = "NAME",
      description = "The type of the cells. Cells of different types are never fitted together.")
  private @Nullable String cellType;

  @Mixin private SplitFlags splitting = new SplitFlags();
  @Mixin private ReadFlags reading = new ReadFlags();
  @Mixin private Output output;

  @Override
  public void run() {
    if (cellType != null && cellType.isBlank()) {
      throw new UsageException("--cell-type needs a name");
    }
    if (splitting.asked()) {
      split();
      return;
    }
    List<Manifest.Item> items = manifest == null ? named() : listed(manifest);
    boolean next = manifest == null && checkup == null && !aging;
    Import.Result result;
    try (Progress progress = new Progress("Importing")) {
      result =
          new FileImport(
                  reading.options(),
                  new CellFacts(cellType, splitting.capacityAh()),
                  progress::show)
              .run(database, items, next);
    }
    warnOfSimulatedCells();
    report(result, next);
    output.json(result);
  }

  private void split() {
    if (manifest != null || checkup != null || aging) {
      throw new UsageException(
          "--split finds the checkups of one cell itself; give no --checkup, --aging or --manifest");
    }
    List<Manifest.Item> items = named();
    Manifest.Item first = items.get(0);
    SplitImport.Result result;
    try (Progress progress = new Progress("Importing")) {
      result =
          new SplitImport(reading.options(), splitting.options(), progress::show)
              .run(
                  database,
                  items.stream().map(Manifest.Item::file).toList(),
                  first.cell(),
                  cellType,
                  first.temperatureC());
    }
    warnOfSimulatedCells();
    warn(new Import.Result(result.files(), result.checkups(), result.warnings()));
    SplitFlags.print(result.found(), output.text());
    sumUp(result.files());
    output.json(result);
  }

  private List<Manifest.Item> listed(Path list) {
    if (!files.isEmpty() || cell != null || checkup != null || aging || temperature != null) {
      throw new UsageException(
          "--manifest names the files, cells, checkups and temperatures itself; give no others");
    }
    return Manifest.read(list, reading.options()).items();
  }

  private List<Manifest.Item> named() {
    if (files.isEmpty() || cell == null || cell.isBlank()) {
      throw new UsageException(
          "name the files and their cell (FILE... --cell NAME), or give --manifest");
    }
    if (checkup != null && (checkup < 0 || aging)) {
      throw new UsageException(
          aging ? "give --checkup or --aging, not both" : "--checkup counts from 0");
    }
    files.forEach(ImportCommand::refuseFolderWithManifest);
    String name = cell.strip();
    double celsius = temperature == null ? Double.NaN : temperature;
    return ReadFlags.expand(files).stream()
        .map(file -> new Manifest.Item(file, name, checkup, celsius))
        .toList();
  }

  /** Its files may be of many cells and ages, and would all be stored as one. */
  private static void refuseFolderWithManifest(Path folder) {
    for (String name : ReadFlags.MANIFESTS) {
      Path list = folder.resolve(name);
      if (Files.exists(list)) {
        throw new UsageException(
            folder + " has a manifest. Give --manifest " + list + ", or name the files to import");
      }
    }
  }

  private void warnOfSimulatedCells() {
    try (StudyReader reader = StudyReader.open(database)) {
      if (cellType == null && reader.runs().stream().anyMatch(Entry.RunStarted::simulated)) {
        output
            .notes()
            .println(
                "warning: "
                    + database
                    + " also holds simulated cells. To keep them apart, import into another --db, or give --cell-type");
      }
    }
  }

  /** Gives each kind of warning once, however many files have it. All are in the database. */
  private void warn(Import.Result result) {
    Map<String, List<String>> kinds = new LinkedHashMap<>();
    for (Import.Outcome file : result.files()) {
      for (String warning : file.warnings()) {
        String kind = warning.replaceFirst(" \\((\\d+ times, )?(first at )?(line|row) \\d.*", "");
        kinds.computeIfAbsent(kind, key -> new ArrayList<>()).add(file.file() + ": " + warning);
      }
    }
    for (List<String> cases : kinds.values()) {
      String others = cases.size() == 1 ? "" : "; likewise in " + (cases.size() - 1) + " more";
      output.notes().println("warning: " + cases.get(0) + others);
    }
    result.warnings().forEach(warning -> output.notes().println("warning: " + warning));
  }

  private void report(Import.Result result, boolean next) {
    PrintWriter out = output.text();
    List<Import.Outcome> added = result.files().stream().filter(Import.Outcome::added).toList();
    warn(result);
    for (Import.Outcome file : result.files()) {
      if (!file.added() && manifest == null) {
        String place = file.checkup() == null ? "aging" : "checkup " + file.checkup();
        out.println(
            file.file()
                + " is there already, as recording "
                + file.recording()
                + " ("
                + place
                + ").");
      }
    }

    if (!result.checkups().isEmpty()) {
      Table table = new Table("Cell", "Checkup", "Capacity (Ah)", "SOH (%)", "Measured by");
      for (StoredCheckup each : result.checkups()) {
        table.row(
            each.cell(),
            Integer.toString(each.number()),
            Table.number(each.capacityAh(), each.capacityAh() < 0.1 ? 7 : 4),
            Table.percent(each.soh(), 1),
            Objects.requireNonNullElse(each.capacityMethod(), "-"));
      }
      table.print(out);
    }
    sumUp(result.files());
    if (next && !added.isEmpty() && added.get(0).checkup() != null) {
      out.println(
          "With no --checkup given, they are checkup "
              + added.get(0).checkup()
              + " of "
              + added.get(0).cell()
              + ". Add more files of that age with --checkup "
              + added.get(0).checkup()
              + ".");
    }
  }

  private void sumUp(List<Import.Outcome> outcomes) {
    List<Import.Outcome> added = outcomes.stream().filter(Import.Outcome::added).toList();
    int skipped = outcomes.size() - added.size();
    output
        .text()
        .println(
            "Added "
                + added.size()
                + (added.size() == 1 ? " file, " : " files, ")
                + added.stream().mapToLong(Import.Outcome::addedRows).sum()
                + " samples, to "
                + database
                + (skipped == 0 ? "." : "; " + skipped + " there already."));
  }
}
