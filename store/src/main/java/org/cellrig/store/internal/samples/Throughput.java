package org.cellrig.store.internal.samples;

import org.cellrig.estimation.Sample;
import org.cellrig.store.internal.sqlite.Database;
import org.cellrig.store.internal.sqlite.Row;

/**
 * The charge that has moved through a cell, either way, in one recording. It is counted from the
 * samples and not from the steps, whose net charge says nothing of a drive cycle.
 */
public final class Throughput {
  private double movedAh;
  private double lastS;
  private double lastCounterAh;

  private Throughput(double movedAh, double lastS, double lastCounterAh) {
    this.movedAh = movedAh;
    this.lastS = lastS;
    this.lastCounterAh = lastCounterAh;
  }

  /** The count of a recording so far. */
  static Throughput of(Database db, long recording) {
    return db.first(
            "SELECT moved_ah, last_s, last_counter_ah FROM throughput"
                + " JOIN recording ON id = recording WHERE recording = ?",
            row -> new Throughput(row.real(), row.real(), row.real()),
            recording)
        .orElseGet(() -> new Throughput(0, Double.NaN, Double.NaN));
  }

  void add(Sample sample) {
    double countedAh = sample.counterAh() - lastCounterAh;
    double ah =
        Double.isNaN(countedAh) ? sample.currentA() * (sample.timeS() - lastS) / 3600 : countedAh;
    if (!sample.afterGap() && Double.isFinite(ah)) {
      movedAh += Math.abs(ah);
    }
    lastS = sample.timeS();
    lastCounterAh = sample.counterAh();
  }

  void save(Database db, long recording) {
    db.update("REPLACE INTO throughput VALUES (?, ?, ?)", recording, movedAh, lastCounterAh);
  }

  /** Counts every recording of a study that has kept no count. */
  public static void countAll(Database db) {
    for (long recording : db.list("SELECT id FROM recording WHERE samples > 0", Row::whole)) {
      Throughput count = of(db, recording);
      SampleReader.forEach(
          (seq, limit) -> SampleReader.read(db, recording, seq, limit), count::add);
      count.save(db, recording);
    }
  }
}
