package org.cellrig.service;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import org.cellrig.estimation.EstimationException;
import org.cellrig.estimation.Estimators;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.fit.ModelFit;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.estimation.validation.Entrant;
import org.cellrig.estimation.validation.Validation;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.CampaignFile;
import org.cellrig.scheduler.internal.steering.Order;
import org.cellrig.service.internal.analysis.StoredSamples;
import org.cellrig.service.internal.control.Ending;
import org.cellrig.service.internal.disk.WholeFile;
import org.cellrig.service.internal.report.StudyReport;
import org.cellrig.service.internal.session.CampaignSession;
import org.cellrig.service.internal.session.ForegroundRun;
import org.cellrig.store.Entry;
import org.cellrig.store.Import;
import org.cellrig.store.StudyReader;
import org.cellrig.store.files.Manifest;
import org.cellrig.store.files.ReadOptions;
import org.cellrig.store.internal.checkups.CellTypes;
import org.cellrig.store.internal.imports.CellFacts;
import org.cellrig.store.internal.imports.FileImport;
import org.jspecify.annotations.Nullable;

/**
 * One study, and what the commands of the same names do to it. It is immutable and holds nothing
 * open, so it needs no closing. docs/java.md has an example.
 */
public final class Cellrig {
  /** The program's version, as the build wrote it into the jar. */
  public static String version() {
    return Objects.requireNonNullElse(Cellrig.class.getPackage().getImplementationVersion(), "dev");
  }

  private final Path database;
  private final @Nullable String cellType;
  private final Consumer<String> warnings;
  private final DoubleConsumer progress;

  private Cellrig(
      Path database,
      @Nullable String cellType,
      Consumer<String> warnings,
      DoubleConsumer progress) {
    this.database = database;
    this.cellType = cellType;
    this.warnings = warnings;
    this.progress = progress;
  }

  /** The study in this database. The first import or run makes the file. */
  public static Cellrig at(Path database) {
    System.Logger log = System.getLogger(Cellrig.class.getName());
    return new Cellrig(
        database, null, text -> log.log(System.Logger.Level.WARNING, text), share -> {});
  }

  /**
   * The same study, for cells of one type: imported cells get it, and only cells that have it are
   * fitted and validated. A study of several types needs this. Null names none.
   */
  public Cellrig ofCellType(@Nullable String type) {
    return new Cellrig(database, type, warnings, progress);
  }

  /** The same study, with its warnings going here instead of to Java's log. */
  public Cellrig onWarning(Consumer<String> listener) {
    return new Cellrig(database, cellType, listener, progress);
  }

  /** The same study, telling what share of a long job is done. Any thread may call the listener. */
  public Cellrig onProgress(DoubleConsumer listener) {
    return new Cellrig(database, cellType, warnings, listener);
  }

  /** Stores the files that a manifest lists: all of them, or none. */
  public Import.Result importManifest(Path manifest) {
    return importFiles(Manifest.read(manifest, ReadOptions.DETECT).items(), ReadOptions.DETECT);
  }

  /** Stores cycler files, each in the cell and checkup that its item names: all, or none. */
  public Import.Result importFiles(List<Manifest.Item> files, ReadOptions reading) {
    Import.Result result =
        new FileImport(reading, new CellFacts(cellType, Double.NaN), progress)
            .run(database, files, false);
    result.warnings().forEach(warnings);
    return result;
  }

  /**
   * Fits the cell model to the study's checkups.
   *
   * @throws EstimationException naming what is missing, if the data cannot carry a model
   */
  public FittedModel fit() {
    return fitWithout(List.of());
  }

  /** The same, leaving these cells out. */
  public FittedModel fitWithout(Collection<String> cells) {
    return onCheckups(cells, ModelFit::fit);
  }

  /** Scores these estimators leave-one-cell-out. Without any name, all are scored. */
  public Validation validate(String... estimators) {
    return validate(
        Validation.Settings.of(estimators.length == 0 ? Estimators.names() : List.of(estimators)),
        List.of(),
        null);
  }

  /**
   * Scores estimators on data that their model has not seen.
   *
   * @param others estimators of your own, scored after those that the settings name
   * @param model a finished model to score, or null to fit one without each cell in turn
   */
  public Validation validate(
      Validation.Settings settings, List<Entrant> others, @Nullable FittedModel model) {
    Validation.Recordings samples = new StoredSamples(database);
    Validation result =
        onCheckups(
            List.of(),
            checkups ->
                model == null
                    ? Validation.run(checkups, samples, settings, others, progress)
                    : Validation.ofModel(model, checkups, samples, settings, others, progress));
    result.warnings().forEach(warnings);
    return result;
  }

