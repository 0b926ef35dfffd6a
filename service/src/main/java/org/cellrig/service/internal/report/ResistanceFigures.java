package org.cellrig.service.internal.report;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.cellrig.estimation.fit.Measured;
import org.cellrig.estimation.fit.Range;
import org.cellrig.service.internal.figure.Pen;
import org.cellrig.service.internal.figure.Plot;
import org.cellrig.service.internal.figure.Series;
import org.cellrig.service.internal.figure.Series.Mark;
import org.cellrig.service.internal.figure.Text;

/** R0 over SOC and SOH. The model answers everywhere, so its lines show where it only guesses. */
final class ResistanceFigures {
  private static final String R0 = "R0 (mΩ)";
  private static final double SAME_C = 5;

  private static final int SOC_LEVELS = 3;

  private record Step(Measured checkup, Measured.R0Point point) {
    double soh() {
      return checkup.checkup().soh();
    }
  }

  private final Page page;
  private final ModelPlots plots;
  private final List<Step> all = new ArrayList<>();

  /** The steps near the temperature that the lines are drawn at. */
  private final List<Step> shown;

  ResistanceFigures(Page page, ModelPlots plots) {
    this.page = page;
    this.plots = plots;
    plots.checkups().forEach(it -> it.r0().forEach(point -> all.add(new Step(it, point))));
    double referenceC = plots.model().referenceC();
    shown =
        all.stream()
            .filter(
                it ->
                    Double.isNaN(it.point().temperatureC())
                        || Math.abs(it.point().temperatureC() - referenceC) <= SAME_C)
            .toList();
  }

  void write() {
    if (all.isEmpty()) {
      page.leaveOut("R0 over SOC and SOH", "no checkup has a current step that was sampled finely");
      return;
    }
    Plot bySoh = bySoh();
    page.paragraph(
        "R0 is fitted to "
            + Text.count(all.size(), "current step")
            + ", with a residual of "
            + Text.digits(1000 * plots.model().summary().r0RmseOhm(), 2)
            + " mΩ RMS."
            + (shown.size() == all.size()
                ? ""
                : " The "
                    + shown.size()
                    + " within 5 K of the lines' temperature are drawn with them.")
            + (bySoh.isEmpty()
                ? ""
                : " Over SOH, the dots are the steps within 5 points of a line's SOC."));
    page.plots(bySoc(), bySoh, parity());
    if (bySoh.isEmpty()) {
      page.leaveOut("R0 over SOH", "no SOC has current steps at two ages");
    }
  }

  private Plot bySoc() {
    Plot plot = plots.overSoc("R0 over SOC", R0);
    addDots(plot, shown, it -> 100 * it.soc());
    for (double soh : ModelPlots.sohLevels(ages(shown.isEmpty() ? all : shown))) {
      ModelPlots.line(
          plot,
          plots.pen(soh),
          soh,
          ModelPlots.between(new Range(0, 1), 100),
          soc -> 1000 * plots.at(soc, soh).r0Ohm,
          soc -> measured(soc, soh));
      plot.explain(ModelPlots.name(soh), Mark.LINE, plots.pen(soh));
    }
    return plot;
  }

  private Plot bySoh() {
    Plot plot = new Plot("R0 over SOH", "SOH (%)", R0, "Series", "Cell", "Checkup", ModelPlots.SOC);
    Map<Long, List<Step>> byTenth =
        shown.stream()
            .collect(
                Collectors.groupingBy(
                    it -> Math.round(10 * it.point().soc()), TreeMap::new, Collectors.toList()));
    byTenth.values().removeIf(steps -> ModelPlots.span(ages(steps)) < ModelPlots.SAME_SOH);
    int number = 0;
    for (long tenth : levels(byTenth.keySet())) {
      double soc = tenth / 10.0;
      List<Step> steps = byTenth.getOrDefault(tenth, List.of());
      Pen pen = Pen.number(number++).solid();
      for (List<Step> own : byCheckup(steps)) {
        plot.add(
            Series.of(
                Mark.DOTS,
                pen,
                ModelPlots.keys(own.get(0).checkup(), soc),
                own,
                it -> 100 * it.soh(),
                it -> 1000 * it.point().r0Ohm()));
      }
      ModelPlots.line(
          plot,
          pen,
          soc,
          ModelPlots.between(ages(steps), 40),
          soh -> 1000 * plots.at(soc, soh).r0Ohm,
          soh -> measured(soc, soh));
      plot.explain(Text.percent(soc, 0) + " % SOC", Mark.LINE, pen);
    }
    return plot;
  }

  /** The measured tenths of SOC that are nearest to a low, a middle and a high one. */
  private static Set<Long> levels(Set<Long> measured) {
    if (measured.size() <= SOC_LEVELS) {
      return measured;
    }
    Set<Long> levels = new TreeSet<>();
    for (long wanted : new long[] {2, 5, 8}) {
      levels.add(Collections.min(measured, Comparator.comparingLong(it -> Math.abs(it - wanted))));
    }
    return levels;
  }

  private Plot parity() {
    Plot plot =
        new Plot("R0 at all temperatures", "Fitted " + R0, "Measured " + R0, ModelPlots.KEYS);
    if (shown.size() < all.size()) {
      addDots(plot, all, it -> 1000 * it.fittedOhm());
      plots.explainDots(plot);
    }
    return plot;
  }

  private void addDots(Plot plot, List<Step> steps, ToDoubleFunction<Measured.R0Point> x) {
    for (List<Step> own : byCheckup(steps)) {
      plot.add(
          plots.dots(
              own.get(0).checkup(),
              own.stream().map(Step::point).toList(),
              x,
              it -> 1000 * it.r0Ohm()));
    }
  }

  private boolean measured(double soc, double soh) {
    return shown.stream().anyMatch(it -> ModelPlots.near(it.point().soc() - soc, it.soh() - soh));
  }

  private static Range ages(List<Step> steps) {
    DoubleSummaryStatistics sohs = steps.stream().mapToDouble(Step::soh).summaryStatistics();
    return new Range(sohs.getMin(), sohs.getMax());
  }

  private static Collection<List<Step>> byCheckup(List<Step> steps) {
    return steps.stream()
        .collect(
            Collectors.groupingBy(
                it -> it.checkup().checkup(), LinkedHashMap::new, Collectors.toList()))
        .values();
  }
}
