package org.cellrig.scheduler;

import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a follower's work in short passes on a thread of its own, and outlives its failures. */
public final class FollowerThread implements Follower {
  private static final Logger LOG = LoggerFactory.getLogger(FollowerThread.class);
  private static final long IDLE_MS = 1000;
  private static final long LONGEST_BACK_OFF_MS = 30_000;
  private static final long LEAVE_MS = 1500;
  private static final int LAST_TRIES = 3;

  /** What a follower does. Only its thread calls it. */
  public interface Work {
    /**
     * Does a bounded piece of work, and says whether more is waiting.
     *
     * @param last whether nothing more will be committed
     */
    boolean pass(boolean last);

    void close();
  }

  private enum Mode {
    FOLLOW,
    CATCH_UP,
    LEAVE
  }

  private final Thread thread;
  private final Work work;
  private final long pauseMs;
  private final Semaphore news = new Semaphore(0);
  private final Semaphore orders = new Semaphore(0);
  private volatile Mode mode = Mode.FOLLOW;

  private FollowerThread(String name, Duration pause, Work work) {
    this.work = work;
    pauseMs = pause.toMillis();
    thread = new Thread(this::run, name);
    thread.setDaemon(true);
  }

  /** Starts it. Once it has caught up it rests for the pause at least, so that work bunches up. */
  public static FollowerThread start(String name, Duration pause, Work work) {
    FollowerThread follower = new FollowerThread(name, pause, work);
    follower.thread.start();
    return follower;
  }

  @Override
  public void wake() {
    if (news.availablePermits() == 0) {
      news.release();
    }
  }

  @Override
  public void finish(boolean catchUp) {
    synchronized (this) {
      mode = catchUp && mode != Mode.LEAVE ? Mode.CATCH_UP : Mode.LEAVE;
    }
    orders.release();
    news.release();
    try {
      while (thread.isAlive() && mode == Mode.CATCH_UP) {
        thread.join(100);
      }
      thread.join(LEAVE_MS);
    } catch (InterruptedException e) {
      mode = Mode.LEAVE;
      Thread.currentThread().interrupt();
    }
  }

  private void run() {
    try {
      follow();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      work.close();
    }
  }

  private void follow() throws InterruptedException {
    long backOffMs = 0;
    int lastTries = 0;
    String problem = "";
    while (mode != Mode.LEAVE && lastTries < LAST_TRIES) {
      boolean last = mode == Mode.CATCH_UP;
      try {
        news.drainPermits();
        boolean more = work.pass(last);
        backOffMs = 0;
        lastTries = 0;
        problem = "";
        if (!more && last) {
          return;
        }
        if (!more && !orders.tryAcquire(pauseMs, TimeUnit.MILLISECONDS) && mode == Mode.FOLLOW) {
          news.tryAcquire(Math.max(0, IDLE_MS - pauseMs), TimeUnit.MILLISECONDS);
        }
      } catch (RuntimeException | OutOfMemoryError e) {
        String now = Objects.requireNonNullElse(e.getMessage(), e.toString());
        if (!now.equals(problem) && mode != Mode.LEAVE) {
          LOG.warn("{} is held up, and will try again: {}", thread.getName(), now);
          LOG.debug("where", e);
        }
        problem = now;
        lastTries += last ? 1 : 0;
        backOffMs = last ? 100 : Math.min(LONGEST_BACK_OFF_MS, 2 * backOffMs + 250);
        orders.tryAcquire(backOffMs, TimeUnit.MILLISECONDS);
      }
    }
  }
}
