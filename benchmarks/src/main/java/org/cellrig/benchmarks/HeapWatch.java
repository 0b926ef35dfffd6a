package org.cellrig.benchmarks;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.cellrig.app.Main;

/** cellrig itself, with one more thread, which collects garbage and prints how much is left. */
final class HeapWatch {
  private static final String PREFIX = "live heap, MB: ";
  private static final long EVERY_S = 5;

  private HeapWatch() {}

  @SuppressWarnings("FutureReturnValueIgnored")
  public static void main(String[] args) {
    Executors.newSingleThreadScheduledExecutor()
        .scheduleWithFixedDelay(HeapWatch::report, EVERY_S, EVERY_S, TimeUnit.SECONDS);
    Main.main(args);
  }

  /** The figures in the output of such a process, in order. */
  static int[] megabytes(String output) {
    return output
        .lines()
        .filter(line -> line.startsWith(PREFIX))
        .mapToInt(line -> Integer.parseInt(line.substring(PREFIX.length())))
        .toArray();
  }

  private static void report() {
    MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
    memory.gc();
    System.out.println(PREFIX + (memory.getHeapMemoryUsage().getUsed() >> 20));
  }
}
