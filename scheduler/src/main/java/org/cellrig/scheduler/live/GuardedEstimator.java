package org.cellrig.scheduler.live;

import java.util.Objects;
import java.util.function.Supplier;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.Estimator;
import org.cellrig.estimation.Sample;
import org.jspecify.annotations.Nullable;

/**
 * An estimator whose failures stay its own. It starts again at the next sample, and after each
 * further failure sits out for twice as long, so that a broken plug-in costs next to nothing.
 */
final class GuardedEstimator {
  private static final int LOGGED_FAILURES = 3;
  private static final int MOST_DOUBLINGS = 12;

  private final String name;
  private final Supplier<Estimator> factory;
  private @Nullable Estimator estimator;
  private int failures;
  private int samplesOut;
  private String failure = "";
  private boolean unlogged;

  GuardedEstimator(String name, Supplier<Estimator> factory) {
    this.name = name;
    this.factory = factory;
  }

  String name() {
    return name;
  }

  void accept(Sample sample) {
    if (samplesOut > 0) {
      samplesOut--;
      return;
    }
    try {
      if (estimator == null) {
        estimator = factory.get();
      }
      estimator.accept(sample);
    } catch (Throwable thrown) {
      fail(thrown);
    }
  }

  Estimate estimate() {
    try {
      if (estimator != null) {
        return Objects.requireNonNull(estimator.estimate(), "it gave no estimate");
      }
    } catch (Throwable thrown) {
      fail(thrown);
    }
    return Estimate.decline("failed: " + failure);
  }

  /** The last failure, once, if it is one of the first few. */
  @Nullable String takeFailure() {
    boolean log = unlogged;
    unlogged = false;
    return log ? failure : null;
  }

  private void fail(Throwable thrown) {
    estimator = null;
    failure = thrown.toString();
    samplesOut = (1 << Math.min(failures, MOST_DOUBLINGS)) - 1;
    unlogged = ++failures <= LOGGED_FAILURES;
  }
}
