package org.cellrig.scheduler.internal.live;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import org.cellrig.estimation.EstimatorFactory;

/**
 * Runs one method on every cell, on a thread of its own. Java cannot end a thread that hangs, so
 * one that does is left behind, and the method with it.
 */
final class EstimatorThread {
  private static final long POLL_MS = 50;
  private static final long CLOSING_MS = 1000;

  /** A cell's next batch, and what this method knew of the cell, in case it is new here. */
  record Job(String cell, Batch batch, Knowledge knowledge) {}

  private final EstimatorFactory factory;
  private final ExecutorService executor;
  private final AtomicLong calls = new AtomicLong();
  private volatile boolean abandoned;
  private volatile String cellAtWork = "";

  /** Only the executor's thread touches them. */
  private final Map<String, GuardedEstimator> byCell = new HashMap<>();

  EstimatorThread(EstimatorFactory factory) {
    this.factory = factory;
    executor =
        Executors.newSingleThreadExecutor(
            task -> {
              Thread thread = new Thread(task, "Estimator " + factory.name());
              thread.setDaemon(true);
              return thread;
            });
  }

  boolean hung() {
    return abandoned;
  }

  String cellAtWork() {
    return cellAtWork;
  }

  /** Begins the jobs, which must be of different cells. The answers come by cell. */
  Future<Map<String, GuardedEstimator.Answers>> begin(Collection<Job> jobs) {
    return executor.submit(
        () -> {
          Map<String, GuardedEstimator.Answers> answers = new HashMap<>();
          Runnable heartbeat = this::heartbeat;
          for (Job job : jobs) {
            cellAtWork = job.cell();
            GuardedEstimator estimator =
                byCell.computeIfAbsent(
                    job.cell(), cell -> new GuardedEstimator(factory, job.knowledge()));
            answers.put(job.cell(), estimator.run(job.batch(), heartbeat));
          }
          return answers;
        });
  }

  /**
   * Waits for as long as the estimators keep returning, and gives nothing if one has hung. It
   * counts its waits and reads no clock, so that a computer that slept finds nobody guilty.
   */
  <T> Optional<T> await(Future<T> work, Duration patience) throws InterruptedException {
    long seen = -1;
    for (long waitedMs = 0; waitedMs < patience.toMillis(); waitedMs += POLL_MS) {
      try {
        return Optional.of(work.get(POLL_MS, TimeUnit.MILLISECONDS));
      } catch (TimeoutException stillAtWork) {
        long now = calls.get();
        waitedMs = now == seen && !(factory instanceof SelfTimed) ? waitedMs : 0;
        seen = now;
      } catch (ExecutionException e) {
        throw new IllegalStateException("running " + factory.name() + ": " + e.getCause(), e);
      }
    }
    abandoned = true;
    work.cancel(true);
    return Optional.empty();
  }

  /** Lets go of a cell, which starts anew if it comes back. */
  void forget(String cell) {
    executor.execute(
        () -> Optional.ofNullable(byCell.remove(cell)).ifPresent(GuardedEstimator::close));
  }

  void close() {
    boolean responsive = !abandoned;
    abandoned = true;
    executor.execute(() -> byCell.values().forEach(GuardedEstimator::close));
    executor.shutdown();
    try {
      executor.awaitTermination(responsive ? CLOSING_MS : 0, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void heartbeat() {
    if (abandoned) {
      throw new CancellationException();
    }
    calls.lazySet(calls.get() + 1);
  }
}
