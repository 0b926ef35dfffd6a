package org.cellrig.scheduler.internal.live;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.Estimator;
import org.cellrig.estimation.EstimatorFactory;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.Start;
import org.cellrig.estimation.internal.belief.Belief;
import org.cellrig.store.Entry;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * One estimator on one cell, from recording to recording. Its failures stay its own: it starts
 * again cold at the next sample, and after each further failure sits out for twice as long, so that
 * a broken plug-in costs next to nothing.
 */
final class GuardedEstimator {
  private static final int LOGGED_FAILURES = 3;
  private static final int MOST_DOUBLINGS = 12;

  record Failure(long seq, String cause) {}

  /**
   * What it made of a batch.
   *
   * @param firstGuess what it started from, if the batch has a takeover
   * @param estimates one for each of the batch's rows
   * @param knowledge as of the last start, or the end of the last recording
   */
  record Answers(
      Belief firstGuess, List<Estimate> estimates, List<Failure> failures, Knowledge knowledge) {}

  private final EstimatorFactory factory;
  private Knowledge knowledge;
  private Batch.@Nullable Takeover takeover;
  private @Nullable Estimator estimator;
  private long seq;
  private int failures;
  private int samplesOut;
  private String failure = "";
  private List<Failure> unlogged = new ArrayList<>();

  GuardedEstimator(EstimatorFactory factory, Knowledge knowledge) {
    this.factory = factory;
    this.knowledge = knowledge;
  }

  /** Runs through a batch, and calls {@code heartbeat} before each call of the estimator. */
  Answers run(Batch batch, Runnable heartbeat) {
    unlogged = new ArrayList<>();
    heartbeat.run();
    Belief firstGuess = batch.takeover() == null ? Belief.NONE : start(batch.takeover());
    List<Estimate> estimates = new ArrayList<>();
    int fed = 0;
    for (Batch.Row row : batch.rows()) {
      fed = feed(batch, fed, (int) (row.seq() - batch.firstSeq()) + 1, heartbeat);
      heartbeat.run();
      estimates.add(estimate());
    }
    feed(batch, fed, batch.samples().size(), heartbeat);
    if (batch.endsRecording()) {
      heartbeat.run();
      stop();
    }
    return new Answers(firstGuess, estimates, unlogged, knowledge);
  }

  /** Lets the estimator go, with whatever it holds, such as a process. */
  void close() {
    Estimator closing = estimator;
    estimator = null;
    if (closing instanceof AutoCloseable resource) {
      try {
        resource.close();
      } catch (Throwable thrown) {
        LoggerFactory.getLogger(GuardedEstimator.class).debug("closing an estimator", thrown);
      }
    }
  }

  private Belief start(Batch.Takeover next) {
    stop();
    Entry.Takeover entry = next.entry();
    Belief firstGuess =
        next.stored() == null
            ? knowledge.at(entry)
            : next.stored().stream()
                .filter(it -> it.estimator().equals(factory.name()))
                .map(it -> new Belief(it.soc(), it.soh()))
                .findFirst()
                .orElse(Belief.NONE);
    knowledge = new Knowledge(firstGuess, entry.modelVersion(), entry.newCapacityAh());
    takeover = next;
    failures = 0;
    samplesOut = 0;
    return firstGuess;
  }

  /** Notes what the estimator knows. One that cannot say keeps its SOH, but its SOC is stale. */
  private void stop() {
    if (takeover == null) {
      return;
    }
    Belief belief = knowledge.belief().afterGap();
    try {
      belief = estimator == null ? belief : Belief.of(estimator).orElse(belief);
    } catch (Throwable thrown) {
      fail(thrown);
    }
    knowledge = knowledge.with(belief);
    takeover = null;
    close();
  }

  private int feed(Batch batch, int from, int end, Runnable heartbeat) {
    Batch.Takeover running = takeover;
    for (int k = from; running != null && k < end; k++) {
      heartbeat.run();
      seq = batch.firstSeq() + k;
      accept(running, batch.samples().get(k));
    }
    return end;
  }

  private void accept(Batch.Takeover running, Sample sample) {
    if (samplesOut > 0) {
      samplesOut--;
      return;
    }
    try {
      if (estimator == null) {
        Start cold = Start.cold(running.entry().newCapacityAh());
        estimator =
            factory.create(running.model(), failures == 0 ? knowledge.belief().start(cold) : cold);
      }
      estimator.accept(sample);
    } catch (Throwable thrown) {
      fail(thrown);
    }
  }

  private Estimate estimate() {
    try {
      if (estimator != null) {
        return Objects.requireNonNull(estimator.estimate(), "it gave no estimate");
      }
    } catch (Throwable thrown) {
      fail(thrown);
    }
    return Estimate.decline("failed: " + failure);
  }

  private void fail(Throwable thrown) {
    close();
    failure = thrown.toString();
    samplesOut = (1 << Math.min(failures, MOST_DOUBLINGS)) - 1;
    if (++failures <= LOGGED_FAILURES) {
      unlogged.add(new Failure(seq, failure));
    }
  }
}
