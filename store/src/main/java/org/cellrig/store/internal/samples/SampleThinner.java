package org.cellrig.store.internal.samples;

import java.util.function.Consumer;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.signal.Samples;
import org.jspecify.annotations.Nullable;

/**
 * Thins a recording that is too long to analyse whole, losing no charge: a kept sample carries the
 * mean current since the one before. Around a switch of current it keeps the sample on each side,
 * and then those at doubling distances, so that pulses keep their shape.
 */
public final class SampleThinner implements Consumer<Sample> {
  /** A change of this share of the largest current so far is a switch. */
  private static final double SWITCH = 0.02;

  /** Switches may cost as many samples again as the stride keeps, and this many in one burst. */
  private static final double BURST = 5000;

  private final Samples.Builder kept = new Samples.Builder();
  private final int stride;
  private final int switchCost;
  private @Nullable Sample last;
  private int merged;
  private double mergedS;
  private double mergedAs;
  private double peakA;
  private long sinceSwitch;
  private double credit = BURST;

  /** Keeps one sample in {@code stride}, and at most as many again for switches. */
  public SampleThinner(int stride) {
    this.stride = stride;
    switchCost = 2 + Integer.SIZE - Integer.numberOfLeadingZeros(stride);
  }

  @Override
  public void accept(Sample sample) {
    Sample before = last;
    credit = Math.min(BURST, credit + 1.0 / stride);
    peakA = Math.abs(sample.currentA()) > peakA ? Math.abs(sample.currentA()) : peakA;
    sinceSwitch++;
    if (before == null || sample.afterGap() || (credit >= switchCost && switches(before, sample))) {
      keepLast();
      credit -= switchCost;
      sinceSwitch = 0;
    } else if (!Double.isNaN(sample.currentA())) {
      mergedS += sample.timeS() - before.timeS();
      mergedAs += sample.currentA() * (sample.timeS() - before.timeS());
    }
    last = sample;
    if (++merged == stride || (sinceSwitch < stride && Long.bitCount(sinceSwitch) <= 1)) {
      keepLast();
    }
  }

  private boolean switches(Sample before, Sample sample) {
    return sample.step() != before.step()
        || Math.abs(sample.currentA() - before.currentA()) > SWITCH * peakA;
  }

  private void keepLast() {
    Sample s = last;
    if (s != null && merged > 0) {
      double meanA = merged > 1 && mergedS > 0 ? mergedAs / mergedS : s.currentA();
      kept.add(
          new Sample(
              s.timeS(),
              s.voltageV(),
              meanA,
              s.temperatureC(),
              s.chamberC(),
              s.counterAh(),
              s.step(),
              s.afterGap()));
    }
    merged = 0;
    mergedS = 0;
    mergedAs = 0;
  }

  public Samples build() {
    keepLast();
    return kept.build();
  }
}
