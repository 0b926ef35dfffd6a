package org.cellrig.estimation.study;

import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.cellrig.estimation.EstimationException;

/**
 * Repeats of a noisy experiment, on all cores. Each has its own random stream and results keep
 * their order, so the number of threads changes no digit.
 *
 * @param progress is told the fraction done, from any thread
 */
public record Trials(int count, long seed, DoubleConsumer progress) {
  private static final int MOST = 100_000;

  public Trials {
    if (count < 1 || count > MOST) {
      throw new EstimationException("trials must number from 1 to " + MOST + ", not " + count);
    }
  }

  <T> List<T> run(Function<RandomGenerator, T> trial) {
    AtomicInteger done = new AtomicInteger();
    return new SplittableRandom(seed)
        .splits(count).toList().parallelStream()
            .map(
                random -> {
                  T result = trial.apply(random);
                  progress.accept((double) done.incrementAndGet() / count);
                  return result;
                })
            .toList();
  }

  /** The mean over the trials that have the figure. */
  static <T> double mean(List<T> results, ToDoubleFunction<T> figure) {
    return results.stream()
        .mapToDouble(figure)
        .filter(Double::isFinite)
        .average()
        .orElse(Double.NaN);
  }
}
