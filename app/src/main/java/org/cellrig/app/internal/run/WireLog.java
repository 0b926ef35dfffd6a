package org.cellrig.app.internal.run;

import java.io.PrintWriter;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** Prints the wire trace on a thread of its own, so that a blocked terminal stalls no channel. */
final class WireLog implements Consumer<String>, AutoCloseable {
  private static final int MOST_WAITING = 10_000;

  private final PrintWriter out;
  private final AtomicLong dropped = new AtomicLong();
  private final ThreadPoolExecutor printer =
      new ThreadPoolExecutor(
          1,
          1,
          0,
          TimeUnit.SECONDS,
          new ArrayBlockingQueue<>(MOST_WAITING),
          (line, full) -> dropped.incrementAndGet());

  WireLog(PrintWriter out) {
    this.out = out;
  }

  @Override
  public void accept(String line) {
    printer.execute(() -> print(line));
  }

  private void print(String line) {
    out.println(line);
    long lost = printer.getQueue().isEmpty() ? dropped.getAndSet(0) : 0;
    if (lost > 0) {
      out.println("(" + lost + " lines of the trace were dropped while the terminal was blocked)");
    }
  }

  @Override
  public void close() {
    printer.shutdown();
    try {
      printer.awaitTermination(5, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
