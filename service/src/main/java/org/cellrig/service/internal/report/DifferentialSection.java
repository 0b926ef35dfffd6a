package org.cellrig.service.internal.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.Differential;
import org.cellrig.service.internal.figure.Pen;
import org.cellrig.service.internal.figure.Plot;
import org.cellrig.service.internal.figure.Series;
import org.cellrig.service.internal.figure.Series.Mark;
import org.cellrig.service.internal.figure.Text;

/** Incremental capacity and differential voltage, a pair of figures for each cell. */
final class DifferentialSection {
  private static final int MOST_CHECKUPS = 6;
  private static final int OPEN_CELLS = 6;
  private static final String[] KEYS = {"Cell", "Checkup", "SOH (%)", "Current (A)"};

  /** The share of the charge at each end where dV/dQ soars, and would flatten its peaks. */
  private static final double STEEP_END = 0.05;

  private record Curves(Assessment checkup, List<Differential> curves) {}

  private DifferentialSection() {}

  static void write(Page page, List<Assessment> checkups) {
    page.section("Incremental capacity and differential voltage");
    Map<String, List<Assessment>> cells = new LinkedHashMap<>();
    checkups.forEach(
        it -> cells.computeIfAbsent(it.findings().cell(), c -> new ArrayList<>()).add(it));
    List<Plot> plots = new ArrayList<>();
    List<String> without = new ArrayList<>();
    cells.forEach(
        (cell, own) -> {
          List<Curves> ages = spread(own);
          if (ages.isEmpty()) {
            without.add(cell);
          } else {
            plots.addAll(plots(cell, ages));
          }
        });
    if (!plots.isEmpty()) {
      page.paragraph(
          "dQ/dV and dV/dQ along each checkup's slowest full charge (above zero) and discharge"
              + " (below), as far as it has them, at up to "
              + MOST_CHECKUPS
              + " ages of a cell. The voltage is first smoothed over the charge, by a Gaussian whose σ is"
              + " 1 % of the sweep, or half the spacing of its rests. A hold at constant voltage is left"
              + " out, and dV/dQ also leaves out the first and last 5 % of the charge, where it soars. The"
              + " CSV gives each curve's current, which shifts the peaks; it is zero for a curve through"
              + " rested voltages.");
      page.pairs(plots, 2 * OPEN_CELLS);
    }
    if (plots.isEmpty() || !without.isEmpty()) {
      page.leaveOut(
          "dQ/dV and dV/dQ" + (plots.isEmpty() ? "" : " of " + Text.some(without, 8)),
          "no checkup has a full charge or discharge at a steady current, or with enough rests on"
              + " the way, to take a slope from");
    }
  }

  /** The first and the last checkup that have curves, and some evenly between. */
  private static List<Curves> spread(List<Assessment> checkups) {
    List<Curves> all =
        checkups.stream()
            .filter(Assessment::measured)
            .map(it -> new Curves(it, Differential.of(it)))
            .filter(it -> !it.curves().isEmpty())
            .toList();
    return IntStream.range(0, all.isEmpty() ? 0 : MOST_CHECKUPS)
        .map(k -> k * (all.size() - 1) / (MOST_CHECKUPS - 1))
        .distinct()
        .mapToObj(all::get)
        .toList();
  }

  private static List<Plot> plots(String cell, List<Curves> ages) {
    Plot dqdv = new Plot("dQ/dV of " + cell, "Voltage (V)", "dQ/dV (Ah/V)", KEYS);
    Plot dvdq = new Plot("dV/dQ of " + cell, "Charge from empty (Ah)", "dV/dQ (V/Ah)", KEYS);
    for (int age = 0; age < ages.size(); age++) {
      Assessment checkup = ages.get(age).checkup();
      Pen pen = Pen.forAge(age, ages.size());
      String number = String.valueOf(checkup.findings().number());
      String soh = Text.percent(checkup.soh(), 1);
      String name = "No. " + number + ", " + soh + " % SOH";
      for (Differential curve : ages.get(age).curves()) {
        int sign = curve.charging() ? 1 : -1;
        List<String> keys = List.of(cell, number, soh, Text.digits(sign * curve.currentA(), 3));
        dqdv.add(
            Series.of(
                Mark.LINE,
                pen,
                keys,
                curve.points(),
                Differential.Point::voltageV,
                it -> sign * it.dqDvAhPerV()),
            name);
        dvdq.add(
            Series.of(
                Mark.LINE,
                pen,
                keys,
                middle(curve),
                Differential.Point::chargeAh,
                it -> sign * it.dvDqVPerAh()),
            name);
      }
    }
    return List.of(dqdv, dvdq);
  }

  private static List<Differential.Point> middle(Differential curve) {
    double fullAh =
        curve.points().stream().mapToDouble(Differential.Point::chargeAh).max().orElse(0);
    return curve.points().stream()
        .filter(it -> Math.abs(it.chargeAh() / fullAh - 0.5) <= 0.5 - STEEP_END)
        .toList();
  }
}
