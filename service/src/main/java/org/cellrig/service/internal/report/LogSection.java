package org.cellrig.service.internal.report;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.cellrig.service.internal.figure.Text;
import org.cellrig.service.internal.report.Page.Topic;
import org.cellrig.store.Entry;
import org.cellrig.store.Numbered;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.StudyReader;

/** What went wrong or unseen: alarms, warnings, gaps and the importer's remarks. */
final class LogSection {
  private static final Pattern FIGURE = Pattern.compile("-?\\d+([.,:]\\d+)*");
  private static final Pattern ASIDE = Pattern.compile(" \\(.*\\)$");
  private static final int NAMED_CELLS = 4;

  private record Remark(StoredRecording on, String text) {}

  private record Unseen(StoredRecording in, double startS, double lengthS, String cause) {}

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
    List<Unseen> gaps = gaps(study.gaps(), recordings);
    List<Remark> remarks = new ArrayList<>();
    for (StoredRecording it : recordings.values()) {
      if (it.source() != null) {
        it.source().warnings().forEach(warning -> remarks.add(new Remark(it, warning)));
      }
    }
    String found =
        (events.isEmpty() && gaps.isEmpty()
                ? "No alarm, warning or gap is on record."
                : "On record: %s, %s and %s."
                    .formatted(
                        Text.count(alarms, "alarm"),
                        Text.count(events.size() - alarms, "warning"),
                        Text.count(gaps.size(), "gap")))
            + (remarks.isEmpty()
                ? ""
                : " Importing the files gave " + Text.count(remarks.size(), "remark") + ".");
    page.headline(Topic.LOG, found);
    page.paragraph(
        found
            + (events.isEmpty() && remarks.isEmpty() && gaps.isEmpty()
                ? ""
                : " Like entries share a row, and the CSV has each one."));
    events(page, events);
    page.table(
        "Stretches that nobody observed",
        Table.of(
            alike(gaps, Unseen::cause),
            LogSection::row,
            "Gaps",
            "Cells",
            "Longest (s)",
            "In all (s)",
            "Cause of the longest"),
        Table.of(
            gaps,
            it ->
                List.of(
                    it.in().cell(),
                    name(it.in()),
                    Text.fixed(it.startS(), 1),
                    Text.fixed(it.lengthS(), 1),
                    it.cause()),
            "Cell",
            "Recording",
            "From (s)",
            "Length (s)",
            "Cause"));
    remarks(page, remarks);
  }

  private static void remarks(Page page, List<Remark> remarks) {
    page.table(
        "Remarks on imported files",
        Table.of(
            alike(remarks, Remark::text),
            like ->
                List.of(
                    String.valueOf(like.size()),
                    cells(like, it -> it.on().cell()),
                    like.get(0).text()),
            "Times",
            "Cells",
            "The first of them"),
        Table.of(
            remarks,
            it -> List.of(it.on().cell(), name(it.on()), it.text()),
            "Cell",
            "Recording",
            "Remark"));
  }

  private static void events(Page page, List<Entry.Event> events) {
    page.table(
        "Alarms, then warnings, newest first",
        Table.of(
            alike(events, it -> it.level() + it.message()),
            like ->
                List.of(
                    Text.utc(like.get(0).at()),
                    level(like.get(0)),
                    String.valueOf(like.size()),
                    cells(like, it -> Objects.toString(it.cell(), "the bench")),
                    like.get(0).message()),
            "Latest (UTC)",
            "Level",
            "Times",
            "Cells",
            "The latest of them"),
        Table.of(
            events,
            it ->
                List.of(
                    Text.utc(it.at()), level(it), Objects.toString(it.cell(), ""), it.message()),
            "Time (UTC)",
            "Level",
            "Cell",
            "Message"));
  }

  private static String level(Entry.Event event) {
    return event.level().name().toLowerCase(Locale.ROOT);
  }

  /** Gathers those whose words are the same but for their figures, or for a closing bracket. */
  private static <T> Collection<List<T>> alike(List<T> items, Function<T, String> words) {
    Function<T, String> form =
        it -> FIGURE.matcher(ASIDE.matcher(words.apply(it)).replaceAll("")).replaceAll("#");
    return items.stream()
        .collect(Collectors.groupingBy(form, LinkedHashMap::new, Collectors.toList()))
        .values();
  }

  private static <T> String cells(List<T> items, Function<T, String> cell) {
    return Text.some(items.stream().map(cell).distinct().sorted().toList(), NAMED_CELLS);
  }

  private static List<String> row(List<Unseen> like) {
    return List.of(
        String.valueOf(like.size()),
        cells(like, it -> it.in().cell()),
        Text.fixed(like.get(0).lengthS(), 1),
        Text.fixed(like.stream().mapToDouble(Unseen::lengthS).sum(), 1),
        like.get(0).cause());
  }

  /** The longest first. */
  private static List<Unseen> gaps(List<Entry.Gap> gaps, Map<Long, StoredRecording> recordings) {
    List<Unseen> found = new ArrayList<>();
    for (Entry.Gap gap : gaps) {
      // A run may have begun the gap's recording after the recordings were read.
      StoredRecording in = recordings.get(gap.recording());
      if (in != null) {
        found.add(new Unseen(in, gap.startS(), gap.endS() - gap.startS(), gap.cause()));
      }
    }
    found.sort(Comparator.comparingDouble(Unseen::lengthS).reversed());
    return found;
  }

  static String name(StoredRecording recording) {
    return recording.name() + " (" + recording.id() + ")";
  }
}
