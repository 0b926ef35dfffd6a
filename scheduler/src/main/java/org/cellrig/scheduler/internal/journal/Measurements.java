package org.cellrig.scheduler.internal.journal;

import java.util.OptionalDouble;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BiFunction;
import org.cellrig.store.Entry;
import org.cellrig.store.StoreException;
import org.cellrig.store.Study;

/** Has ended checkups analysed from the database, on a thread that drives no channel. */
public final class Measurements {
  private static final int FAILURES_TO_ALARM = 10;

  private record Request(String cell, int checkup, CompletableFuture<Study.Measured> result) {}

  private final Queue<Request> requests = new ConcurrentLinkedQueue<>();
  private final BiFunction<String, Integer, Study.Measured> measure;
  private final Journal journal;
  private int storeFailures;

  public Measurements(BiFunction<String, Integer, Study.Measured> measure, Journal journal) {
    this.measure = measure;
    this.journal = journal;
  }

  /** Asks for a checkup whose end has already been published to the journal. */
  public CompletableFuture<Study.Measured> request(String cell, int checkup) {
    Request request = new Request(cell, checkup, new CompletableFuture<>());
    requests.add(request);
    return request.result();
  }

  public boolean waiting() {
    return !requests.isEmpty();
  }

  /** Answers the requests so far. Those that the database fails are left for the next call. */
  public void work() {
    for (Request request = requests.peek();
        request != null && journal.commit();
        request = requests.peek()) {
      try {
        request.result().complete(measure.apply(request.cell(), request.checkup()));
      } catch (StoreException e) {
        if (++storeFailures == FAILURES_TO_ALARM) {
          journal.note(
              Entry.Level.ALARM,
              "Cell "
                  + request.cell()
                  + " rests until its checkup can be read from the database: "
                  + e.getMessage());
        }
        return;
      } catch (RuntimeException | VirtualMachineError | LinkageError e) {
        journal.note(
            Entry.Level.WARNING,
            "Checkup "
                + request.checkup()
                + " of "
                + request.cell()
                + " could not be analysed: "
                + e);
        request
            .result()
            .complete(new Study.Measured(OptionalDouble.empty(), OptionalDouble.empty()));
      }
      requests.remove();
      storeFailures = 0;
    }
  }
}
