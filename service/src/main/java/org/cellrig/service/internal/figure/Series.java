package org.cellrig.service.internal.figure;

import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Points that are drawn alike. NaN breaks a line.
 *
 * @param keys what tells its rows from the others in the figure's CSV
 * @param high the same as {@code low}, but for a range or a band
 */
public record Series(
    Mark mark, Pen pen, List<String> keys, double[] x, double[] low, double[] high) {
  /** How a series is drawn. */
  public enum Mark {
    LINE,
    /** A thin dotted line, for what is a guess. */
    FAINT,
    DOTS,
    /** A line with a dot at each point. */
    JOINED,
    /** Solid between the lowest and the highest value, and a line where they are the same. */
    RANGE,
    /** A range with a broad outline, which still shows where others lie on top of it. */
    UNDERLAY,
    /** Pale, for an uncertainty. */
    BAND
  }

  public static <T> Series of(
      Mark mark,
      Pen pen,
      List<String> keys,
      List<T> points,
      ToDoubleFunction<T> x,
      ToDoubleFunction<T> y) {
    double[] values = points.stream().mapToDouble(y).toArray();
    return new Series(mark, pen, keys, points.stream().mapToDouble(x).toArray(), values, values);
  }

  /** A band or a range between two values of each point. */
  public static <T> Series between(
      Mark mark,
      Pen pen,
      List<String> keys,
      List<T> points,
      ToDoubleFunction<T> x,
      ToDoubleFunction<T> low,
      ToDoubleFunction<T> high) {
    return new Series(
        mark,
        pen,
        keys,
        points.stream().mapToDouble(x).toArray(),
        points.stream().mapToDouble(low).toArray(),
        points.stream().mapToDouble(high).toArray());
  }

  boolean filled() {
    return mark == Mark.RANGE || mark == Mark.UNDERLAY || mark == Mark.BAND;
  }

  boolean known(int index) {
    return Double.isFinite(x[index] + low[index] + high[index]);
  }
}
