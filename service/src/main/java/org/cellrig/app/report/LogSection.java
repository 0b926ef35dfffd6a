package org.cellrig.app.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.cellrig.store.Entry;
import org.cellrig.store.Numbered;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.StudyReader;

/** What went wrong or unseen: alarms, warnings, gaps and spoiled recordings. */
final class LogSection {
  private LogSection() {}

  static void write(Page page, StudyReader study) {
    page.section("Gaps and alarms");
    Map<Long, StoredRecording> recordings = new LinkedHashMap<>();
    study.recordings().forEach(it -> recordings.put(it.id(), it));
    List<Entry.Event> events =
        study.latestEvents(Entry.Level.WARNING, Integer.MAX_VALUE).stream()
            .map(Numbered::value)
            .sorted(Comparator.comparing(Entry.Event::level).reversed())
            .toList();
    long alarms = events.stream().filter(it -> it.level() == Entry.Level.ALARM).count();
    List<List<String>> gaps = gaps(study.gaps(), recordings);
    List<List<String>> remarks = remarks(List.copyOf(recordings.values()));
    String counts =
        String.join(
                ", ",
                Text.count(alarms, "alarm"),
                Text.count(events.size() - alarms, "warning"),
                Text.count(gaps.size(), "gap"),
                Text.count(remarks.size(), "remark"))
            + " on recordings.";
    String found =
        events.isEmpty() && gaps.isEmpty() && remarks.isEmpty()
            ? "No alarm, warning or gap is on record."
            : counts;
    page.headline("Log", found);
    page.paragraph(found);
    page.table(
        "Alarms, then warnings, newest first",
        List.of("Time (UTC)", "Level", "Cell", "Message"),
        events.stream()
            .map(
                it ->
                    List.of(
                        Text.utc(it.at()),
                        it.level().name().toLowerCase(Locale.ROOT),
                        Objects.requireNonNullElse(it.cell(), ""),
                        it.message()))
            .toList());
    page.table(
        "Stretches that nobody observed, longest first",
        List.of("Cell", "Recording", "From (s)", "Length (s)", "Cause"),
        gaps);
    page.table("Remarks on recordings", List.of("Cell", "Recording", "Remark"), remarks);
  }

  private static List<List<String>> gaps(
      List<Entry.Gap> gaps, Map<Long, StoredRecording> recordings) {
    List<List<String>> rows = new ArrayList<>();
    for (Entry.Gap gap :
        gaps.stream().sorted(Comparator.comparingDouble(it -> it.startS() - it.endS())).toList()) {
      // A run may have begun the gap's recording after the recordings were read.
      StoredRecording in = recordings.get(gap.recording());
      if (in != null) {
        String lengthS = Text.fixed(gap.endS() - gap.startS(), 1);
        rows.add(List.of(in.cell(), name(in), Text.fixed(gap.startS(), 1), lengthS, gap.cause()));
      }
    }
    return rows;
  }

  private static List<List<String>> remarks(List<StoredRecording> recordings) {
    List<List<String>> rows = new ArrayList<>();
    for (StoredRecording it : recordings) {
      if (it.spoiled() != null) {
        rows.add(List.of(it.cell(), name(it), "Kept out of fits: " + it.spoiled()));
      }
      if (it.source() != null) {
        it.source().warnings().forEach(warning -> rows.add(List.of(it.cell(), name(it), warning)));
      }
    }
    return rows;
  }

  private static String name(StoredRecording recording) {
    return recording.name() + " (" + recording.id() + ")";
  }
}
