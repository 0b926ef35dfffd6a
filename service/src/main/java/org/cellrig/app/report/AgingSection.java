package org.cellrig.app.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cellrig.app.report.Series.Mark;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.store.StudyReader;

/** Capacity fade and resistance growth, cell by cell. */
final class AgingSection {
  private record Key(String cell, int checkup) {}

  private record Point(Key key, double cycle, double capacityAh, double soh, double r0Ohm) {}

  private AgingSection() {}

  static void write(
      Page page, StudyReader study, List<Assessment> checkups, Attempt<FittedModel> fit) {
    page.section("Capacity fade and resistance growth");
    FittedModel model = fit.result();
    Map<String, List<Point>> cells = points(study, checkups, model == null ? Map.of() : r0(model));
    if (cells.isEmpty()) {
      page.leaveOut(
          "Capacity and resistance",
          checkups.isEmpty()
              ? "no checkup has ended or been imported yet"
              : "no checkup holds a full charge or discharge");
      return;
    }
    List<Point> latest =
        cells.values().stream()
            .map(AgingSection::last)
            .sorted(Comparator.comparingDouble(Point::soh))
            .toList();
    page.headline("Aging", headline(latest));
    page.paragraph(
        "SOH is a checkup's capacity over that of the cell's first."
            + (model == null
                ? ""
                : " R0 is from each checkup's own current steps, brought to 50 % SOC and "
                    + Text.fixed(model.referenceC(), 0)
                    + " °C."));
    if (!draw(page, cells, latest)) {
      page.leaveOut(
          "Resistance growth",
          model == null ? fit.whyNot() : "no checkup has a current step that was sampled finely");
    }
    page.table(
        "Each cell from its first checkup to its last",
        List.of(
            "Cell",
            "Checkups",
            "Cycles",
            "First capacity (Ah)",
            "Last capacity (Ah)",
            "SOH (%)",
            "First R0 (mΩ)",
            "Last R0 (mΩ)",
            "R0 growth (%)"),
        cells.values().stream().map(AgingSection::row).toList());
  }

  /** Draws both figures, and says whether there was any resistance to draw. */
  private static boolean draw(Page page, Map<String, List<Point>> cells, List<Point> latest) {
    boolean byCycle =
        cells.values().stream().flatMap(List::stream).allMatch(it -> it.cycle() >= 0)
            && latest.stream().anyMatch(it -> it.cycle() > 0);
    String along = byCycle ? "Aging cycles" : "Checkup number";
    Plot fade = new Plot("Capacity fade", along, "Capacity (Ah)", "Cell");
    Plot growth = new Plot("Resistance growth", along, "R0 (mΩ)", "Cell");
    // Too many cells for a colour each are grey, under the least and the most aged.
    List<String> named =
        cells.size() <= Pen.DISTINCT_COUNT
            ? List.copyOf(cells.keySet())
            : List.of(last(latest).key().cell(), latest.get(0).key().cell());
    for (String cell :
        cells.keySet().stream().sorted(Comparator.comparing(named::contains)).toList()) {
      boolean own = named.contains(cell);
      Pen pen = own ? Pen.number(named.indexOf(cell)) : Pen.GREY;
      for (Plot plot : List.of(fade, growth)) {
        boolean capacity = plot.equals(fade);
        plot.add(
            Series.of(
                Mark.JOINED,
                pen,
                List.of(cell),
                cells.getOrDefault(cell, List.of()),
                it -> byCycle ? it.cycle() : it.key().checkup(),
                it -> capacity ? it.capacityAh() : 1000 * it.r0Ohm()),
            own ? cell : (cells.size() - named.size()) + " cells between the least and most aged");
      }
    }
    page.plots(fade, growth);
    return !growth.series.isEmpty();
  }

  private static Map<Key, Double> r0(FittedModel model) {
    Map<Key, Double> ohms = new HashMap<>();
    model
        .summary()
        .checkups()
        .forEach(it -> ohms.put(new Key(it.cell(), it.checkup()), it.r0Ohm()));
    return ohms;
  }

  private static Map<String, List<Point>> points(
      StudyReader study, List<Assessment> checkups, Map<Key, Double> r0Ohm) {
    Map<Key, Double> cycles = new HashMap<>();
    for (var stored : study.checkups()) {
      if (stored.cycle() != null) {
        cycles.put(new Key(stored.cell(), stored.number()), stored.cycle().doubleValue());
      }
    }
    Map<String, List<Point>> cells = new LinkedHashMap<>();
    study.cells().forEach(cell -> cells.put(cell.cell(), new ArrayList<>()));
    for (Assessment checkup : checkups.stream().filter(Assessment::measured).toList()) {
      Key key = new Key(checkup.findings().cell(), checkup.findings().number());
      double cycle = cycles.getOrDefault(key, Double.NaN);
      double ohm = r0Ohm.getOrDefault(key, Double.NaN);
      cells
          .computeIfAbsent(key.cell(), cell -> new ArrayList<>())
          .add(new Point(key, cycle, checkup.capacityAh(), checkup.soh(), ohm));
    }
    cells.values().removeIf(List::isEmpty);
    return cells;
  }

  private static String headline(List<Point> bySoh) {
    Point lowest = bySoh.get(0);
    return "SOH at the last checkup is "
        + Text.percent(lowest.soh(), 1)
        + (bySoh.size() == 1
            ? " %."
            : " to "
                + Text.percent(last(bySoh).soh(), 1)
                + " %, lowest in "
                + lowest.key().cell()
                + ".");
  }

  private static List<String> row(List<Point> cell) {
    Point last = last(cell);
    double[] ohms = cell.stream().mapToDouble(Point::r0Ohm).filter(Double::isFinite).toArray();
    double firstOhm = ohms.length > 0 ? ohms[0] : Double.NaN;
    double lastOhm = ohms.length > 1 ? ohms[ohms.length - 1] : Double.NaN;
    return List.of(
        last.key().cell(),
        String.valueOf(cell.size()),
        Text.fixed(last.cycle(), 0),
        Text.digits(cell.get(0).capacityAh(), 4),
        Text.digits(last.capacityAh(), 4),
        Text.percent(last.soh(), 1),
        Text.digits(1000 * firstOhm, 3),
        Text.digits(1000 * lastOhm, 3),
        Text.percent(lastOhm / firstOhm - 1, 1));
  }

  private static Point last(List<Point> points) {
    return points.get(points.size() - 1);
  }
}
