package org.cellrig.service.internal.report;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.cellrig.service.internal.figure.Text;
import org.cellrig.service.internal.report.Page.Topic;
import org.cellrig.store.Entry;
import org.cellrig.store.Exclusion;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.StudyReader;
import org.jspecify.annotations.Nullable;

/** What people wrote down, changed and kept out. */
final class NotesSection {
  private NotesSection() {}

  static void write(Page page, StudyReader study) {
    List<Entry.Note> notes = study.notes();
    List<Entry.Change> changes = study.changes();
    List<Exclusion> exclusions = study.exclusions();
    List<StoredRecording> spoiled =
        study.recordings().stream().filter(it -> it.spoiled() != null).toList();
    List<Entry.CellDescribed> described =
        study.cellDescriptions().stream().filter(it -> !it.properties().isEmpty()).toList();
    List<String> counts = new ArrayList<>();
    count(counts, notes, "note", "");
    count(counts, changes, "change", "");
    count(counts, exclusions, "checkup", " kept out of the fits and figures");
    count(counts, spoiled, "recording", " kept out of the fits");
    if (counts.isEmpty() && described.isEmpty()) {
      return;
    }
    page.section(counts.isEmpty() ? "The cells" : "Notes, changes and what was kept out");
    if (!counts.isEmpty()) {
      page.headline(Topic.LOG, "The study has " + Text.list(counts) + ".");
    }
    page.table(
        "Checkups kept out of the fits and figures",
        Table.of(
            exclusions,
            it -> List.of(it.cell(), String.valueOf(it.checkup()), it.reason()),
            "Cell",
            "Checkup",
            "Reason"));
    page.table(
        "Recordings kept out of the fits",
        Table.of(
            spoiled,
            it ->
                List.of(
                    it.cell(),
                    Objects.toString(it.checkup(), Text.UNKNOWN),
                    LogSection.name(it),
                    String.valueOf(it.spoiled())),
            "Cell",
            "Checkup",
            "Recording",
            "Reason"));
    page.table(
        "Changes",
        Table.of(
                changes,
                it -> dated(it.at(), it.cell(), it.user(), it.text()),
                "Time (UTC)",
                "Cell",
                "By",
                "Change")
            .withoutEmptyColumns());
    page.table(
        "Lab notes",
        Table.of(
                notes,
                it -> dated(it.at(), it.cell(), it.user(), it.text()),
                "Time (UTC)",
                "Cell",
                "By",
                "Note")
            .withoutEmptyColumns());
    page.table(
        "Properties of the cells",
        Table.of(described, it -> List.of(it.cell(), properties(it)), "Cell", "Properties"));
  }

  private static void count(List<String> counts, List<?> items, String noun, String ending) {
    if (!items.isEmpty()) {
      counts.add(Text.count(items.size(), noun) + ending);
    }
  }

  private static List<String> dated(Instant at, @Nullable String cell, String user, String text) {
    return List.of(Text.utc(at), Objects.toString(cell, ""), user, text);
  }

  private static String properties(Entry.CellDescribed cell) {
    return new TreeMap<>(cell.properties())
        .entrySet().stream()
            .map(it -> it.getKey() + ": " + it.getValue())
            .collect(Collectors.joining("; "));
  }
}
