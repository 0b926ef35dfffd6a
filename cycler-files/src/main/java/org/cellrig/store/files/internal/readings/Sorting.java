package org.cellrig.store.files.internal.readings;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;

/** Sorts rows in bounded memory, by merging the stretches that are in order already. */
public final class Sorting {
  private Sorting() {}

  /** The rest of a rising stretch. */
  private static final class Run {
    private final int end;
    private int row;
    private double key;

    Run(int row, int end, double key) {
      this.row = row;
      this.end = end;
      this.key = key;
    }
  }

  /** The rows' places in the order of a column's values. Equal values keep their order. */
  public static Column order(Column keys, int rows, Notes notes) {
    Queue<Run> runs =
        new PriorityQueue<>(
            Comparator.<Run>comparingDouble(run -> run.key).thenComparingInt(run -> run.row));
    int from = 0;
    for (int row = 1; row <= rows; row++) {
      if (row == rows || keys.get(row) < keys.get(row - 1)) {
        runs.add(new Run(from, row, keys.get(from)));
        from = row;
      }
      if (runs.size() > Limits.UNORDERED_RUNS) {
        throw notes.error(
            "its rows are out of order in more than the limit of "
                + Limits.UNORDERED_RUNS
                + " places. Sort them first");
      }
    }
    Column order = new Column();
    for (int place = 0; place < rows; place++) {
      Run run = runs.remove();
      order.set(place, run.row++);
      if (run.row < run.end) {
        run.key = keys.get(run.row);
        runs.add(run);
      }
    }
    return order;
  }
}
