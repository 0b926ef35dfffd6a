package org.cellrig.service.internal.report;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.cellrig.service.internal.figure.Text;

/** How fast some cells aged, each from its first checkup to its last. Each has two or more. */
record Fade(List<CellLife> cells) {
  static final List<String> HEADINGS =
      List.of(
          "Cells",
          "Capacity lost (%)",
          "Least (%)",
          "Most (%)",
          "Lost per cycle (%)",
          "Lost per equivalent cycle (%)",
          "Lost per day (%)",
          "R0 growth (%)");

  /** The values under {@link #HEADINGS}. */
  List<String> columns() {
    DoubleSummaryStatistics lost = known(CellLife::fade);
    return List.of(
        String.valueOf(cells.size()),
        Text.percent(lost.getAverage(), 1),
        Text.percent(lost.getMin(), 1),
        Text.percent(lost.getMax(), 1),
        Text.digits(100 * rate(AgeAxis.CYCLES), 3),
        Text.digits(100 * rate(AgeAxis.EQUIVALENT_CYCLES), 3),
        Text.digits(100 * rate(AgeAxis.DAYS), 3),
        Text.percent(growth(), 1));
  }

  /** The mean share of capacity lost in one of the axis' units. NaN unless it suits every cell. */
  double rate(AgeAxis axis) {
    return cells.stream().mapToDouble(it -> it.fade() / axis.span(it)).average().orElseThrow();
  }

  double lost() {
    return known(CellLife::fade).getAverage();
  }

  /** Such as "lost 12.1 % of capacity (11.0 to 13.0 %) in 80 cycles, or 0.15 % per cycle". */
  String words() {
    DoubleSummaryStatistics lost = known(CellLife::fade);
    boolean gained = lost.getAverage() < 0;
    int sign = gained ? -1 : 1;
    StringBuilder words = new StringBuilder(gained ? "gained " : "lost ");
    words.append(Text.percent(sign * lost.getAverage(), 1)).append(" % of capacity");
    if (cells.size() > 1) {
      DoubleSummaryStatistics each = known(it -> sign * it.fade());
      words.append(
          " on average ("
              + Text.span(Text.percent(each.getMin(), 1), Text.percent(each.getMax(), 1))
              + " %)");
    }
    List<AgeAxis> axes =
        Stream.of(AgeAxis.CYCLES, AgeAxis.DAYS).filter(it -> Double.isFinite(rate(it))).toList();
    if (axes.isEmpty()) {
      words.append(" from the first checkup to the last");
    } else {
      words.append(" in " + Text.list(axes.stream().map(this::length).toList()));
      AgeAxis axis = axes.get(0);
      words.append(
          ", or "
              + Text.digits(sign * 100 * rate(axis), 3)
              + " % per "
              + (axis == AgeAxis.DAYS ? "day" : "cycle"));
    }
    DoubleSummaryStatistics growth = known(CellLife::growth);
    if (growth.getMin() < 0 && growth.getMax() > 0) {
      words.append(
          "; R0 changed by "
              + Text.percent(growth.getMin(), 1)
              + " to +"
              + Text.percent(growth.getMax(), 1)
              + " %");
    } else if (growth.getCount() > 0) {
      words
          .append(growth.getAverage() < 0 ? "; R0 fell " : "; R0 grew ")
          .append(Text.percent(Math.abs(growth.getAverage()), 1))
          .append(" %");
    }
    return words.toString();
  }

  private String length(AgeAxis axis) {
    DoubleSummaryStatistics spans = known(axis::span);
    int decimals = axis == AgeAxis.DAYS && spans.getMax() < 10 ? 1 : 0;
    return Text.span(Text.fixed(spans.getMin(), decimals), Text.fixed(spans.getMax(), decimals))
        + " "
        + axis.plural;
  }

  private double growth() {
    DoubleSummaryStatistics growth = known(CellLife::growth);
    return growth.getCount() == 0 ? Double.NaN : growth.getAverage();
  }

  private DoubleSummaryStatistics known(ToDoubleFunction<CellLife> value) {
    return cells.stream().mapToDouble(value).filter(Double::isFinite).summaryStatistics();
  }
}
