package org.cellrig.scheduler.internal.lanes;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.Supplier;

/** Tasks in the order in which they come due. One thread uses it. */
public final class Agenda {
  private final PriorityQueue<Task> queue =
      new PriorityQueue<>(
          (one, other) ->
              one.dueOnBenchS() != other.dueOnBenchS()
                  ? Double.compare(one.dueOnBenchS(), other.dueOnBenchS())
                  : Long.compare(one.rank, other.rank));
  private final Set<Task> tasks = new LinkedHashSet<>();
  private long added;

  void add(Task task) {
    if (tasks.add(task)) {
      task.rank = added++ + (task.goesFirst() ? Long.MIN_VALUE : 0);
      queue.add(task);
    }
  }

  void remove(Task task) {
    tasks.remove(task);
    queue.remove(task);
  }

  List<Task> tasks() {
    return List.copyOf(tasks);
  }

  /**
   * The bench time at which the next task is due; {@link Task#NEVER} if none has anything to do.
   */
  public double nextDueS() {
    return queue.isEmpty() ? Task.NEVER : queue.element().dueOnBenchS();
  }

  /** Runs the task that is due first, and returns it. */
  public Task runNext() {
    Task task = queue.remove();
    try {
      task.tick();
    } catch (RuntimeException e) {
      task.failed(e);
    } finally {
      queue.add(task);
    }
    return task;
  }

  /** Runs something that may change when a task is due. */
  public <T> T interject(Task task, Supplier<T> action) {
    boolean queued = queue.remove(task);
    try {
      return action.get();
    } finally {
      if (queued) {
        queue.add(task);
      }
    }
  }
}
