package org.cellrig.store.internal.split;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleConsumer;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.store.Import;
import org.cellrig.store.StoredCheckup;
import org.cellrig.store.StudyReader;
import org.cellrig.store.files.DataFileException;
import org.cellrig.store.files.ReadOptions;
import org.cellrig.store.internal.entries.Transaction;
import org.cellrig.store.internal.imports.CellFacts;
import org.cellrig.store.internal.imports.ImportTarget;
import org.cellrig.store.internal.imports.ImportWarnings;
import org.cellrig.store.internal.imports.ImportedRecordings;
import org.cellrig.store.internal.life.Life;
import org.cellrig.store.internal.life.Span;
import org.cellrig.store.internal.life.SplitOptions;
import org.cellrig.store.internal.sqlite.Row;
import org.jspecify.annotations.Nullable;

/** Stores the exports of one cell's life as checkups and aging: all of them, or none. */
public final class SplitImport {
  /** The share of the time that goes on the first reading, for the progress bar. */
  private static final double READING = 0.4;

  /** As {@link Import.Result}, with what the cell's checkups hold. */
  public record Result(
      List<Import.Outcome> files,
      List<StoredCheckup> checkups,
      List<String> warnings,
      List<FoundCheckup> found) {}

  private final ReadOptions reading;
  private final SplitOptions options;
  private final DoubleConsumer progress;

  public SplitImport(ReadOptions reading, SplitOptions options, DoubleConsumer progress) {
    this.reading = reading;
    this.options = options;
    this.progress = progress;
  }

  /**
   * Stores what the study lacks of the files, and measures the cell's checkups.
   *
   * @param temperatureC the test temperature, or NaN
   */
  public Result run(
      Path database,
      List<Path> paths,
      String cell,
      @Nullable String cellType,
      double temperatureC) {
    return ImportTarget.write(
        database,
        study -> {
          List<String> warnings = new ArrayList<>();
          List<Import.Outcome> files =
              study.transaction(
                  writes -> {
                    new ImportedRecordings(writes)
                        .describe(cell, new CellFacts(cellType, options.capacityAh()));
                    return store(writes, paths, cell, temperatureC, warnings);
                  });
          Optional<String> unmeasured = ImportWarnings.measure(study, cell);
          unmeasured.ifPresent(warnings::add);
          try (StudyReader reader = StudyReader.open(study.file())) {
            if (reader.checkups(cell).isEmpty()) {
              warnings.add(
                  "no complete cycle was found, so all is stored as aging. To say where the checkups are, import again with --checkup-cycles or --checkup-steps");
            }
            return new Result(
                files,
                reader.checkups(cell),
                warnings,
                unmeasured.isEmpty() ? found(reader, cell) : List.of());
          }
        });
  }

  private List<Import.Outcome> store(
      Transaction writes,
      List<Path> paths,
      String cell,
      double temperatureC,
      List<String> warnings) {
    List<String> known =
        writes
            .database()
            .list(
                "SELECT hash FROM export WHERE cell = ?1 UNION SELECT source_hash FROM recording WHERE cell = ?1 AND source_hash IS NOT NULL",
                Row::text,
                cell);
    try (ExportFiles files = new ExportFiles(reading)) {
      files.survey(paths, known, part -> progress.accept(READING * part));
      return new LifeWriter(writes, cell, files, warnings)
          .write(options, temperatureC, part -> progress.accept(READING + (1 - READING) * part));
    }
  }

  private static List<FoundCheckup> found(StudyReader reader, String cell) {
    Map<Integer, StoredCheckup> stored = new TreeMap<>();
    reader.checkups(cell).forEach(it -> stored.put(it.number(), it));
    reader.exclusions().stream()
        .filter(it -> it.cell().equals(cell))
        .forEach(it -> stored.remove(it.checkup()));
    Map<Integer, Double> days = new HashMap<>();
    reader.checkupAges().stream()
        .filter(it -> it.cell().equals(cell))
        .forEach(it -> days.put(it.checkup(), it.days()));
    return Assessment.of(
            stored.keySet().stream().map(number -> reader.findings(cell, number)).toList())
        .stream()
        .map(
            it ->
                FoundCheckup.of(
                    it,
                    Objects.requireNonNull(stored.get(it.findings().number())).cycle(),
                    days.getOrDefault(it.findings().number(), Double.NaN)))
        .toList();
  }

  static DataFileException nothingNamed(Life life, List<Span> spans) {
    return new DataFileException(
        life.files().get(0).export().name()
            + ": no step has the numbers that --checkup-cycles and --checkup-steps name. The cycles run from "
            + spans.get(0).cycle()
            + " to "
            + spans.get(spans.size() - 1).lastCycle()
            + ", and steps go by the cycler's own numbers");
  }
}
