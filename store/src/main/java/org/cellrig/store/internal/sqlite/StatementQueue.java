package org.cellrig.store.internal.sqlite;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.cellrig.store.internal.threads.Background;

/**
 * Runs statements in order on a thread of its own, so that the caller can prepare the next ones
 * meanwhile. After a failure it runs no more, and the caller gets that failure.
 */
final class StatementQueue implements AutoCloseable {
  /** Enough statements that handing them over costs little, and few enough to stay young. */
  private static final int BATCH = 256;

  private static final int MOST_BATCHES = 4;

  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(work -> Background.thread(work, "Database writes"));
  private final Deque<CompletableFuture<Void>> underWay = new ArrayDeque<>();
  private List<Runnable> batch = new ArrayList<>();

  void add(Runnable statement) {
    batch.add(statement);
    if (batch.size() == BATCH) {
      handOver();
      awaitAllBut(MOST_BATCHES);
    }
  }

  /** Returns when every statement has run. */
  void await() {
    if (underWay.isEmpty()) {
      List<Runnable> few = batch;
      batch = new ArrayList<>();
      few.forEach(Runnable::run);
    } else {
      handOver();
      awaitAllBut(0);
    }
  }

  private void handOver() {
    List<Runnable> full = batch;
    batch = new ArrayList<>();
    CompletableFuture<Void> before =
        underWay.isEmpty() ? CompletableFuture.completedFuture(null) : underWay.getLast();
    underWay.add(before.thenRunAsync(() -> full.forEach(Runnable::run), thread));
  }

  private void awaitAllBut(int batches) {
    try {
      while (underWay.size() > batches) {
        underWay.getFirst().join();
        underWay.removeFirst();
      }
    } catch (CompletionException e) {
      underWay.clear();
      throw Background.failureOf(e);
    }
  }

  /** Drops what has not been handed over, and returns once the thread has left the connection. */
  @Override
  public void close() {
    if (!underWay.isEmpty()) {
      underWay.getLast().exceptionally(failure -> null).join();
    }
    thread.shutdown();
  }
}
