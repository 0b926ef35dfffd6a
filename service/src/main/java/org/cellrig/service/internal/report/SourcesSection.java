package org.cellrig.service.internal.report;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.service.internal.figure.Text;
import org.cellrig.service.internal.report.Page.Topic;
import org.cellrig.store.Entry;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.StudyReader;

/** The data and the program that a report was made from. */
final class SourcesSection {
  private SourcesSection() {}

  /** The warning that simulated cells call for, or nothing. */
  static String simulated(List<Entry.RunStarted> runs) {
    List<String> benches =
        runs.stream()
            .filter(Entry.RunStarted::simulated)
            .map(Entry.RunStarted::bench)
            .distinct()
            .toList();
    return benches.isEmpty()
        ? ""
        : "Simulated: the cells of the bench “"
            + String.join("”, “", benches)
            + "” are a model, and no figure about them is a measurement.";
  }

  static void write(
      Page page, StudyReader study, List<Entry.RunStarted> runs, String database, String version) {
    page.section("Data and version");
    List<StoredRecording> recordings = study.recordings();
    String size =
        String.join(
            ", ",
            Text.count(study.cells().size(), "cell"),
            Text.count(study.checkups().size(), "checkup"),
            Text.count(recordings.size(), "recording"),
            Text.count(recordings.stream().mapToLong(StoredRecording::samples).sum(), "sample"));
    String made = "cellrig " + version + " on " + Text.utc(Instant.now()) + " UTC";
    page.headline(Topic.DATA, size + ". Written by " + made + ".");
    page.paragraph(
        "Written by "
            + made
            + ", with checkup analysis "
            + Findings.VERSION
            + ", from "
            + database
            + " (study "
            + study.id()
            + "): "
            + size
            + ".");
    page.table(
        "Starts and resumptions",
        Table.of(
            runs,
            run ->
                List.of(
                    Text.utc(run.at()),
                    run.campaign(),
                    run.bench(),
                    run.simulated() ? "simulated" : "real",
                    run.programVersion()),
            "Time (UTC)",
            "Campaign",
            "Bench",
            "Cells",
            "cellrig version"));
    refits(page, study);
    files(page, recordings);
  }

  private static void refits(Page page, StudyReader study) {
    page.table(
        "Models fitted during the run",
        Table.of(
                study.refits(),
                refit ->
                    List.of(
                        Objects.toString(refit.version(), Text.UNKNOWN),
                        Objects.toString(refit.cellType(), ""),
                        Text.utc(refit.fittedAt()),
                        String.valueOf(refit.checkups()),
                        Text.fixed(1000 * refit.ocvRmseV(), 1),
                        refit.note()),
                "Version",
                "Cell type",
                "Time (UTC)",
                "Checkups",
                "OCV residual (mV)",
                "Note")
            .withoutEmptyColumns());
  }

  private static void files(Page page, List<StoredRecording> recordings) {
    Map<String, List<StoredRecording>> byCell =
        recordings.stream()
            .filter(it -> it.source() != null)
            .collect(
                Collectors.groupingBy(
                    StoredRecording::cell, LinkedHashMap::new, Collectors.toList()));
    page.table(
        "Imported files by cell; the CSV names each, with its hash",
        Table.of(
            byCell.values(), SourcesSection::imports, "Cell", "Recordings", "Formats", "Samples"),
        new Table(
            List.of("Cell", "Checkup", "File", "Format", "Samples", "Hash"), imported(recordings)));
  }

  private static List<String> imports(List<StoredRecording> cell) {
    return List.of(
        cell.get(0).cell(),
        String.valueOf(cell.size()),
        Text.list(
            cell.stream()
                .map(it -> Objects.requireNonNull(it.source()).format())
                .distinct()
                .toList()),
        String.valueOf(cell.stream().mapToLong(StoredRecording::samples).sum()));
  }

  private static List<List<String>> imported(List<StoredRecording> recordings) {
    List<List<String>> rows = new ArrayList<>();
    for (StoredRecording it : recordings) {
      StoredRecording.Source source = it.source();
      if (source != null) {
        rows.add(
            List.of(
                it.cell(),
                Objects.toString(it.checkup(), Text.UNKNOWN),
                it.name(),
                source.format(),
                String.valueOf(it.samples()),
                source.hash()));
      }
    }
    return rows;
  }
}
