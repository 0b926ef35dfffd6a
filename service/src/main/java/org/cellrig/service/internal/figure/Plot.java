package org.cellrig.service.internal.figure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellrig.service.internal.figure.Series.Mark;
import org.jspecify.annotations.Nullable;

/** What one figure shows. The drawing and the CSV are both made from it, so they cannot differ. */
public final class Plot {
  /** How a series is shown in the legend. */
  record Key(Mark mark, Pen pen) {}

  final String xLabel;
  final String yLabel;
  final List<Series> series = new ArrayList<>();
  final Map<String, Key> legend = new LinkedHashMap<>();
  final List<Scale> shaded = new ArrayList<>();

  private final List<String> keyHeadings;
  private String title;
  private @Nullable Scale shownY;

  /** The labels carry the units, and head the CSV's columns after those of the series' keys. */
  public Plot(String title, String xLabel, String yLabel, String... keyHeadings) {
    this.title = title;
    this.xLabel = xLabel;
    this.yLabel = yLabel;
    this.keyHeadings = List.of(keyHeadings);
  }

  public String title() {
    return title;
  }

  public void retitle(String longer) {
    title = longer;
  }

  public boolean isEmpty() {
    return series.isEmpty();
  }

  /** Adds a series, unless it has no known point, and says whether it did. */
  public boolean add(Series one) {
    return IntStream.range(0, one.x().length).anyMatch(one::known) && series.add(one);
  }

  /** The same, with a name in the legend. */
  public void add(Series one, String name) {
    if (add(one)) {
      explain(name, one.mark(), one.pen());
    }
  }

  /** Adds a line to the legend. */
  public void explain(String name, Mark mark, Pen pen) {
    legend.put(name, new Key(mark, pen));
  }

  /** Tints a stretch of the x axis. */
  public void shade(Scale span, String name) {
    shaded.add(span);
    explain(name, Mark.BAND, Pen.SHADE);
  }

  /** Ends the y axis at these values. Dots beyond it are marked at its edge, and bands are cut. */
  public void showOnly(Scale values) {
    shownY = values;
  }

  /** Fits the y axis to all but the bands, whose widest parts would flatten the rest. */
  public void ignoreBandsInScale() {
    showOnly(around(series.stream().filter(it -> it.mark() != Mark.BAND)));
  }

  Scale scaleX() {
    return Scale.around(
        series.stream()
            .flatMapToDouble(
                it ->
                    IntStream.range(0, it.x().length)
                        .filter(it::known)
                        .mapToDouble(k -> it.x()[k])));
  }

  Scale scaleY() {
    return shownY != null ? shownY : around(series.stream());
  }

  private static Scale around(Stream<Series> chosen) {
    return Scale.around(
        chosen
            .flatMap(it -> List.of(it.low(), it.high()).stream())
            .flatMapToDouble(Arrays::stream));
  }

  /** Whether x only counts things, such as checkups. */
  boolean wholeX() {
    return series.stream().flatMapToDouble(it -> Arrays.stream(it.x())).allMatch(x -> x % 1 == 0);
  }

  /** A row for each point. A line shares its rows with the band that has the same keys. */
  public Csv csv() {
    boolean values = series.stream().anyMatch(it -> !it.filled());
    boolean ranges = series.stream().anyMatch(Series::filled);
    List<String> headings = new ArrayList<>(keyHeadings);
    headings.add(xLabel);
    headings.addAll(values ? List.of(yLabel) : List.of());
    headings.addAll(ranges ? List.of("Lowest " + yLabel, "Highest " + yLabel) : List.of());
    Csv csv = new Csv(headings);
    Map<List<String>, Series> bands = new HashMap<>();
    series.stream().filter(Series::filled).forEach(it -> bands.put(it.keys(), it));
    Set<List<String>> lines =
        series.stream().filter(it -> !it.filled()).map(Series::keys).collect(Collectors.toSet());
    for (Series one : series) {
      Series band = bands.get(one.keys());
      String keys = Csv.join(one.keys());
      for (int k : IntStream.range(0, one.x().length).filter(one::known).toArray()) {
        double x = one.x()[k];
        if (!ranges) {
          csv.row(keys, x, one.low()[k]);
        } else if (!values) {
          csv.row(keys, x, one.low()[k], one.high()[k]);
        } else if (!one.filled()) {
          csv.row(
              keys,
              x,
              one.low()[k],
              band == null ? Double.NaN : band.low()[k],
              band == null ? Double.NaN : band.high()[k]);
        } else if (!lines.contains(one.keys())) {
          csv.row(keys, x, Double.NaN, one.low()[k], one.high()[k]);
        }
      }
    }
    return csv;
  }
}
