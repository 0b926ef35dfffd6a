package org.cellrig.scheduler.internal.lanes;

import java.util.ArrayList;
import java.util.List;
import org.cellrig.store.Entry;

/**
 * Runs a whole bench in one thread, a task at a time, whenever its caller says. Every commit holds
 * all of a campaign's tasks at one instant, so a resumed run goes on as if it had never stopped.
 */
public class SingleLane extends Lane {
  final List<Logbook> logbooks = new ArrayList<>();

  /** Takes on a campaign. Only the lane's thread may call it. */
  public final void open(Logbook logbook) {
    logbooks.add(logbook);
  }

  public final void drop(Logbook logbook) {
    logbooks.remove(logbook);
  }

  /** The bench time at which the next task is due. */
  public final double nextDueS() {
    return agenda.nextDueS();
  }

  /** Runs the next task, and whatever must follow before time moves on. */
  public final Task step() {
    Task task = agenda.runNext();
    ran(task);
    holdNews(task);
    if (task.awaitsPublishing()) {
      publishNow(task);
    }
    noteIfLeft(task);
    return task;
  }

  /** Publishes every campaign. */
  public final void publish() {
    logbooks.forEach(Logbook::publishAll);
  }

  /** Sees a task that has just run, or has been steered, before its news is taken from it. */
  protected void ran(Task task) {}

  @Override
  void publishNow(Task task) {
    ran(task);
    task.logbooks.forEach(Logbook::publishAll);
  }

  static void holdNews(Task task) {
    if (task.outbox.size() > 0) {
      List<Entry> news = task.takeNews();
      task.logbooks.forEach(logbook -> logbook.hold(news));
    }
  }
}