  /**
   * What {@link #report} wrote.
   *
   * @param report the HTML file
   * @param figures how many it holds
   * @param leftOut a sentence for each part that the data could not fill
   * @param figureFiles the SVG and CSV files
   */
  public record Written(
      String report, int figures, List<String> leftOut, List<String> figureFiles) {}

  /**
   * Fits and validates every cell type, and writes the report. It replaces an earlier report, and
   * refuses to replace any other file.
   *
   * @param figures a folder for each figure as SVG and CSV, or null
   * @param estimators those to score beside Coulomb counting, or none for all
   */
  public Written report(Path html, @Nullable Path figures, String... estimators)
      throws IOException {
    StudyReport.requireFree(html, figures);
    StudyReport report = StudyReport.analyse(database, List.of(estimators), version(), progress);
    WholeFile.write(html, report.html());
    List<Path> files = figures == null ? List.of() : report.writeFigures(figures);
    return new Written(
        html.toString(),
        report.figures().size(),
        report.leftOut(),
        files.stream().map(Path::toString).toList());
  }

  /**
   * How a run ended.
   *
   * @param cells each as it was left
   * @param leftOn the outputs that could not be confirmed as off, and must be switched off by hand
   * @param stored whether all that was logged is in the database
   */
  public record Ran(List<Entry.CellStatus> cells, List<String> leftOn, boolean stored) {
    /** Whether every cell reached its end, and nothing needs looking at. */
    public boolean finished() {
      return stored
          && leftOn.isEmpty()
          && cells.stream().allMatch(it -> it.state().equals("finished"));
    }
  }

  /**
   * Runs a campaign in real time, or resumes it, and returns when it has ended. Interrupting the
   * thread, or Ctrl-C, turns the outputs off and leaves it resumable. Alarms count as warnings.
   */
  public Ran run(Path campaign) throws IOException {
    return run(campaign, OptionalDouble.empty());
  }

  /** The same on a simulated bench, as fast as the computer can. Real instruments are refused. */
  public Ran simulate(Path campaign) throws IOException {
    return run(campaign, OptionalDouble.of(Double.POSITIVE_INFINITY));
  }

  private Ran run(Path file, OptionalDouble speed) throws IOException {
    Consumer<Entry.Event> log =
        event -> {
          if (event.level() != Entry.Level.INFO) {
            warnings.accept((event.cell() == null ? "" : event.cell() + ": ") + event.message());
          }
        };
    try {
      Campaign campaign = CampaignFile.read(file, Estimators.names());
      CampaignSession.Request request =
          new CampaignSession.Request(
              campaign,
              file,
              database,
              speed,
              false,
              Order.thisUser(),
              campaign.lab().mqtt(),
              null,
              null,
              log,
              warnings);
      Ending ending = ForegroundRun.run(request, progress, ended -> {});
      return new Ran(ending.cells(), ending.leftOn(), ending.stored());
    } catch (IOException | RuntimeException e) {
      // A run that cannot start must not leave the cells of one that died under current.
      CampaignSession.switchOffLeftOn(database, null).forEach(log);
      throw e;
    }
  }

  /** Opens the study to read its cells, checkups and samples. Close the reader when done. */
  public StudyReader read() {
    return StudyReader.open(database);
  }

  private <T> T onCheckups(Collection<String> without, Function<List<Findings>, T> analysis) {
    try {
      List<Findings> checkups;
      try (StudyReader study = read()) {
        checkups = CellTypes.select(study, without(without, study.findings()), cellType, warnings);
      }
      return analysis.apply(checkups);
    } catch (EstimationException e) {
      throw new EstimationException(database + ": " + e.getMessage());
    }
  }

  private List<Findings> without(Collection<String> excluded, List<Findings> all) {
    List<String> cells = all.stream().map(Findings::cell).distinct().sorted().toList();
    for (String cell : excluded) {
      if (!cells.contains(cell)) {
        throw new InputException(
            "cannot exclude "
                + cell
                + ": "
                + database
                + " has checkups only of "
                + String.join(", ", cells));
      }
    }
    if (!cells.isEmpty() && excluded.containsAll(cells)) {
      throw new InputException("excluding these leaves no cell of " + database + " to fit");
    }
    return all.stream().filter(findings -> !excluded.contains(findings.cell())).toList();
  }
}
