package org.cellrig.store.files.internal.halfcells;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import org.cellrig.estimation.internal.modes.ElectrodeCurve;
import org.cellrig.store.files.internal.readings.Notes;

/** Finds one lithiation or delithiation in a half-cell test that may hold several. */
final class Branches {
  /** The voltage has turned once it has come back by this share of its range. */
  private static final double TURN = 0.2;

  /** A branch that spans this share of the widest one's capacity is complete. */
  private static final double COMPLETE = 0.8;

  private Branches() {}

  /** All the points if they make one curve, and otherwise the last complete branch. */
  static List<HalfCellPoint> one(List<HalfCellPoint> points, Notes notes) {
    List<List<HalfCellPoint>> legs = split(points);
    List<List<HalfCellPoint>> branches =
        legs.stream()
            .map(Branches::steadyPart)
            .filter(it -> it.size() >= ElectrodeCurve.FEWEST_POINTS)
            .toList();
    double widest = branches.stream().mapToDouble(Branches::capacity).max().orElse(0);
    List<List<HalfCellPoint>> complete =
        branches.stream().filter(it -> capacity(it) >= COMPLETE * widest).toList();
    List<HalfCellPoint> sorted =
        points.stream().sorted(Comparator.comparingDouble(HalfCellPoint::capacity)).toList();
    boolean oneCurve = split(sorted).size() == 1;
    if (oneCurve && (legs.size() == 1 || widest < COMPLETE * capacity(points))) {
      return points;
    }
    if (complete.isEmpty()) {
      throw notes.error(
          "the voltage does not rise or fall steadily with the capacity, so this is no electrode"
              + " curve. Keep one lithiation or delithiation");
    }
    List<HalfCellPoint> last = complete.get(complete.size() - 1);
    boolean falling = last.get(0).voltage() > last.get(last.size() - 1).voltage();
    notes.warn(
        "it holds more than one sweep. The last complete one is used, a "
            + (falling ? "lithiation" : "delithiation")
            + (" of " + last.size() + " rows"));
    // A count that ran through earlier sweeps has no zero of its own.
    double zero = last.stream().mapToDouble(HalfCellPoint::capacity).min().orElseThrow();
    return last.stream().map(it -> new HalfCellPoint(it.capacity() - zero, it.voltage())).toList();
  }

  /** The longest part of a leg in which the capacity is not reset. */
  private static List<HalfCellPoint> steadyPart(List<HalfCellPoint> leg) {
    List<HalfCellPoint> longest = List.of();
    double jump = TURN * capacity(leg);
    int from = 0;
    for (int k = 1; k <= leg.size(); k++) {
      if (k == leg.size() || Math.abs(leg.get(k).capacity() - leg.get(k - 1).capacity()) > jump) {
        longest = k - from > longest.size() ? leg.subList(from, k) : longest;
        from = k;
      }
    }
    return longest;
  }

  private static List<List<HalfCellPoint>> split(List<HalfCellPoint> points) {
    double[] values = points.stream().mapToDouble(HalfCellPoint::voltage).toArray();
    double turn = TURN * span(Arrays.stream(values));
    List<List<HalfCellPoint>> legs = new ArrayList<>();
    int from = 0;
    int extreme = 0;
    double direction = 0;
    for (int k = 1; k < values.length; k++) {
      double change = values[k] - values[extreme];
      if (direction * change > 0) {
        extreme = k;
      } else if (Math.abs(change) > turn) {
        if (direction != 0) {
          legs.add(points.subList(from, extreme + 1));
          from = extreme;
        }
        direction = Math.signum(change);
        extreme = k;
      }
    }
    legs.add(points.subList(from, points.size()));
    return legs;
  }

  private static double capacity(List<HalfCellPoint> points) {
    return span(points.stream().mapToDouble(HalfCellPoint::capacity));
  }

  private static double span(DoubleStream values) {
    DoubleSummaryStatistics range = values.summaryStatistics();
    return range.getMax() - range.getMin();
  }
}
