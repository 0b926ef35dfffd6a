package org.cellrig.app.internal.export;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.app.internal.cli.Table;
import org.cellrig.app.internal.cli.UsageException;
import org.cellrig.estimation.internal.modes.CheckupModes;
import org.cellrig.estimation.internal.modes.DegradationModes;
import org.cellrig.estimation.internal.modes.Electrodes;
import org.cellrig.estimation.internal.modes.Mode;
import org.cellrig.store.StoreException;
import org.cellrig.store.Study;
import org.cellrig.store.StudyReader;
import org.cellrig.store.export.Destination;
import org.cellrig.store.files.internal.halfcells.HalfCellFile;
import org.cellrig.store.internal.electrodes.StudyElectrodes;
import org.cellrig.store.internal.tables.ModeTable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code modes} command. */
@Command(
    name = "modes",
    description = "Finds how much lithium and active material each cell has lost.",
    sortOptions = false,
    footer = {
      "  cellrig modes --db lab.db --negative graphite.csv --positive nmc.csv",
      "  cellrig modes --db lab.db --csv modes.csv"
    })
public final class ModesCommand implements Callable<Integer> {
  @Option(names = "--db", required = true, paramLabel = "FILE", description = "The study.")
  private Path database = Path.of("");

  @Option(
      names = "--negative",
      paramLabel = "CSV",
      description = "The negative electrode's half-cell curve. The study remembers it.")
  private @Nullable Path negative;

  @Option(names = "--positive", paramLabel = "CSV", description = "Likewise the positive's.")
  private @Nullable Path positive;

  @Option(names = "--cell", paramLabel = "NAME", description = "Only this cell; may be repeated.")
  private List<String> cells = List.of();

  @Option(names = "--csv", paramLabel = "FILE", description = "Also write the table to this file.")
  private @Nullable Path csv;

  @Option(names = "--force", description = "Replace that file if it exists.")
  private boolean force;

  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    if ((negative == null) != (positive == null)) {
      throw new UsageException("give both --negative and --positive");
    }
    Electrodes given =
        negative == null || positive == null
            ? null
            : StudyElectrodes.of(
                HalfCellFile.read(negative), HalfCellFile.read(positive), this::warn);
    Map<String, Electrodes> curves = new TreeMap<>();
    List<CheckupModes> modes;
    try (StudyReader study = StudyReader.open(database)) {
      List<String> chosen = ExportCommand.chosenCells(study, database, cells);
      if (given == null) {
        curves.putAll(StudyElectrodes.remembered(study));
        curves.keySet().retainAll(chosen);
      } else {
        chosen.forEach(cell -> curves.put(cell, given));
      }
      if (given == null && curves.isEmpty()) {
        throw new UsageException(
            database + " remembers no electrode curves. Name them with --negative and --positive");
      }
      modes = StudyElectrodes.modes(study.findings(), curves);
    }
    List<String> remarks = DegradationModes.remarks(modes);
    if (modes.stream().noneMatch(it -> it.lli().known())) {
      throw new UsageException(
          "no checkup could be fitted. "
              + (modes.isEmpty() ? database + " has none" : String.join(". ", remarks)));
    }
    print(modes);
    curves.values().stream()
        .map(Electrodes::lithiumBasis)
        .distinct()
        .forEach(output.text()::println);
    remarks.forEach(this::warn);
    if (given != null) {
      remember(given);
    }
    if (csv != null) {
      write(modes, csv);
    }
    output.json(modes.stream().map(ModeTable::row).toList());
    return 0;
  }

  private void print(List<CheckupModes> modes) {
    Table table =
        new Table(
            "Cell",
            "Checkup",
            "SOH (%)",
            "LLI (%)",
            "LAM negative (%)",
            "LAM positive (%)",
            "RMSE (mV)");
    for (CheckupModes row : modes) {
      table.row(
          row.cell(),
          Integer.toString(row.checkup()),
          Table.percent(row.soh(), 1),
          words(row.lli()),
          words(row.lamNegative()),
          words(row.lamPositive()),
          Table.number(1000 * row.rmseV(), 1));
    }
    table.print(output.text());
    output.text().println("Losses are since each cell's first checkup, with 95 % intervals.");
  }

  private static String words(Mode mode) {
    String value = Table.percent(mode.value(), 1);
    return mode.known() && mode.low() < mode.high()
        ? value + " (" + Table.percent(mode.low(), 1) + " to " + Table.percent(mode.high(), 1) + ")"
        : value;
  }

  /** A study that is running, or read-only, still gets its table. */
  private void remember(Electrodes electrodes) {
    try (Study study = Study.open(database);
        StudyReader reader = study.reader()) {
      study.commit(
          cells.isEmpty()
              ? StudyElectrodes.ofAll(reader, electrodes)
              : cells.stream().map(cell -> StudyElectrodes.ofCell(cell, electrodes)).toList());
    } catch (StoreException e) {
      warn("the study does not remember these curves for its report: " + e.getMessage());
    }
  }

  private void write(List<CheckupModes> modes, Path file) throws IOException {
    List<Path> inputs = new ArrayList<>(ExportCommand.filesOf(database));
    Stream.of(negative, positive).filter(Objects::nonNull).forEach(inputs::add);
    try (Destination destination = new Destination(inputs, force)) {
      destination.write(file, out -> ModeTable.write(modes, out));
      destination.commit();
    }
    output.text().println("Wrote " + file);
  }

  private void warn(String warning) {
    output.notes().println("warning: " + warning);
  }
}
