package org.cellrig.scheduler.telemetry;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.cellrig.estimation.Sample;
import org.cellrig.scheduler.telemetry.Position.Mark;
import org.cellrig.scheduler.telemetry.Topics.Message;
import org.cellrig.store.Entry;
import org.cellrig.store.Numbered;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.StudyReader;

/** The next messages after a position in a study, and the position that they lead to. */
final class Feed {
  private static final int LOG_ENTRIES = 500;
  private static final int BATCH_SAMPLES = 1000;

  /** Samples per feed, shared among the cells. */
  private static final int FEED_SAMPLES = 30_000;

  private final StudyReader reader;
  private final Topics topics;
  private final Map<String, Mark> samples;
  private final Map<String, Mark> estimates;
  private final List<Message> messages = new ArrayList<>();
  private long log;
  private boolean more;

  /** Reads on from a position. Events that are {@code news} go to their own topic as well. */
  Feed(StudyReader reader, Topics topics, Position from, Predicate<Numbered<Entry.Event>> news) {
    this.reader = reader;
    this.topics = topics;
    log = from.log();
    samples = new TreeMap<>(from.samples());
    estimates = new TreeMap<>(from.estimates());
    addLog(news);
    int limit = Math.max(64, FEED_SAMPLES / Math.max(1, samples.size()));
    for (String cell : List.copyOf(samples.keySet())) {
      addSamples(cell, limit);
      addEstimates(cell);
    }
  }

  List<Message> messages() {
    return messages;
  }

  Position position() {
    return new Position(log, samples, estimates);
  }

  /** Whether a limit cut it short. */
  boolean more() {
    return more;
  }

  private void addLog(Predicate<Numbered<Entry.Event>> news) {
    List<Payloads.LogEntry> entries = new ArrayList<>();
    List<Numbered<Entry>> facts = reader.factsAfter(log, LOG_ENTRIES);
    for (Numbered<Entry> fact : facts) {
      Map<String, Mark> needs = needs(fact.value());
      if (needs.entrySet().stream().anyMatch(it -> mark(it.getKey()).isBefore(it.getValue()))) {
        break;
      }
      log = fact.number();
      entries.add(Payloads.LogEntry.of(log, withoutFiles(fact.value()), needs));
      if (fact.value() instanceof Entry.RecordingStarted started) {
        samples.put(started.cell(), new Mark(started.recording(), 0));
      } else if (fact.value() instanceof Entry.Event event
          && news.test(new Numbered<>(log, event))) {
        messages.add(topics.message(event.cell(), Topics.EVENT, event));
      }
    }
    if (!entries.isEmpty()) {
      messages.add(topics.message(null, Topics.LOG, new Payloads.Log(entries)));
    }
    more |= entries.size() < facts.size() || facts.size() == LOG_ENTRIES;
  }

  /** A recording's end, or the start of the cell's next, must follow its last sample. */
  private Map<String, Mark> needs(Entry entry) {
    long closes = 0;
    if (entry instanceof Entry.RecordingEnded ended) {
      closes = ended.recording();
    } else if (entry instanceof Entry.RecordingStarted started) {
      closes = mark(started.cell()).recording();
    }
    StoredRecording recording = closes == 0 ? null : reader.recording(closes).orElse(null);
    return recording == null || mark(recording.cell()).recording() != closes
        ? Map.of()
        : Map.of(recording.cell(), new Mark(closes, recording.samples()));
  }

  /** A lab file may hold addresses that are not for every subscriber's eyes. */
  private static Entry withoutFiles(Entry entry) {
    return entry instanceof Entry.RunStarted run
        ? new Entry.RunStarted(
            run.at(),
            run.began(),
            run.campaign(),
            run.bench(),
            run.simulated(),
            run.programVersion(),
            Map.of())
        : entry;
  }

  private Mark mark(String cell) {
    return samples.getOrDefault(cell, Mark.START);
  }

  private void addSamples(String cell, int limit) {
    Mark from = mark(cell);
    List<Sample> next = reader.samples(from.recording(), from.seq(), limit);
    for (int k = 0; k < next.size(); k += BATCH_SAMPLES) {
      List<Sample> batch = next.subList(k, Math.min(next.size(), k + BATCH_SAMPLES));
      Mark first = new Mark(from.recording(), from.seq() + k);
      messages.add(topics.message(cell, Topics.SAMPLES, Payloads.Samples.of(cell, first, batch)));
    }
    samples.put(cell, new Mark(from.recording(), from.seq() + next.size()));
    more |= next.size() == limit;
  }

  private void addEstimates(String cell) {
    Mark after = estimates.getOrDefault(cell, Mark.START);
    List<Entry.Estimated> next = reader.estimatesFrom(cell, after.recording(), after.seq());
    if (next.isEmpty() || next.get(0).recording() > mark(cell).recording()) {
      return;
    }
    Entry.Estimated last = next.get(next.size() - 1);
    List<Payloads.Row> rows = next.stream().map(Payloads.Row::of).toList();
    Payloads.Estimates body = new Payloads.Estimates(cell, last.recording(), after, rows);
    messages.add(topics.message(cell, Topics.ESTIMATE, body));
    estimates.put(cell, new Mark(last.recording(), last.seq() + 1));
    more |= !reader.estimatesFrom(cell, last.recording(), last.seq() + 1).isEmpty();
  }
}
