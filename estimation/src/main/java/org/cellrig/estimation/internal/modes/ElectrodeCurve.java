package org.cellrig.estimation.internal.modes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.cellrig.estimation.EstimationException;

/**
 * One electrode's open-circuit potential against lithium metal.
 *
 * @param name the file that it came from
 * @param lithium the share of the electrode's sites that hold lithium, rising
 */
public record ElectrodeCurve(String name, List<Double> lithium, List<Double> potentialV) {
  /** The fewest points that make a curve. */
  public static final int FEWEST_POINTS = 8;

  /** Points closer than this share of the curve are averaged, which takes out a logger's noise. */
  private static final double BIN_SHARE = 0.0015;

  public ElectrodeCurve {
    lithium = List.copyOf(lithium);
    potentialV = List.copyOf(potentialV);
    if (lithium.size() < FEWEST_POINTS || lithium.size() != potentialV.size()) {
      throw new EstimationException(
          name + ": a curve needs " + FEWEST_POINTS + " points of different capacity, or more");
    }
  }

  /**
   * Makes a curve from points in any order, whose capacity has any unit and runs either way. An
   * electrode's potential falls as it takes up lithium, which settles the direction.
   *
   * @param fraction whether the capacity is a stoichiometry or its complement, so that 0 and 1 are
   *     the electrode's own ends even where the curve stops short of them
   */
  public static ElectrodeCurve of(
      String name, double[] capacity, double[] potentialV, boolean fraction) {
    DoubleSummaryStatistics range = Arrays.stream(capacity).summaryStatistics();
    double trend = 0;
    for (int k = 0; k < capacity.length; k++) {
      trend += (capacity[k] - range.getAverage()) * potentialV[k];
    }
    double sign = trend < 0 ? 1 : -1;
    double zero = trend < 0 ? Math.min(0, range.getMin()) : fraction ? 1 : range.getMax();
    double scale = fraction ? 1 : trend < 0 ? range.getMax() - zero : zero - range.getMin();
    double width = BIN_SHARE * (range.getMax() - range.getMin()) / scale;
    double[] share = Arrays.stream(capacity).map(it -> sign * (it - zero) / scale).toArray();
    List<Integer> order =
        IntStream.range(0, share.length)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> share[k]))
            .toList();
    List<Double> lithium = new ArrayList<>();
    List<Double> voltages = new ArrayList<>();
    int from = 0;
    while (from < order.size()) {
      int to = from + 1;
      while (to < order.size() && share[order.get(to)] - share[order.get(from)] <= width) {
        to++;
      }
      List<Integer> bin = order.subList(from, to);
      lithium.add(mean(bin, share));
      voltages.add(mean(bin, potentialV));
      from = to;
    }
    return new ElectrodeCurve(name, lithium, voltages);
  }

  private static double mean(List<Integer> bin, double[] values) {
    return Math.rint(1e7 * bin.stream().mapToDouble(k -> values[k]).sum() / bin.size()) / 1e7;
  }

  /** The potential halfway along the points. */
  double middleV() {
    return potentialV.get(potentialV.size() / 2);
  }
}
