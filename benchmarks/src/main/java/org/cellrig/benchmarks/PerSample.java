package org.cellrig.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.Estimator;
import org.cellrig.estimation.Sample;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The cost of a sample, averaged over a stream that begins with a cold start. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(PerSample.SAMPLES)
@SuppressWarnings("NullAway.Init")
public class PerSample {
  static final int SAMPLES = 24_000;

  private static final double FIRST_SOH = 0.9;
  private static final double SAME_SOC = 0.03;

  @Param("")
  String folder;

  private HeldOutCell cell;
  private Sample[] samples;
  private double firstSoc;

  /** Reads the stream. */
  @Setup
  public void read() throws IOException {
    cell = HeldOutCell.read(Path.of(folder));
    samples = cell.samples().subList(0, SAMPLES).toArray(Sample[]::new);
    Estimator opener = cell.start("joint-ekf");
    opener.accept(samples[0]);
    firstSoc = soc(opener.estimate());
  }

  @Benchmark
  public Estimate jointEkf() {
    return follow(cell.start("joint-ekf"));
  }

  @Benchmark
  public Estimate ukf() {
    return follow(cell.start("ukf"));
  }

  @Benchmark
  public Estimate bayes() {
    return follow(cell.start("bayes"));
  }

  @Benchmark
  public Estimate hipparchusEkf() {
    return follow(peer(false));
  }

  @Benchmark
  public Estimate hipparchusUkf() {
    return follow(peer(true));
  }

  /** A filter that had lost its way would prove nothing. Not for a process that is timed. */
  static void checkThatAllAgree(Path folder) throws IOException {
    PerSample all = new PerSample();
    all.folder = folder.toString();
    all.read();
    all.compare();
  }

  private void compare() {
    double soc = soc(bayes());
    for (Estimate other : List.of(jointEkf(), ukf(), hipparchusEkf(), hipparchusUkf())) {
      if (Math.abs(soc(other) - soc) > SAME_SOC) {
        throw new IllegalStateException("SOC is " + soc + ", but one filter gives " + other);
      }
    }
  }

  private static double soc(Estimate estimate) {
    return Objects.requireNonNull(estimate.soc(), estimate.declined()).mean();
  }

  private Estimator peer(boolean unscented) {
    return new HipparchusFilter(unscented, cell.model(), samples[0], firstSoc, FIRST_SOH);
  }

  private Estimate follow(Estimator estimator) {
    for (Sample sample : samples) {
      estimator.accept(sample);
    }
    return estimator.estimate();
  }
}
