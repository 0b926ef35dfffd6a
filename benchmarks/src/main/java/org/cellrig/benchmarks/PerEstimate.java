package org.cellrig.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.Estimator;
import org.cellrig.estimation.Sample;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The cost of the sample that completes a rest, at which {@code relax-dr} does all its solving. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@SuppressWarnings("NullAway.Init")
public class PerEstimate {
  private static final double REST_S = 120;

  @Param("")
  String folder;

  private HeldOutCell cell;
  private List<Sample> samples;
  private final List<Integer> restEnds = new ArrayList<>();
  private Estimator estimator;
  private int rest;
  private int next;

  /** Finds the rests of the stepwise charge, from the first that gives an answer. */
  @Setup
  public void read() throws IOException {
    cell = HeldOutCell.read(Path.of(folder));
    samples = cell.samples();
    Estimator probe = cell.start("relax-dr");
    double chargedS = Double.NaN;
    boolean answered = false;
    for (int k = 0; k < samples.size(); k++) {
      Sample sample = samples.get(k);
      probe.accept(sample);
      boolean answers = probe.estimate().soh() != null;
      if (!sample.atRest(cell.model().newCapacityAh())) {
        chargedS = sample.currentA() > 0 ? sample.timeS() : Double.NaN;
      } else if (sample.timeS() - chargedS > REST_S - 0.25) {
        chargedS = Double.NaN;
        if (answers) {
          restEnds.add(k);
        }
      }
      if (answers && !answered && !restEnds.contains(k)) {
        throw new IllegalStateException("relax-dr solves at another sample than the one timed");
      }
      answered |= answers;
    }
  }

  /** Feeds all up to the next rest's last sample, untimed. */
  @Setup(Level.Invocation)
  public void approach() {
    if (rest == 0) {
      estimator = cell.start("relax-dr");
      next = 0;
    }
    while (next < restEnds.get(rest)) {
      estimator.accept(samples.get(next++));
    }
    rest = (rest + 1) % restEnds.size();
  }

  @Benchmark
  public Estimate relaxDr() {
    estimator.accept(samples.get(next++));
    return estimator.estimate();
  }
}
