package org.cellrig.store;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.cellrig.store.internal.samples.Extremes;

/**
 * Series thinned for drawing, with every peak kept: the lowest and highest value in each slice of
 * time that holds data. Unknown values are NaN.
 *
 * @param startS the time of each slice's first point, on the cell's axis; see {@link
 *     StudyReader#timeline}
 * @param endS the time of its last
 * @param series by name
 */
public record Envelope(double[] startS, double[] endS, Map<String, Band> series) {
  /** The extremes of one quantity, by slice. */
  public record Band(double[] low, double[] high) {}

  /** Sorts extremes into slices of equal length. */
  static final class Builder {
    private final double fromS;
    private final double toS;
    private final int count;
    private final Map<Integer, double[]> slices = new TreeMap<>();

    Builder(double fromS, double toS, int count) {
      this.fromS = fromS;
      this.toS = toS;
      this.count = count;
    }

    double sliceS() {
      return (toS - fromS) / count;
    }

    /** Takes over pairs of a low and a high, the first being times within a recording. */
    void add(double offsetS, double[] pairs) {
      pairs[0] += offsetS;
      pairs[1] += offsetS;
      if (pairs[1] >= fromS && pairs[0] <= toS) {
        int slice = Math.max(0, Math.min(count - 1, (int) ((pairs[0] - fromS) / sliceS())));
        Extremes.widen(slices.computeIfAbsent(slice, k -> pairs), pairs);
      }
    }

    Envelope build(List<String> names) {
      List<double[]> rows = new ArrayList<>(slices.values());
      Map<String, Band> series = new TreeMap<>();
      for (int k = 0; k < names.size(); k++) {
        series.put(names.get(k), new Band(column(rows, 2 * k + 2), column(rows, 2 * k + 3)));
      }
      return new Envelope(column(rows, 0), column(rows, 1), series);
    }

    private static double[] column(List<double[]> rows, int index) {
      return rows.stream().mapToDouble(row -> row[index]).toArray();
    }
  }
}
