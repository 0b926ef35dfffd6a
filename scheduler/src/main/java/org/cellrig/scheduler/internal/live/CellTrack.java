package org.cellrig.scheduler.internal.live;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.internal.belief.Belief;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.labconfig.CellType;
import org.cellrig.scheduler.internal.live.GuardedEstimator.Answers;
import org.cellrig.scheduler.internal.refit.CheckupSelection;
import org.cellrig.scheduler.internal.refit.Models;
import org.cellrig.scheduler.internal.refit.Rounds;
import org.cellrig.scheduler.internal.refit.Versions;
import org.cellrig.store.Entry;
import org.cellrig.store.StoreException;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.StudyReader;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Follows one cell from recording to recording, and turns its estimators' answers into entries. */
final class CellTrack {
  static final String KEY = "live/";

  /** Half of the last digit that is shown. */
  private static final double SHOWN_SOC = 0.0005;

  private static final Estimate HUNG = Estimate.decline("stopped, because it hung");

  private final StudyReader reader;
  private final String cell;
  private final CellType type;
  private final Models models;
  private final boolean virtualClock;
  private final CoulombCount count;
  private final Map<String, Knowledge> knowledge = new TreeMap<>();
  private long finished;
  private @Nullable RecordingTrack track;
  private List<Integer> assessed = List.of();
  private RecordingTrack.Capacities capacities;
  private double storedSoc = Double.POSITIVE_INFINITY;
  private boolean behind;

  CellTrack(
      StudyReader reader,
      String cell,
      CellType type,
      Models models,
      boolean virtualClock,
      @Nullable String saved) {
    this.reader = reader;
    this.cell = cell;
    this.type = type;
    this.models = models;
    this.virtualClock = virtualClock;
    count = new CoulombCount(type);
    capacities = new RecordingTrack.Capacities(type.capacityAh(), type.capacityAh());
    if (saved != null) {
      Cursor cursor = Cursor.read(saved);
      finished = cursor.recording();
      count.restore(cursor.count());
      knowledge.putAll(cursor.estimators());
    }
  }

  CellType type() {
    return type;
  }

  Knowledge knowledge(String estimator) {
    return knowledge.getOrDefault(estimator, Knowledge.NONE);
  }

  /** Whether more may be waiting after the last batch. */
  boolean behind() {
    return behind;
  }

  /** The next batch, if there is anything new. It must be recorded before another is asked for. */
  Optional<Batch> next(Versions.View versions, int limit) {
    if (track == null) {
      track = reader.nextRecording(cell, finished).map(this::open).orElse(null);
    }
    if (track == null) {
      return Optional.empty();
    }
    Batch batch = track.next(versions, limit);
    behind = batch.endsRecording() || track.behind();
    return batch.samples().isEmpty() && !behind ? Optional.empty() : Optional.of(batch);
  }

  /** Adds what is to be stored of a batch. The answers are by estimator; one that hung has none. */
  void record(Batch batch, Map<String, Optional<Answers>> answers, List<Entry> out) {
    RecordingTrack current = Objects.requireNonNull(track);
    Batch.Takeover takeover = batch.takeover();
    if (takeover != null && takeover.stored() == null) {
      out.add(takeover.entry());
      answers.forEach((name, given) -> recordFirstGuess(takeover.entry(), name, given, out));
    }
    answers.forEach((name, given) -> note(batch, name, given, current, out));
    for (int k = 0; k < batch.rows().size(); k++) {
      Batch.Row row = batch.rows().get(k);
      if (current.isNew(row.seq())) {
        for (Map.Entry<String, Optional<Answers>> each : answers.entrySet()) {
          Estimate estimate =
              each.getValue().isPresent() ? each.getValue().get().estimates().get(k) : HUNG;
          out.add(
              new Entry.Estimated(
                  batch.recording(),
                  row.seq(),
                  row.timeS(),
                  each.getKey(),
                  current.version(),
                  estimate,
                  row.coulombSoc()));
        }
      }
    }
    recordCount(current, out);
    if (batch.endsRecording()) {
      finished = batch.recording();
      track = null;
      knowledge.keySet().retainAll(answers.keySet());
      out.add(
          new Entry.StateSaved(KEY + cell, new Cursor(finished, count.save(), knowledge).write()));
    }
  }

  /** One that has hung gets its first guess all the same, for the run that starts it again. */
  private void recordFirstGuess(
      Entry.Takeover start, String name, Optional<Answers> given, List<Entry> out) {
    Belief guess = given.map(Answers::firstGuess).orElseGet(() -> knowledge(name).at(start));
    if (!guess.equals(Belief.NONE)) {
      out.add(new Entry.FirstGuess(start.recording(), start.seq(), name, guess.soc(), guess.soh()));
    }
  }

  private void note(
      Batch batch, String name, Optional<Answers> given, RecordingTrack current, List<Entry> out) {
    if (given.isEmpty()) {
      knowledge.computeIfPresent(name, (key, it) -> it.with(it.belief().afterGap()));
      return;
    }
    knowledge.put(name, given.get().knowledge());
    given.get().failures().stream()
        .filter(failure -> current.isNew(failure.seq()))
        .forEach(failure -> out.add(warning(batch, name, failure)));
  }

  /** While a restart replays old samples, the count that is stored is the newer one. */
  private void recordCount(RecordingTrack current, List<Entry> out) {
    double soc = count.soc();
    boolean same =
        Double.isNaN(soc) ? Double.isNaN(storedSoc) : Math.abs(soc - storedSoc) < SHOWN_SOC;
    if (!same && !current.replaying()) {
      storedSoc = soc;
      out.add(new Entry.Counted(cell, soc));
    }
  }

  private Entry warning(Batch batch, String name, GuardedEstimator.Failure failure) {
    String message =
        ("Estimator " + name + " failed at sample " + failure.seq() + " of recording ")
            + (batch.recording() + ", and starts again cold: " + failure.cause());
    return new Entry.Event(Instant.now(), cell, Entry.Level.WARNING, message);
  }

  private RecordingTrack open(StoredRecording recording) {
    List<Integer> before =
        CheckupSelection.endedBy(
                reader, reader.checkups(cell), recording.benchTimeS() + Rounds.MOMENT_S)
            .getOrDefault(cell, List.of())
            .stream()
            .filter(number -> !number.equals(recording.checkup()))
            .toList();
    // The checkups view will not do: later checkups may revise it, at a time that nobody fixes.
    if (!before.equals(assessed)) {
      assess(before);
      assessed = before;
    }
    return new RecordingTrack(reader, recording, models, count, capacities, virtualClock);
  }

  private void assess(List<Integer> checkups) {
    try {
      for (Assessment checkup : Assessment.of(CheckupSelection.read(reader, cell, checkups, 2))) {
        if (checkup.measured()) {
          capacities = new RecordingTrack.Capacities(checkup.newCapacityAh(), checkup.capacityAh());
        }
      }
    } catch (StoreException unread) {
      throw unread;
    } catch (RuntimeException e) {
      // The refit reports it. One cell's odd checkup must not stop every cell's estimates.
      LoggerFactory.getLogger(CellTrack.class).debug("{} keeps its capacity", cell, e);
    }
  }
}
