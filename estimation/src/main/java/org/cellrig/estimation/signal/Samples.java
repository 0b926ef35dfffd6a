package org.cellrig.estimation.signal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.internal.numerics.Times;

/** An unchanging series of samples, held by column. */
public final class Samples {
  private static final int TIME = 0;
  private static final int VOLTAGE = 1;
  private static final int CURRENT = 2;
  private static final int TEMPERATURE = 3;
  private static final int CHAMBER = 4;
  private static final int COUNTER = 5;

  private final double[][] columns;
  private final int[] steps;
  private final BitSet gaps;

  private Samples(double[][] columns, int[] steps, BitSet gaps) {
    this.columns = columns;
    this.steps = steps;
    this.gaps = gaps;
  }

  public int size() {
    return steps.length;
  }

  public Sample get(int k) {
    return new Sample(
        timeS(k),
        voltageV(k),
        currentA(k),
        temperatureC(k),
        chamberC(k),
        counterAh(k),
        step(k),
        afterGap(k));
  }

  public double timeS(int k) {
    return columns[TIME][k];
  }

  public double voltageV(int k) {
    return columns[VOLTAGE][k];
  }

  public double currentA(int k) {
    return columns[CURRENT][k];
  }

  public double temperatureC(int k) {
    return columns[TEMPERATURE][k];
  }

  public double chamberC(int k) {
    return columns[CHAMBER][k];
  }

  public double counterAh(int k) {
    return columns[COUNTER][k];
  }

  public int step(int k) {
    return steps[k];
  }

  public boolean afterGap(int k) {
    return gaps.get(Objects.checkIndex(k, size()));
  }

  /** The index of the first sample at or after this time, or the size. */
  public int firstAt(double timeS) {
    return Times.firstAt(timeS, this::timeS, size());
  }

  /** The index of the first sample after this time, or the size. */
  public int firstAfter(double timeS) {
    return firstAt(Math.nextUp(timeS));
  }

  /** Collects samples in order. */
  public static final class Builder {
    private double[][] columns = new double[COUNTER + 1][256];
    private int[] steps = new int[256];
    private final BitSet gaps = new BitSet();
    private int size;

    public Builder add(Sample sample) {
      if (size == steps.length) {
        columns = resized(2 * size);
        steps = Arrays.copyOf(steps, 2 * size);
      }
      columns[TIME][size] = sample.timeS();
      columns[VOLTAGE][size] = sample.voltageV();
      columns[CURRENT][size] = sample.currentA();
      columns[TEMPERATURE][size] = sample.temperatureC();
      columns[CHAMBER][size] = sample.chamberC();
      columns[COUNTER][size] = sample.counterAh();
      steps[size] = sample.step();
      gaps.set(size++, sample.afterGap());
      return this;
    }

    public Samples build() {
      return new Samples(resized(size), Arrays.copyOf(steps, size), gaps.get(0, size));
    }

    private double[][] resized(int length) {
      return Arrays.stream(columns).map(c -> Arrays.copyOf(c, length)).toArray(double[][]::new);
    }
  }
}
