package org.cellrig.benchmarks;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.cellrig.estimation.Sample;
import org.cellrig.store.Entry;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.StoredStep;
import org.cellrig.store.StudyReader;

/**
 * How the stored time stamps of a real-time run lie against the instants at which they were due.
 *
 * @param lost the periods that lack a sample which was stored, estimated and published
 * @param latenessS of each sample, in rising order
 */
record Punctuality(long due, long lost, double[] latenessS) {
  static final String RECORDING = "real-time";

  /** Each cell is scored for this long from the start of its step. */
  static final int SCORED_S = 30;

  /** As a share of the period: the scheduler takes a reading this early as the one that is due. */
  private static final double EARLY = 0.01;

  static Punctuality of(
      StudyReader reader, int channels, double periodS, Map<Long, BitSet> published) {
    long periods = Math.round(SCORED_S / periodS);
    long whole = 0;
    DoubleStream.Builder lateness = DoubleStream.builder();
    for (StoredRecording recording : reader.recordings()) {
      if (!recording.name().equals(RECORDING)) {
        continue;
      }
      StoredStep step = reader.steps(recording.id()).get(0);
      List<Sample> samples = reader.samples(recording.id(), 0, Integer.MAX_VALUE);
      List<Entry.Estimated> estimates = reader.estimates(recording.id(), 0, samples.size());
      BitSet sent = published.getOrDefault(recording.id(), new BitSet());
      BitSet served = new BitSet();
      for (int seq = 0; seq < samples.size(); seq++) {
        double intoS = samples.get(seq).timeS() - step.startS();
        int period = (int) (intoS / periodS + EARLY);
        if (period >= 1 && period <= periods) {
          lateness.add(intoS - period * periodS);
          if (sent.get(seq) && estimated(estimates, seq)) {
            served.set(period);
          }
        }
      }
      whole += served.cardinality();
    }
    long due = channels * periods;
    return new Punctuality(due, due - whole, lateness.build().sorted().toArray());
  }

  /** The estimator takes every sample in order, but only some of its answers are stored. */
  private static boolean estimated(List<Entry.Estimated> estimates, int seq) {
    return !estimates.isEmpty()
        && estimates.get(0).seq() <= seq
        && seq <= estimates.get(estimates.size() - 1).seq();
  }

  /** The lateness that this share of the samples keep within. */
  double lateS(double share) {
    return latenessS[(int) Math.ceil(share * latenessS.length) - 1];
  }

  String text() {
    return Row.text(
        "%,d of %,d lost; 99 %% within %.1f ms, all within %.0f ms",
        lost, due, 1000 * lateS(0.99), 1000 * lateS(1));
  }
}
