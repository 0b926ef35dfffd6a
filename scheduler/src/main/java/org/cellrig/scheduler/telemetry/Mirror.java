package org.cellrig.scheduler.telemetry;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.cellrig.scheduler.telemetry.Position.Mark;
import org.cellrig.store.Entry;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.Study;
import org.cellrig.store.StudyReader;
import org.jspecify.annotations.Nullable;

/**
 * One bench's study within the collected one. It stores only what continues what it has, so repeats
 * and holes alike are passed over, and its position is read off the database itself.
 */
final class Mirror {
  private static final String KEY = "collect/";

  /** A request that no position has answered by then is taken as lost. */
  private static final long REQUEST_MS = 10_000;

  /** The name that it goes by here, and its number of log entries. */
  private record Saved(String name, long log) {}

  private final Study study;
  private final StudyReader reader;
  private final Topics source;
  private final Consumer<String> notes;
  private final Map<String, Mark> samples = new TreeMap<>();
  private final Map<String, Mark> estimates = new TreeMap<>();
  private final Stopwatch sinceRequest = new Stopwatch();
  private @Nullable Renaming renaming;
  private long log;
  private @Nullable String askedAfter;
  private boolean online;
  private boolean behind;

  Mirror(Study study, StudyReader reader, Topics source, Consumer<String> notes) {
    this.study = study;
    this.reader = reader;
    this.source = source;
    this.notes = notes;
    String saved = reader.savedStates(key()).get(key());
    if (saved != null) {
      restore(Json.read(saved, Saved.class));
    }
  }

  private String key() {
    return KEY + source.study();
  }

  private void restore(Saved saved) {
    Renaming names = new Renaming(saved.name(), source.study());
    renaming = names;
    log = saved.log();
    for (Entry.Origin origin : reader.origins()) {
      if (origin.study().equals(source.study())) {
        StoredRecording recording = reader.recording(origin.recording()).orElseThrow();
        String cell = names.benchCell(recording.cell());
        names.add(origin.benchRecording(), recording.id());
        samples.put(cell, new Mark(origin.benchRecording(), recording.samples()));
        for (Entry.Estimated last : reader.latestEstimates(recording.cell())) {
          if (last.recording() == recording.id()) {
            estimates.put(cell, new Mark(origin.benchRecording(), last.seq() + 1));
          }
        }
      }
    }
  }

  /** The bench's own name, or with a number if another of its studies has that already. */
  private String freeName() {
    Set<String> taken =
        reader.savedStates(KEY).values().stream()
            .map(saved -> Json.read(saved, Saved.class).name())
            .collect(Collectors.toSet());
    String plain = Topics.escape(source.bench());
    String name = plain;
    for (int n = 2; taken.contains(name); n++) {
      name = plain + "-" + n;
    }
    return name;
  }

  /** Returns whether a checkup may have ended or changed. */
  boolean take(Payloads.Log message) {
    Renaming names = renaming == null ? new Renaming(freeName(), source.study()) : renaming;
    long before = log;
    long lastId = study.lastRecordingId();
    List<Entry> entries = new ArrayList<>();
    for (Payloads.LogEntry next : message.entries()) {
      if (next.number() == log + 1 && hasReached(next.needs())) {
        log++;
        Entry entry = next.read().orElse(null);
        if (entry instanceof Entry.RecordingStarted started) {
          entries.add(names.add(started.recording(), ++lastId));
          samples.put(started.cell(), new Mark(started.recording(), 0));
        }
        if (entry != null) {
          names.translate(entry).ifPresent(entries::add);
        }
      }
    }
    if (log > before) {
      entries.add(new Entry.StateSaved(key(), Json.text(new Saved(names.bench(), log))));
      study.commit(entries);
      if (renaming == null) {
        notes.accept("Collecting bench " + source.bench() + " as " + names.name("CELL") + ".");
      }
      renaming = names;
    }
    return entries.stream()
        .anyMatch(it -> it instanceof Entry.CheckupEnded || it instanceof Entry.RecordingEnded);
  }

  private boolean hasReached(Map<String, Mark> needs) {
    return needs.entrySet().stream()
        .noneMatch(it -> samples.getOrDefault(it.getKey(), Mark.START).isBefore(it.getValue()));
  }

  void take(Payloads.Samples batch) {
    Mark due = samples.get(batch.cell());
    long endSeq = batch.firstSeq() + batch.timeS().size();
    if (renaming == null
        || due == null
        || due.recording() != batch.recording()
        || due.seq() < batch.firstSeq()
        || due.seq() >= endSeq) {
      return;
    }
    long recording = renaming.id(batch.recording());
    List<Entry> entries = new ArrayList<>();
    for (long seq = due.seq(); seq < endSeq; seq++) {
      entries.add(
          new Entry.SampleLogged(recording, seq, batch.sample((int) (seq - batch.firstSeq()))));
    }
    study.commit(entries);
    samples.put(batch.cell(), new Mark(batch.recording(), endSeq));
  }

  void take(Payloads.Estimates batch) {
    Mark due = estimates.getOrDefault(batch.cell(), Mark.START);
    if (renaming == null || !renaming.knows(batch.recording()) || due.isBefore(batch.after())) {
      return;
    }
    long recording = renaming.id(batch.recording());
    List<Payloads.Row> rows =
        batch.estimates().stream()
            .filter(row -> !new Mark(batch.recording(), row.seq()).isBefore(due))
            .toList();
    if (!rows.isEmpty()) {
      study.commit(rows.stream().map(row -> row.entry(recording)).toList());
      estimates.put(batch.cell(), new Mark(batch.recording(), rows.get(rows.size() - 1).seq() + 1));
    }
  }

  void take(Entry.CellStatus state) {
    if (renaming != null) {
      study.commit(List.of(renaming.translate(state)));
    }
  }

  void take(Payloads.Status status) {
    if (renaming != null) {
      List<Entry> entries =
          new ArrayList<>(status.chambers().stream().map(renaming::translate).toList());
      if (online && status.lost()) {
        String message =
            "Bench " + renaming.bench() + " has lost its link to the broker, or has died.";
        entries.add(new Entry.Event(Instant.now(), null, Entry.Level.WARNING, message));
      }
      study.commit(entries);
    }
    if (online != status.online()) {
      String gone =
          behind ? "is offline. To get the rest of its data, run its campaign again" : "is offline";
      notes.accept("Bench " + source.bench() + " " + (status.online() ? "is online" : gone) + ".");
    }
    online = status.online();
  }

  /**
   * Says what has arrived, given what the bench has sent. It asks for the rest only once the bench
   * has heard the request before or has reconnected, or each old position in a backlog would send
   * the bench back.
   */
  Payloads.Progress answer(Payloads.Progress sent) {
    Position own = new Position(log, samples, estimates);
    boolean lacking = own.lacksAnyOf(sent.position());
    if (lacking != behind) {
      notes.accept(
          lacking
              ? "Asking bench " + source.bench() + " for what is missing. It answers while it runs."
              : "Bench " + source.bench() + " is up to date.");
    }
    behind = lacking;
    boolean heard = !Objects.equals(sent.request(), askedAfter);
    if (!behind || !(heard || sinceRequest.passed(REQUEST_MS))) {
      return new Payloads.Progress(own, null);
    }
    askedAfter = sent.request();
    sinceRequest.restart();
    return new Payloads.Progress(own, UUID.randomUUID().toString());
  }
}
