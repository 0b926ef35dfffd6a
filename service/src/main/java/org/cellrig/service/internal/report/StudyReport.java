package org.cellrig.service.internal.report;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleConsumer;
import org.cellrig.estimation.Estimators;
import org.cellrig.estimation.internal.modes.Electrodes;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.estimation.validation.Validation;
import org.cellrig.service.InputException;
import org.cellrig.service.internal.analysis.Analysis;
import org.cellrig.service.internal.disk.WholeFile;
import org.cellrig.service.internal.figure.Drawing;
import org.cellrig.service.internal.figure.Plot;
import org.cellrig.service.internal.figure.Text;
import org.cellrig.store.Entry;
import org.cellrig.store.StudyReader;
import org.cellrig.store.internal.electrodes.StudyElectrodes;
import org.jspecify.annotations.Nullable;

/**
 * A study's report, with the figures that it holds.
 *
 * @param leftOut a sentence for each part that the data could not fill
 */
public record StudyReport(String html, List<Plot> figures, List<String> leftOut) {
  /**
   * Fits and validates a study, and reports on it.
   *
   * @param estimators those to score beside Coulomb counting, or none for all
   * @param progress is told the share done, from any thread
   */
  public static StudyReport analyse(
      Path database, List<String> estimators, String version, DoubleConsumer progress) {
    List<String> scored = new ArrayList<>(estimators.isEmpty() ? Estimators.names() : estimators);
    scored.add(Ranking.COULOMB);
    List<Analysis> analyses =
        Analysis.ofEachType(database, Validation.Settings.of(scored), progress);
    try (StudyReader study = StudyReader.open(database)) {
      return of(study, String.valueOf(database.getFileName()), version, analyses);
    }
  }

  /**
   * Puts the report together.
   *
   * @param database the file's name, to show
   * @param version of the program
   * @param analyses one for each cell type
   */
  public static StudyReport of(
      StudyReader study, String database, String version, List<Analysis> analyses) {
    List<Entry.RunStarted> runs = study.runs();
    List<Findings> findings = analyses.stream().flatMap(it -> it.findings().stream()).toList();
    List<Assessment> checkups = Assessment.of(findings);
    Map<String, Electrodes> curves = StudyElectrodes.remembered(study);
    List<CellLife> lives =
        CellLife.of(study, checkups, analyses, StudyElectrodes.modes(findings, curves));
    Page page = new Page();
    AgingSection.write(page, lives, analyses);
    ModesSection.write(page, lives, curves.values());
    DifferentialSection.write(page, checkups);
    for (Analysis analysis : analyses) {
      page.about(analysis.cellType());
      ModelSection.write(page, analysis.model(), analysis.findings());
      RelaxSection.write(page, analysis.model());
      ValidationSection.write(page, analysis.validation());
    }
    page.about("");
    LiveSection.write(page, study);
    NotesSection.write(page, study);
    LogSection.write(page, study);
    MethodsSection.write(page, study, lives, analyses, version);
    SourcesSection.write(page, study, runs, database, version);
    List<String> campaigns = runs.stream().map(Entry.RunStarted::campaign).distinct().toList();
    String title = campaigns.isEmpty() ? database : String.join(", ", campaigns);
    return new StudyReport(
        page.html(title, SourcesSection.simulated(runs)), page.figures(), page.leftOut());
  }

  /** Refuses names that are taken by something else, since a slip must not cost a study. */
  public static void requireFree(Path html, @Nullable Path figures) throws IOException {
    if (figures != null && Files.exists(figures) && !Files.isDirectory(figures)) {
      throw new InputException(figures + " is a file, and the figures need a folder");
    }
    if (Files.isDirectory(html)) {
      throw new InputException(html + " is a folder. Name a file, such as report.html");
    }
    if (Files.isRegularFile(html)) {
      try (InputStream in = Files.newInputStream(html)) {
        String start = new String(in.readNBytes(200), StandardCharsets.ISO_8859_1);
        if (!start.isEmpty() && !start.contains("name=\"generator\" content=\"cellrig\"")) {
          throw new InputException(html + " exists and is not a report. Choose another name");
        }
      }
    }
  }

  /** Writes each figure as SVG and as CSV, named by its title, and gives the files. */
  public List<Path> writeFigures(Path folder) throws IOException {
    Set<String> taken = new HashSet<>();
    List<Path> written = new ArrayList<>();
    for (Plot plot : figures) {
      String stem = Text.fileName(plot.title());
      String name = stem;
      for (int k = 2; !taken.add(name); k++) {
        name = stem + "_" + k;
      }
      Path svg = folder.resolve(name + ".svg");
      Path csv = folder.resolve(name + ".csv");
      WholeFile.write(svg, Drawing.file(plot));
      WholeFile.write(csv, plot.csv().text());
      written.addAll(List.of(svg, csv));
    }
    return written;
  }
}
