package org.cellrig.scheduler.live;

import java.time.Instant;
import java.util.List;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.Start;
import org.cellrig.estimation.model.CellModel;
import org.cellrig.store.Entry;
import org.cellrig.store.StoredRecording;
import org.jspecify.annotations.Nullable;

/**
 * Runs the estimators through one recording, and picks the estimates to keep. After a restart it
 * brings them back to where they were by replaying the samples since the last takeover.
 */
final class RecordingTrack {
  private static final double REAL_TIME_INTERVAL_S = 4.5;

  // On the virtual clock, where months pass in minutes, a row also needs something to have changed.
  private static final double VIRTUAL_INTERVAL_S = 60;
  private static final double VIRTUAL_IDLE_INTERVAL_S = 900;
  private static final double SOC_CHANGE = 0.02;

  /** The cell's capacity when new, and at its last checkup. */
  record Capacities(double newAh, double latestAh) {}

  /** What earlier runs stored: the last takeover, and the last sample with estimates, or -1. */
  record Stored(Entry.@Nullable Takeover takeover, long seq) {}

  private final StoredRecording recording;
  private final Setup setup;
  private final Models models;
  private final CoulombCount count;
  private final Capacities capacities;
  private final Stored stored;
  private List<GuardedEstimator> estimators = List.of();
  private int version = Versions.NONE;
  private long seq = -1;
  private double timeS;
  private long keptSeq = -1;
  private double keptS;
  private int keptStep;
  private double movedAh;

  RecordingTrack(
      StoredRecording recording,
      Setup setup,
      Models models,
      CoulombCount count,
      Capacities capacities,
      Stored stored) {
    this.recording = recording;
    this.setup = setup;
    this.models = models;
    this.count = count;
    this.capacities = capacities;
    this.stored = stored;
    count.startRecording(capacities.latestAh());
  }

  StoredRecording recording() {
    return recording;
  }

  long nextSeq() {
    return seq + 1;
  }

  /** Takes the next sample, for which this is the newest model. */
  void accept(Sample sample, int newest, List<Entry> out) {
    seq++;
    timeS = sample.timeS();
    movedAh += Math.abs(count.accept(sample));
    Entry.Takeover takeover = takeover(newest);
    if (takeover != null) {
      start(takeover);
      if (seq > stored.seq()) {
        out.add(takeover);
      }
    }
    for (GuardedEstimator estimator : estimators) {
      estimator.accept(sample);
      logFailure(estimator, out);
    }
    if (version != Versions.NONE && (takeover != null || isDue(sample))) {
      keptStep = sample.step();
      keep(out);
    }
  }

  /** Keeps the estimates after the last sample. */
  void end(List<Entry> out) {
    if (keptSeq != seq) {
      keep(out);
    }
  }

  private Entry.@Nullable Takeover takeover(int newest) {
    if (seq <= stored.seq()) {
      Entry.Takeover last = stored.takeover();
      return last != null && last.seq() == seq ? last : null;
    }
    return newest > version
        ? new Entry.Takeover(recording.id(), seq, newest, capacities.newAh())
        : null;
  }

  private void start(Entry.Takeover takeover) {
    version = takeover.modelVersion();
    CellModel model = models.of(version, recording.cell());
    Start cold = Start.cold(takeover.newCapacityAh());
    estimators =
        setup.estimators().stream()
            .map(
                name ->
                    new GuardedEstimator(name, () -> setup.registry().create(name, model, cold)))
            .toList();
  }

  private boolean isDue(Sample sample) {
    double sinceS = timeS - keptS;
    if (!setup.virtualClock()) {
      return sinceS >= REAL_TIME_INTERVAL_S;
    }
    boolean changed = sample.step() != keptStep || movedAh >= SOC_CHANGE * capacities.latestAh();
    return sinceS >= (changed ? VIRTUAL_INTERVAL_S : VIRTUAL_IDLE_INTERVAL_S);
  }

  private void keep(List<Entry> out) {
    keptSeq = seq;
    keptS = timeS;
    movedAh = 0;
    for (GuardedEstimator estimator : estimators) {
      // A replay asks too, since an estimator may fail, and so restart, on being asked.
      Entry row =
          new Entry.Estimated(
              recording.id(),
              seq,
              timeS,
              estimator.name(),
              version,
              estimator.estimate(),
              count.soc());
      if (seq > stored.seq()) {
        out.add(row);
      }
      logFailure(estimator, out);
    }
  }

  private void logFailure(GuardedEstimator estimator, List<Entry> out) {
    String failure = estimator.takeFailure();
    if (failure != null && seq > stored.seq()) {
      String message =
          ("Estimator " + estimator.name() + " failed at sample " + seq + " of recording ")
              + (recording.id() + ", and starts again cold: " + failure);
      out.add(new Entry.Event(Instant.now(), recording.cell(), Entry.Level.WARNING, message));
    }
  }
}
