package org.cellrig.estimation.internal.recognition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.signal.ChargeCounter;
import org.cellrig.estimation.signal.Recording;
import org.cellrig.estimation.signal.Samples;

/** A part of a recording over which charge is counted without a break. Indices start at 0. */
public final class Stretch {
  /** Loggers mark an overflow with a huge number. No cell test comes near this one. */
  private static final double OVERFLOW = 1e6;

  /** The share of a recording's charge range that a gap may hide before it breaks the count. */
  private static final double HARMLESS_LOSS = 0.005;

  private static final double RAMP_FOOT = 0.03;

  private final int recording;
  private final Recording source;
  private final Samples samples;
  private final int offset;
  private final double[] currentA;
  private final double[] voltageV;
  private final double[] chargeAh;
  private final double restA;
  private final double testTemperatureC;

  private Stretch(int recording, Recording source, int from, int to, double[] movedAh) {
    this.recording = recording;
    this.source = source;
    samples = source.samples();
    offset = from;
    currentA = new double[to - from];
    voltageV = new double[to - from];
    chargeAh = new double[to - from];
    for (int k = 0; k < size(); k++) {
      boolean sound = sound(samples, from + k);
      currentA[k] = sound ? samples.currentA(from + k) : currentA[k - 1];
      voltageV[k] = sound ? samples.voltageV(from + k) : voltageV[k - 1];
      chargeAh[k] = k == 0 ? 0 : chargeAh[k - 1] + movedAh[from + k];
    }
    double peakA = Arrays.stream(currentA).map(Math::abs).max().orElse(0);
    restA = findRestA(peakA);
    // A file cut at a step may open with the very foot of the current's ramp.
    if (Math.abs(currentA[0]) < RAMP_FOOT * peakA && !resting(1)) {
      currentA[0] = 0;
    }
    testTemperatureC = findTestTemperatureC();
  }

  public static List<Stretch> split(int index, Recording recording) {
    Samples samples = recording.samples();
    double[] movedAh = new double[samples.size()];
    double[] lostAh = new double[samples.size()];
    double throughputAh = count(samples, movedAh, lostAh);
    List<Stretch> stretches = new ArrayList<>();
    int from = 0;
    for (int k = 1; k <= samples.size(); k++) {
      if (!sound(samples, from)) {
        from = k;
      } else if (k == samples.size() || lostAh[k] > HARMLESS_LOSS * throughputAh) {
        if (k - from > 1) {
          stretches.add(new Stretch(index, recording, from, k, movedAh));
        }
        from = k;
      }
    }
    return stretches;
  }

  /** Fills in each sample's charge and what its gap may have hidden. Returns the charge range. */
  public static double count(Samples samples, double[] movedAh, double[] lostAh) {
    ChargeCounter counter = new ChargeCounter();
    double netAh = 0;
    double lowAh = 0;
    double highAh = 0;
    double beforeA = 0;
    for (int k = 0; k < samples.size(); k++) {
      double currentA = sound(samples, k) ? samples.currentA(k) : beforeA;
      movedAh[k] =
          counter.next(
              new Sample(
                  samples.timeS(k),
                  samples.voltageV(k),
                  currentA,
                  Double.NaN,
                  Double.NaN,
                  samples.counterAh(k),
                  1,
                  samples.afterGap(k)));
      if (counter.missed()) {
        double largerA = Math.max(Math.abs(beforeA), Math.abs(currentA));
        lostAh[k] = largerA * (samples.timeS(k) - samples.timeS(k - 1)) / 3600;
      }
      beforeA = currentA;
      netAh += movedAh[k];
      lowAh = Math.min(lowAh, netAh);
      highAh = Math.max(highAh, netAh);
    }
    return highAh - lowAh;
  }

  private static boolean sound(Samples samples, int k) {
    return Math.abs(samples.currentA(k)) < OVERFLOW && Math.abs(samples.voltageV(k)) < OVERFLOW;
  }

  /** Four times the current's noise, within 0.2 and 2 % of its peak. */
  private double findRestA(double peakA) {
    int stride = Math.max(1, size() / 2000);
    double[] changes = new double[(size() - 2) / stride + 1];
    Arrays.setAll(changes, j -> Math.abs(currentA[j * stride + 1] - currentA[j * stride]));
    Arrays.sort(changes);
    // The lower quartile of |a - b| is 0.45 sigma for independent normal a and b.
    double noiseA = changes[changes.length / 4] / 0.45;
    return Math.min(0.02 * peakA, Math.max(0.002 * peakA, 4 * noiseA));
  }

  private double findTestTemperatureC() {
    if (plausible(source.temperatureC())) {
      return source.temperatureC();
    }
    double chamberC = samples.chamberC(offset + size() / 2);
    double cellC = samples.temperatureC(offset);
    return plausible(chamberC) ? chamberC : plausible(cellC) ? cellC : Double.NaN;
  }

  public int recording() {
    return recording;
  }

  public String name() {
    return source.name();
  }

  /** The index in the recording of its first sample. */
  int offset() {
    return offset;
  }

  public int size() {
    return currentA.length;
  }

  public double timeS(int k) {
    return samples.timeS(offset + k);
  }

  public double voltageV(int k) {
    return voltageV[k];
  }

  public double currentA(int k) {
    return currentA[k];
  }

  public double chargeAh(int k) {
    return chargeAh[k];
  }

  public boolean afterGap(int k) {
    return samples.afterGap(offset + k);
  }

  public double temperatureC(int k) {
    double cellC = samples.temperatureC(offset + k);
    double airC = samples.chamberC(offset + k);
    return plausible(cellC) ? cellC : plausible(airC) ? airC : testTemperatureC;
  }

  /** An unplugged sensor reads far outside what any cell is tested at. */
  private static boolean plausible(double celsius) {
    return celsius > -90 && celsius < 400;
  }

  public double testTemperatureC() {
    return testTemperatureC;
  }

  /** The current below which the cell counts as resting. */
  double restA() {
    return restA;
  }

  boolean resting(int k) {
    return Math.abs(currentA[k]) <= restA;
  }

  public double chargeRangeAh() {
    var range = Arrays.stream(chargeAh).summaryStatistics();
    return range.getMax() - range.getMin();
  }
}
