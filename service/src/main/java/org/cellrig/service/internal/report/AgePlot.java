package org.cellrig.service.internal.report;

import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.cellrig.service.internal.figure.Pen;
import org.cellrig.service.internal.figure.Plot;
import org.cellrig.service.internal.figure.Series;
import org.cellrig.service.internal.figure.Series.Mark;
import org.cellrig.service.internal.figure.Text;

/** One quantity over age: by group with the spread between its cells, or else by cell. */
record AgePlot(String title, String label, ToDoubleFunction<CellLife.Point> value) {
  /** The cells of a group at one checkup. */
  private record Spread(double age, DoubleSummaryStatistics values) {}

  /** The cells by group, in the order of their first cells. */
  static Map<String, List<CellLife>> groups(List<CellLife> cells) {
    return cells.stream()
        .collect(Collectors.groupingBy(CellLife::group, LinkedHashMap::new, Collectors.toList()));
  }

  static boolean grouped(List<CellLife> cells) {
    return cells.stream().anyMatch(it -> !it.group().isEmpty());
  }

  static String nameOf(String group) {
    return group.isEmpty() ? "no group" : group;
  }

  /** A group or a cell has the same pen on every axis, whichever of them the axis suits. */
  Plot over(AgeAxis axis, List<CellLife> cells) {
    String name = title + " over " + axis.plural;
    if (!grouped(cells)) {
      return byCell(new Plot(name, axis.label, label, "Cell"), axis, cells);
    }
    Plot plot = new Plot(name, axis.label, label, "Group", "Series", "Cell");
    int number = 0;
    for (var group : groups(cells).entrySet()) {
      List<CellLife> suited = group.getValue().stream().filter(axis::suits).toList();
      addGroup(plot, axis, nameOf(group.getKey()), suited, Pen.number(number++));
    }
    return plot;
  }

  private void addGroup(Plot plot, AgeAxis axis, String group, List<CellLife> cells, Pen pen) {
    List<CellLife> drawn = cells.stream().filter(it -> !known(it).isEmpty()).toList();
    List<Spread> spreads = spreads(axis, drawn);
    if (drawn.size() > 1) {
      plot.add(
          Series.between(
              Mark.BAND,
              pen,
              List.of(group, "mean", ""),
              spreads,
              Spread::age,
              it -> it.values().getMin(),
              it -> it.values().getMax()));
    }
    for (CellLife cell : drawn) {
      plot.add(
          Series.of(
              Mark.DOTS,
              pen,
              List.of(group, "measured", cell.cell()),
              known(cell),
              axis::at,
              value));
    }
    plot.add(
        Series.of(
            Mark.LINE,
            pen,
            List.of(group, "mean", ""),
            spreads,
            Spread::age,
            it -> it.values().getAverage()));
    if (!drawn.isEmpty()) {
      plot.explain(group + " (" + Text.count(drawn.size(), "cell") + ")", Mark.LINE, pen);
    }
  }

  /** Only at checkups that every cell has, since a mean of the survivors would bend upwards. */
  private List<Spread> spreads(AgeAxis axis, List<CellLife> cells) {
    return cells.stream()
        .flatMap(cell -> known(cell).stream())
        .collect(Collectors.groupingBy(CellLife.Point::checkup, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .filter(points -> points.size() == cells.size())
        .map(
            points ->
                new Spread(
                    points.stream().mapToDouble(axis::at).average().orElseThrow(),
                    points.stream().mapToDouble(value).summaryStatistics()))
        .toList();
  }

  /** Too many cells for a colour each are grey, under the least and the most aged. */
  private Plot byCell(Plot plot, AgeAxis axis, List<CellLife> cells) {
    List<CellLife> suited =
        cells.stream().filter(it -> axis == AgeAxis.CHECKUPS || axis.suits(it)).toList();
    Comparator<CellLife> bySoh = Comparator.comparingDouble(it -> it.last().soh());
    List<CellLife> named =
        cells.size() <= Pen.DISTINCT_COUNT
            ? cells
            : List.of(Collections.max(suited, bySoh), Collections.min(suited, bySoh));
    String others = Text.count(suited.stream().filter(it -> !named.contains(it)).count(), "cell");
    for (CellLife cell : suited.stream().sorted(Comparator.comparing(named::contains)).toList()) {
      boolean own = named.contains(cell);
      Pen pen = own ? Pen.number(named.indexOf(cell)) : Pen.GREY;
      plot.add(
          Series.of(Mark.JOINED, pen, List.of(cell.cell()), known(cell), axis::at, value),
          own ? cell.cell() : others + " between the least and most aged");
    }
    return plot;
  }

  private List<CellLife.Point> known(CellLife cell) {
    return cell.points().stream().filter(it -> Double.isFinite(value.applyAsDouble(it))).toList();
  }
}
