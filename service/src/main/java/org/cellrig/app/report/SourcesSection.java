package org.cellrig.app.report;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.cellrig.estimation.signal.Findings;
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
        : "Simulated: the cells of bench "
            + String.join(", ", benches)
            + " are a model, and no figure about them is a measurement.";
  }

  static void write(
      Page page, StudyReader study, List<Entry.RunStarted> runs, Report.Inputs inputs) {
    page.section("Data and version");
    List<StoredRecording> recordings = study.recordings();
    String size =
        String.join(
            ", ",
            Text.count(study.cells().size(), "cell"),
            Text.count(inputs.findings().size(), "checkup"),
            Text.count(recordings.size(), "recording"),
            Text.count(recordings.stream().mapToLong(StoredRecording::samples).sum(), "sample"));
    String made = "cellrig " + inputs.version() + " on " + Text.utc(Instant.now()) + " UTC";
    page.headline("Data", size + ". Written by " + made + ".");
    page.paragraph(
        "Written by "
            + made
            + ", with checkup analysis "
            + Findings.VERSION
            + ", from "
            + inputs.database()
            + " (study "
            + study.id()
            + "): "
            + size
            + ".");
    page.table(
        "Starts and resumptions",
        List.of("Time (UTC)", "Campaign", "Bench", "Cells", "cellrig version"),
        runs.stream()
            .map(
                run ->
                    List.of(
                        Text.utc(run.at()),
                        run.campaign(),
                        run.bench(),
                        run.simulated() ? "simulated" : "real",
                        run.programVersion()))
            .toList());
    page.table(
        "Models fitted during the run",
        List.of("Version", "Time (UTC)", "Checkups", "OCV residual (mV)", "Note"),
        study.refits().stream()
            .map(
                refit ->
                    List.of(
                        Objects.toString(refit.version(), Text.UNKNOWN),
                        Text.utc(refit.fittedAt()),
                        String.valueOf(refit.checkups()),
                        Text.fixed(1000 * refit.ocvRmseV(), 1),
                        refit.note()))
            .toList());
    page.table(
        "Imported files",
        List.of("Cell", "Checkup", "File", "Format", "Samples", "Hash begins"),
        imported(recordings));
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
                source.hash().substring(0, Math.min(16, source.hash().length()))));
      }
    }
    return rows;
  }
}
