package org.cellrig.scheduler.internal.live;

import java.util.List;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.model.CellModel;
import org.cellrig.store.Entry;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive samples of one recording, all under one model, and what is to be asked about them. It
 * holds all that an estimator's thread needs, so that thread shares nothing else.
 *
 * @param takeover set if the estimators start anew at the first sample
 * @param endsRecording whether no sample follows
 */
record Batch(
    long recording,
    long firstSeq,
    List<Sample> samples,
    List<Row> rows,
    @Nullable Takeover takeover,
    boolean endsRecording) {
  /** A sample after which the estimators are asked. It may be the last of the batch before. */
  record Row(long seq, double timeS, double coulombSoc) {}

  /**
   * A start with a model.
   *
   * @param stored what the estimators started from, if an earlier run has already stored this start
   */
  record Takeover(Entry.Takeover entry, CellModel model, @Nullable List<Entry.FirstGuess> stored) {}
}
