package org.cellrig.app.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.Differential;

/** Incremental capacity, a figure for each cell. */
final class DifferentialSection {
  private static final int MOST_CHECKUPS = 6;
  private static final int OPEN_CELLS = 6;

  private DifferentialSection() {}

  static void write(Page page, List<Assessment> checkups) {
    page.section("Incremental capacity");
    List<Assessment> measured = checkups.stream().filter(Assessment::measured).toList();
    double lowestSoh = measured.stream().mapToDouble(Assessment::soh).min().orElse(1);
    Map<String, List<Assessment>> cells = new LinkedHashMap<>();
    measured.forEach(
        it -> cells.computeIfAbsent(it.findings().cell(), c -> new ArrayList<>()).add(it));
    List<Plot> plots =
        cells.entrySet().stream()
            .map(cell -> plot(cell.getKey(), spread(cell.getValue()), lowestSoh))
            .filter(plot -> !plot.series.isEmpty())
            .toList();
    if (plots.isEmpty()) {
      page.leaveOut("dQ/dV", "no checkup has a full charge or discharge with enough points");
      return;
    }
    page.paragraph(
        "dQ/dV along each checkup's slowest full charge (above zero) and discharge (below), at up to "
            + MOST_CHECKUPS
            + " ages of a cell. The CSV gives each curve's current, which shifts the peaks; it is"
            + " zero for a curve through rested voltages.");
    page.gallery(plots, OPEN_CELLS);
  }

  /** The first, the last, and some evenly between. */
  private static List<Assessment> spread(List<Assessment> all) {
    return IntStream.range(0, MOST_CHECKUPS)
        .map(k -> k * (all.size() - 1) / (MOST_CHECKUPS - 1))
        .distinct()
        .mapToObj(all::get)
        .toList();
  }

  private static Plot plot(String cell, List<Assessment> checkups, double lowestSoh) {
    Plot plot =
        new Plot(
            "dQ/dV of " + cell,
            "Voltage (V)",
            "dQ/dV (Ah/V)",
            "Cell",
            "Checkup",
            "SOH (%)",
            "Current (A)");
    for (Assessment checkup : checkups) {
      String soh = Text.percent(checkup.soh(), 1);
      for (Differential curve : Differential.of(checkup)) {
        int sign = curve.charging() ? 1 : -1;
        String number = String.valueOf(checkup.findings().number());
        plot.add(
            Series.of(
                Series.Mark.LINE,
                Pen.forSoh(checkup.soh(), lowestSoh),
                List.of(cell, number, soh, Text.digits(sign * curve.currentA(), 3)),
                curve.points(),
                Differential.Point::voltageV,
                point -> sign * point.dqDvAhPerV()),
            soh + " % SOH");
      }
    }
    return plot;
  }
}
