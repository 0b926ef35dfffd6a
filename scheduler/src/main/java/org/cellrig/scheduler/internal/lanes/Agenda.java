package org.cellrig.scheduler.internal.lanes;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Supplier;

/** Tasks in the order in which they come due. One thread uses it. */
public final class Agenda {
  private static final Comparator<Task> BY_DUE =
      (one, other) ->
          one.dueS != other.dueS
              ? Double.compare(one.dueS, other.dueS)
              : Integer.compare(one.rank, other.rank);

  private final List<Task> tasks;
  private final PriorityQueue<Task> queue = new PriorityQueue<>(BY_DUE);

  public Agenda(List<Task> tasks) {
    this.tasks = List.copyOf(tasks);
    queue.addAll(tasks);
  }

  /** When the next task is due; {@link Task#NEVER} once none has anything left to do. */
  public double nextDueS() {
    return queue.isEmpty() ? Task.NEVER : queue.element().dueS;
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
    queue.remove(task);
    try {
      return action.get();
    } finally {
      queue.add(task);
    }
  }

  /** Has every task make its instrument safe, starting now. */
  public void leave(double nowS) {
    queue.clear();
    for (Task task : tasks) {
      task.leave();
      task.dueS = nowS;
    }
    queue.addAll(tasks);
  }
}
