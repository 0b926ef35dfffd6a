package org.cellrig.app.report;

import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Points that are drawn alike. NaN breaks a line.
 *
 * @param keys what tells its rows from the others in the figure's CSV
 * @param high the same as {@code low}, but for a range or a band
 */
record Series(Mark mark, Pen pen, List<String> keys, double[] x, double[] low, double[] high) {
  /** How a series is drawn. The name is its class in the style sheet. */
  enum Mark {
    LINE,
    DOTS,
    /** A line with a dot at each point. */
    JOINED,
    /** Solid between the lowest and the highest value, and a line where they are the same. */
    RANGE,
    /** Pale, for an uncertainty. */
    BAND
  }

  static <T> Series of(
      Mark mark,
      Pen pen,
      List<String> keys,
      List<T> points,
      ToDoubleFunction<T> x,
      ToDoubleFunction<T> y) {
    double[] values = points.stream().mapToDouble(y).toArray();
    return new Series(mark, pen, keys, points.stream().mapToDouble(x).toArray(), values, values);
  }

  boolean filled() {
    return mark == Mark.RANGE || mark == Mark.BAND;
  }

  boolean known(int index) {
    return Double.isFinite(x[index] + low[index] + high[index]);
  }
}
