package org.cellrig.scheduler.internal.lanes;

import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.cellrig.scheduler.Steering;
import org.cellrig.scheduler.internal.bench.Bench;
import org.cellrig.scheduler.internal.cell.CellTask;

/** One thread's share of a bench. Other threads reach its tasks only by posting to it. */
public abstract class Lane implements Runnable {
  final Bench bench;
  final List<Task> tasks;
  final Agenda agenda;
  private final BlockingQueue<Runnable> inbox = new LinkedBlockingQueue<>();
  private final List<CellTask> cells;
  private boolean leaving;

  Lane(Bench bench, List<Task> tasks) {
    this.bench = bench;
    this.tasks = List.copyOf(tasks);
    agenda = new Agenda(tasks);
    cells = tasks.stream().filter(CellTask.class::isInstance).map(CellTask.class::cast).toList();
  }

  /** Hands this task's news to the journal at once. */
  abstract void publishNow(Task task);

  public List<CellTask> cells() {
    return cells;
  }

  /** Has a command carried out on this lane's thread. */
  public CompletableFuture<Steering.Reply> send(CellTask cell, Steering.Command command) {
    CompletableFuture<Steering.Reply> reply = new CompletableFuture<>();
    inbox.add(
        () -> {
          if (leaving) {
            reply.complete(new Steering.Reply(false, cell.cell.name() + ": the run is ending"));
            return;
          }
          Steering.Reply result = agenda.interject(cell, () -> cell.obey(command));
          publishNow(cell);
          reply.complete(result);
        });
    return reply;
  }

  /** Has the lane make its instruments safe, and then end. */
  public void leave() {
    inbox.add(this::leaveNow);
  }

  public void leaveNow() {
    if (!leaving) {
      leaving = true;
      agenda.leave(bench.clock().nowS());
    }
  }

  boolean leaving() {
    return leaving;
  }

  boolean done() {
    return leaving && agenda.nextDueS() == Task.NEVER;
  }

  /** Waits this long for something to be posted, runs it, and says whether there was anything. */
  boolean serveInbox(double waitS) {
    try {
      Runnable posted =
          inbox.poll((long) Math.ceil(Math.min(waitS, 1) * 1e9), TimeUnit.NANOSECONDS);
      if (posted != null) {
        posted.run();
      }
      return posted != null;
    } catch (InterruptedException e) {
      leaveNow();
      return true;
    }
  }
}
