package org.cellrig.scheduler.internal.live;

import java.util.ArrayList;
import java.util.List;
import org.cellrig.estimation.Sample;
import org.cellrig.scheduler.internal.refit.Models;
import org.cellrig.scheduler.internal.refit.Versions;
import org.cellrig.store.Entry;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.StudyReader;
import org.jspecify.annotations.Nullable;

/**
 * Cuts one recording into batches, counts its charge, and picks the samples whose estimates are
 * kept. After a restart it brings the estimators back to where they were, by replaying the samples
 * since the last takeover.
 */
final class RecordingTrack {
  private static final double REAL_TIME_INTERVAL_S = 4.5;

  // On the virtual clock, where months pass in minutes, a row also needs something to have changed.
  private static final double VIRTUAL_INTERVAL_S = 60;
  private static final double VIRTUAL_IDLE_INTERVAL_S = 900;
  private static final double SOC_CHANGE = 0.02;

  /** The cell's capacity when new, and at its last checkup. Estimators are told the first only. */
  record Capacities(double newAh, double latestAh) {}

  private final StudyReader reader;
  private final StoredRecording recording;
  private final Models models;
  private final CoulombCount count;
  private final Capacities capacities;
  private final boolean virtualClock;

  // What earlier runs stored: the last takeover, and the last sample with estimates, or -1.
  private final Entry.@Nullable Takeover storedTakeover;
  private final long storedSeq;

  private int version = Versions.NONE;
  private long seq = -1;
  private double timeS;
  private long keptSeq = -1;
  private double keptS;
  private int keptStep;
  private double movedAh;
  private boolean behind;

  RecordingTrack(
      StudyReader reader,
      StoredRecording recording,
      Models models,
      CoulombCount count,
      Capacities capacities,
      boolean virtualClock) {
    this.reader = reader;
    this.recording = recording;
    this.models = models;
    this.count = count;
    this.capacities = capacities;
    this.virtualClock = virtualClock;
    List<Entry.Takeover> takeovers = reader.takeovers(recording.id());
    storedTakeover = takeovers.isEmpty() ? null : takeovers.get(takeovers.size() - 1);
    storedSeq =
        reader.latestEstimates(recording.cell()).stream()
            .filter(it -> it.recording() == recording.id())
            .mapToLong(Entry.Estimated::seq)
            .findFirst()
            .orElse(-1);
    count.startRecording(capacities.latestAh());
  }

  /** The model of the last batch. */
  int version() {
    return version;
  }

  /** Whether no earlier run has stored the estimates after this sample. */
  boolean isNew(long sample) {
    return sample > storedSeq;
  }

  boolean replaying() {
    return seq < storedSeq;
  }

  /** Whether the last batch left samples that are ready. */
  boolean behind() {
    return behind;
  }

  /** Up to {@code limit} samples: those whose model is settled, as far as the next takeover. */
  Batch next(Versions.View versions, int limit) {
    long firstSeq = seq + 1;
    List<Sample> samples = reader.samples(recording.id(), firstSeq, limit);
    List<Batch.Row> rows = new ArrayList<>();
    Batch.Takeover takeover = null;
    behind = samples.size() == limit;
    int taken = 0;
    for (Sample sample : samples) {
      double benchTimeS = recording.benchTimeS() + sample.timeS();
      boolean settled = benchTimeS < versions.settledS();
      Entry.Takeover start = settled ? takeoverAt(seq + 1, versions.at(benchTimeS)) : null;
      if (!settled || (start != null && taken > 0)) {
        behind = settled;
        break;
      }
      takeover = start == null ? takeover : begin(start);
      take(sample, start != null, rows);
      taken++;
    }
    boolean over = taken == samples.size() && taken < limit && isOver();
    if (over && version != Versions.NONE && keptSeq != seq) {
      keep(rows);
    }
    return new Batch(recording.id(), firstSeq, samples.subList(0, taken), rows, takeover, over);
  }

  private Entry.@Nullable Takeover takeoverAt(long sample, int newest) {
    if (!isNew(sample)) {
      return storedTakeover != null && storedTakeover.seq() == sample ? storedTakeover : null;
    }
    return newest != Versions.NONE && newest != version
        ? new Entry.Takeover(recording.id(), sample, newest, capacities.newAh())
        : null;
  }

  private Batch.Takeover begin(Entry.Takeover start) {
    version = start.modelVersion();
    return new Batch.Takeover(
        start,
        models.of(version, recording.cell()),
        isNew(start.seq()) ? null : reader.firstGuesses(recording.id(), start.seq()));
  }

  private void take(Sample sample, boolean starts, List<Batch.Row> rows) {
    seq++;
    timeS = sample.timeS();
    movedAh += Math.abs(count.accept(sample));
    // A replay asks too, since an estimator may fail, and so restart, on being asked.
    if (version != Versions.NONE && (starts || isDue(sample))) {
      keptStep = sample.step();
      keep(rows);
    }
  }

  private boolean isDue(Sample sample) {
    double sinceS = timeS - keptS;
    if (!virtualClock) {
      return sinceS >= REAL_TIME_INTERVAL_S;
    }
    boolean changed = sample.step() != keptStep || movedAh >= SOC_CHANGE * capacities.latestAh();
    return sinceS >= (changed ? VIRTUAL_INTERVAL_S : VIRTUAL_IDLE_INTERVAL_S);
  }

  private void keep(List<Batch.Row> rows) {
    keptSeq = seq;
    keptS = timeS;
    movedAh = 0;
    rows.add(new Batch.Row(seq, timeS, count.soc()));
  }

  private boolean isOver() {
    boolean replaced = reader.nextRecording(recording.cell(), recording.id()).isPresent();
    return reader
        .recording(recording.id())
        .filter(it -> (it.ended() || replaced) && it.samples() == seq + 1)
        .isPresent();
  }
}
