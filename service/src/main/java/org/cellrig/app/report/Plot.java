package org.cellrig.app.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What one figure shows. The drawing and the CSV are both made from it, so they cannot differ. */
final class Plot {
  final String title;
  final String xLabel;
  final String yLabel;
  final List<Series> series = new ArrayList<>();
  final Map<String, Pen> legend = new LinkedHashMap<>();

  /** Stretches of the x axis to tint. */
  final List<Scale> shaded = new ArrayList<>();

  private final List<String> keyHeadings;
  private @Nullable Scale shownY;

  /** The labels carry the units, and head the CSV's columns after those of the series' keys. */
  Plot(String title, String xLabel, String yLabel, String... keyHeadings) {
    this.title = title;
    this.xLabel = xLabel;
    this.yLabel = yLabel;
    this.keyHeadings = List.of(keyHeadings);
  }

  /** Adds a series, unless it has no known point, and says whether it did. */
  boolean add(Series one) {
    return IntStream.range(0, one.x().length).anyMatch(one::known) && series.add(one);
  }

  void add(Series one, String name) {
    if (add(one)) {
      legend.put(name, one.pen());
    }
  }

  /** Cuts the drawing off at these values. The CSV keeps what lies beyond. */
  void showOnly(Scale values) {
    shownY = values;
  }

  Scale scaleX() {
    return Scale.around(series.stream().flatMapToDouble(it -> Arrays.stream(it.x())));
  }

  Scale scaleY() {
    return shownY != null
        ? shownY
        : Scale.around(
            series.stream()
                .flatMap(it -> List.of(it.low(), it.high()).stream())
                .flatMapToDouble(Arrays::stream));
  }

  /** Whether x only counts things, such as checkups. */
  boolean wholeX() {
    return series.stream().flatMapToDouble(it -> Arrays.stream(it.x())).allMatch(x -> x % 1 == 0);
  }

  CsvLink csv() {
    boolean ranges = series.stream().anyMatch(Series::filled);
    List<String> headings = new ArrayList<>(keyHeadings);
    headings.add(xLabel);
    headings.addAll(ranges ? List.of("Lowest " + yLabel, "Highest " + yLabel) : List.of(yLabel));
    CsvLink csv = new CsvLink(headings);
    for (Series one : series) {
      String keys = CsvLink.encode(one.keys());
      for (int k = 0; k < one.x().length; k++) {
        if (one.known(k) && ranges) {
          csv.row(keys, one.x()[k], one.low()[k], one.high()[k]);
        } else if (one.known(k)) {
          csv.row(keys, one.x()[k], one.low()[k]);
        }
      }
    }
    return csv;
  }
}
