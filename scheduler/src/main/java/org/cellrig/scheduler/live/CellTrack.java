package org.cellrig.scheduler.live;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.store.Entry;
import org.cellrig.store.StoreException;
import org.cellrig.store.StoredCheckup;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.StudyReader;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Follows one cell from recording to recording. Its cursor is the last recording that it has
 * finished, with the Coulomb count at that moment.
 */
final class CellTrack {
  static final String KEY = "live/";

  record Advance(List<Entry> entries, boolean more) {}

  private final StudyReader reader;
  private final Setup setup;
  private final Models models;
  private final String cell;
  private final CoulombCount count;
  private long finished;
  private @Nullable RecordingTrack track;
  private List<Integer> assessed = List.of();
  private RecordingTrack.Capacities capacities;

  CellTrack(StudyReader reader, Setup setup, Models models, String cell, @Nullable String saved) {
    this.reader = reader;
    this.setup = setup;
    this.models = models;
    this.cell = cell;
    count = new CoulombCount(setup.cellType());
    double nominalAh = setup.cellType().capacityAh();
    capacities = new RecordingTrack.Capacities(nominalAh, nominalAh);
    if (saved != null) {
      String[] words = saved.split(" ", 2);
      finished = Long.parseLong(words[0]);
      count.restore(words[1]);
    }
  }

  Advance advance(Versions.View versions, int limit) {
    List<Entry> entries = new ArrayList<>();
    if (track == null) {
      Optional<StoredRecording> next = reader.nextRecording(cell, finished);
      if (next.isEmpty()) {
        return new Advance(entries, false);
      }
      track = open(next.get());
    }
    RecordingTrack current = track;
    long id = current.recording().id();
    List<Sample> samples = reader.samples(id, current.nextSeq(), limit);
    for (Sample sample : samples) {
      double benchTimeS = current.recording().benchTimeS() + sample.timeS();
      if (benchTimeS >= versions.settledS()) {
        return new Advance(entries, false);
      }
      current.accept(sample, versions.at(benchTimeS), entries);
    }
    if (samples.size() < limit && isOver(id, current.nextSeq())) {
      current.end(entries);
      finished = id;
      track = null;
      entries.add(new Entry.StateSaved(KEY + cell, id + " " + count.save()));
      return new Advance(entries, true);
    }
    return new Advance(entries, samples.size() == limit);
  }

  private boolean isOver(long id, long seen) {
    boolean replaced = reader.nextRecording(cell, id).isPresent();
    return reader
        .recording(id)
        .filter(it -> (it.ended() || replaced) && it.samples() == seen)
        .isPresent();
  }

  private RecordingTrack open(StoredRecording recording) {
    List<Integer> before =
        reader.checkups(cell).stream()
            .filter(it -> it.benchTimeS() <= recording.benchTimeS() + Rounds.MOMENT_S)
            .map(StoredCheckup::number)
            .filter(number -> !number.equals(recording.checkup()))
            .toList();
    // The checkups view will not do: later checkups may revise it, at a time that nobody fixes.
    if (!before.equals(assessed)) {
      assess(before);
      assessed = before;
    }
    List<Entry.Takeover> takeovers = reader.takeovers(recording.id());
    RecordingTrack.Stored stored =
        new RecordingTrack.Stored(
            takeovers.isEmpty() ? null : takeovers.get(takeovers.size() - 1),
            reader.latestEstimates(cell).stream()
                .filter(it -> it.recording() == recording.id())
                .mapToLong(Entry.Estimated::seq)
                .findFirst()
                .orElse(-1));
    return new RecordingTrack(recording, setup, models, count, capacities, stored);
  }

  private void assess(List<Integer> checkups) {
    try {
      for (Assessment checkup :
          Assessment.of(checkups.stream().map(n -> reader.findings(cell, n)).toList())) {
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
