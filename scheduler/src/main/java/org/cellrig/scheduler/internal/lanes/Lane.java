package org.cellrig.scheduler.internal.lanes;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One thread's share of a bench. Other threads reach its tasks only by posting to it. */
public abstract class Lane {
  private static final int MOST_FAILURES = 1000;

  final Agenda agenda = new Agenda();
  private final BlockingQueue<Runnable> inbox = new LinkedBlockingQueue<>();
  private volatile @Nullable Thread thread;
  private volatile boolean closed;

  /** Hands this task's news to its journals at once. */
  abstract void publishNow(Task task);

  /** Has this done on the lane's thread. A lane without a thread does it at once. */
  public final <T> CompletableFuture<T> submit(Supplier<T> work) {
    CompletableFuture<T> result = new CompletableFuture<>();
    Runnable job =
        () -> {
          try {
            result.complete(work.get());
          } catch (RuntimeException | Error e) {
            result.completeExceptionally(e);
          }
        };
    Thread owner = thread;
    if (owner == null || owner.equals(Thread.currentThread()) || closed || !owner.isAlive()) {
      job.run();
    } else {
      inbox.add(job);
    }
    return result;
  }

  /** The same, and waits for it. */
  public final <T> T call(Supplier<T> work) {
    try {
      return submit(work).join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  /** Has something done to a task between two of its turns, and publishes what comes of it. */
  public final <T> CompletableFuture<T> interject(Task task, Supplier<T> action) {
    return submit(
        () -> {
          T result = agenda.interject(task, action);
          publishNow(task);
          return result;
        });
  }

  /** Runs a task from now on. Saying so again changes nothing. */
  public final void add(Task task) {
    post(() -> agenda.add(task));
  }

  public final void remove(Task task) {
    post(() -> agenda.remove(task));
  }

  /** Has a task make its instrument safe, starting now. */
  public final void leave(Task task) {
    post(() -> leaveNow(task));
  }

  /** Ends its thread, once that has done what was posted before. */
  public final void close() {
    post(() -> closed = true);
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private void post(Runnable work) {
    submit(
        () -> {
          work.run();
          return true;
        });
  }

  private void leaveNow(Task task) {
    if (!task.leaving) {
      task.leaving = true;
      agenda.interject(
          task,
          () -> {
            task.leave();
            task.dueS = task.clock.nowS();
            return true;
          });
    }
  }

  /** Publishes a task that has just run, if that was its last turn. */
  final void noteIfLeft(Task task) {
    if (task.leaving && task.dueS == Task.NEVER) {
      publishNow(task);
      task.left = true;
    }
  }

  /**
   * Starts a thread that takes one turn after another. Whatever breaks a turn, even a lack of
   * memory, the outputs are still turned off.
   */
  final void start(Runnable turn, Consumer<Throwable> onFailure) {
    Runnable loop =
        () -> {
          for (int failures = 0; !closed; ) {
            try {
              turn.run();
            } catch (RuntimeException | VirtualMachineError | LinkageError e) {
              agenda.tasks().forEach(this::leaveNow);
              if (failures++ == 0) {
                onFailure.accept(e);
              } else if (failures > MOST_FAILURES) {
                agenda.tasks().forEach(task -> task.left = true);
                throw e;
              }
            }
          }
          for (Runnable late = inbox.poll(); late != null; late = inbox.poll()) {
            late.run();
          }
        };
    Thread started = new Thread(loop, "cellrig-lane");
    thread = started;
    started.start();
  }

  /** Waits this long for something to be posted, runs it, and says whether there was anything. */
  final boolean serveInbox(double waitS) {
    try {
      Runnable posted =
          inbox.poll((long) Math.ceil(Math.min(waitS, 1) * 1e9), TimeUnit.NANOSECONDS);
      if (posted != null) {
        posted.run();
      }
      return posted != null;
    } catch (InterruptedException e) {
      throw new IllegalStateException("a lane was interrupted", e);
    }
  }
}
