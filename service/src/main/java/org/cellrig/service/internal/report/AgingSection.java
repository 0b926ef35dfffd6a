package org.cellrig.service.internal.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cellrig.app.report.Attempt;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.fit.Measured;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.service.internal.analysis.Analysis;
import org.cellrig.service.internal.figure.Plot;
import org.cellrig.service.internal.figure.Text;
import org.cellrig.service.internal.report.Page.Topic;

/** Capacity fade and resistance growth, by group and by cell. */
record AgingSection(Page page, List<CellLife> cells, List<Analysis> analyses) {
  /** With more groups than this, the summary names only those that lost least and most. */
  static final int GROUPS_IN_SUMMARY = 6;

  /** Current steps within this of 50 % SOC measure R0 there. */
  private static final double NEAR_SOC = 0.1;

  static void write(Page page, List<CellLife> cells, List<Analysis> analyses) {
    page.section("Capacity fade and resistance growth");
    if (cells.isEmpty()) {
      page.leaveOut(
          "Capacity and resistance",
          analyses.stream().allMatch(it -> it.findings().isEmpty())
              ? "no checkup has ended or been imported yet"
              : "no checkup holds a full charge or discharge");
      return;
    }
    AgingSection section = new AgingSection(page, cells, analyses);
    Map<String, Fade> fades = new LinkedHashMap<>();
    AgePlot.groups(cells.stream().filter(it -> it.points().size() > 1).toList())
        .forEach((group, members) -> fades.put(group, new Fade(members)));
    section.headlines(fades);
    section.explain();
    if (fades.isEmpty()) {
      page.leaveOut("Fade and growth", "no cell has a second checkup with a capacity");
    } else {
      section.draw();
    }
    if (AgePlot.grouped(cells)) {
      List<String> headings = Stream.concat(Stream.of("Group"), Fade.HEADINGS.stream()).toList();
      List<List<String>> rows = new ArrayList<>();
      fades.forEach(
          (group, fade) ->
              rows.add(
                  Stream.concat(Stream.of(AgePlot.nameOf(group)), fade.columns().stream())
                      .toList()));
      page.table(
          "Each group, as the mean of its cells", new Table(headings, rows).withoutEmptyColumns());
    }
    page.table(
        "Each cell from its first checkup to its last",
        Table.of(
                cells,
                AgingSection::row,
                "Cell",
                "Group",
                "Checkups",
                "Cycles",
                "Days",
                "First capacity (Ah)",
                "Last capacity (Ah)",
                "SOH (%)",
                "First R0 (mΩ)",
                "Last R0 (mΩ)",
                "R0 growth (%)")
            .withoutEmptyColumns());
  }

  private void headlines(Map<String, Fade> fades) {
    if (fades.isEmpty()) {
      var capacities =
          cells.stream().mapToDouble(it -> it.first().capacityAh()).summaryStatistics();
      page.headline(
          Topic.AGING,
          "No cell has a second checkup with a capacity, so the study shows no aging. The capacity is "
              + Text.span(Text.digits(capacities.getMin(), 3), Text.digits(capacities.getMax(), 3))
              + " Ah.");
      return;
    }
    List<Map.Entry<String, Fade>> named = new ArrayList<>(fades.entrySet());
    if (named.size() > GROUPS_IN_SUMMARY) {
      named.sort(Comparator.comparingDouble(it -> it.getValue().lost()));
      named.subList(1, named.size() - 1).clear();
      page.headline(
          Topic.AGING,
          "Of " + fades.size() + " groups, these lost least and most. Table 1 has all.");
    }
    for (var group : named) {
      List<CellLife> members = group.getValue().cells();
      String count = Text.count(members.size(), "cell");
      String who =
          AgePlot.grouped(cells)
              ? (group.getKey().isEmpty() ? "Those in no group" : "Group " + group.getKey())
                  + " ("
                  + count
                  + ")"
              : members.size() == 1 ? "Cell " + members.get(0).cell() : count;
      page.headline(Topic.AGING, who + " " + group.getValue().words() + ".");
    }
    List<String> unlike =
        cells.stream()
            .filter(it -> it.points().stream().anyMatch(CellLife.Point::unlike))
            .map(CellLife::cell)
            .toList();
    if (!unlike.isEmpty()) {
      page.headline(
          Topic.AGING,
          "In "
              + Text.some(unlike, 4)
              + ", a capacity comes from a test unlike the earlier ones, so part of the change may not be aging.");
    }
    if (cells.size() > 1) {
      CellLife lowest = Collections.min(cells, Comparator.comparingDouble(it -> it.last().soh()));
      page.headline(
          Topic.AGING,
          "SOH is lowest in "
              + lowest.cell()
              + ", at "
              + Text.percent(lowest.last().soh(), 1)
              + " %.");
    }
  }

  private void explain() {
    boolean fromFirst = cells.stream().allMatch(it -> it.first().soh() == 1);
    List<String> sentences = new ArrayList<>();
    sentences.add(
        "SOH is a checkup's capacity over "
            + (fromFirst ? "that of the cell's first." : "the cell's when new."));
    for (Analysis analysis : analyses) {
      FittedModel model = analysis.model().result();
      if (model != null && model.summary().checkups().stream().anyMatch(it -> it.pulses() > 0)) {
        String type = analysis.cellType().isEmpty() ? "" : " of " + analysis.cellType();
        sentences.add(
            "R0"
                + type
                + " is from each checkup's own current steps, "
                + scaling(model, analysis.findings()));
      }
    }
    page.paragraph(String.join(" ", sentences));
  }

  private static String scaling(FittedModel model, List<Findings> findings) {
    boolean near =
        Measured.of(model, findings).stream()
            .flatMap(it -> it.r0().stream())
            .anyMatch(it -> Math.abs(it.soc() - 0.5) <= NEAR_SOC);
    boolean warmed = ModelPlots.span(model.circuit().axes().temperatureC()) > 0;
    return "which the model scales to 50 % SOC"
        + (warmed ? " and " + Text.fixed(model.referenceC(), 0) + " °C." : ".")
        + (near ? "" : " No step lies between 40 and 60 % SOC, so R0 there is a guess.");
  }

  private void draw() {
    boolean grouped = AgePlot.grouped(cells);
    AgePlot fade =
        grouped || analyses.size() > 1
            ? new AgePlot("Capacity fade", "SOH (%)", it -> 100 * it.soh())
            : new AgePlot("Capacity fade", "Capacity (Ah)", CellLife.Point::capacityAh);
    AgePlot growth = new AgePlot("Resistance growth", "R0 (mΩ)", it -> 1000 * it.r0Ohm());
    if (grouped) {
      page.paragraph(
          "Dots are checkups. A line is its group's mean, and a band reaches from the group's"
              + " lowest cell to its highest. Both end at the last checkup that all its cells have.");
    }
    List<AgeAxis> axes = AgeAxis.of(cells);
    boolean grows = cells.stream().anyMatch(it -> it.r0Ohm().length > 1);
    List<AgePlot> drawn = grows ? List.of(fade, growth) : List.of(fade);
    page.plots(
        axes.stream()
            .flatMap(axis -> drawn.stream().map(it -> it.over(axis, cells)))
            .toArray(Plot[]::new));
    page.notes(notes(axes));
    if (!grows) {
      Attempt<FittedModel> fit = analyses.get(0).model();
      page.leaveOut(
          "Resistance growth",
          fit.result() == null
              ? fit.whyNot()
              : "no cell has finely sampled current steps in two checkups");
    }
  }

  /** What the axes mean, and who is missing from which. */
  private List<String> notes(List<AgeAxis> axes) {
    List<String> notes = new ArrayList<>();
    if (axes.contains(AgeAxis.EQUIVALENT_CYCLES)) {
      notes.add(
          "An equivalent full cycle is one capacity charged and one discharged, in checkups too.");
    }
    List<String> stored = cells.stream().filter(CellLife::stored).map(CellLife::cell).toList();
    if (!stored.isEmpty()) {
      notes.add("Aged at rest, and so not drawn over cycles: " + Text.some(stored, 8) + ".");
    }
    List<String> once =
        cells.stream().filter(it -> it.points().size() == 1).map(CellLife::cell).toList();
    if (!once.isEmpty()) {
      notes.add("With one checkup only, and so in no mean or rate: " + Text.some(once, 8) + ".");
    }
    for (AgeAxis axis : axes) {
      List<String> missing =
          cells.stream()
              .filter(it -> it.points().size() > 1)
              .filter(it -> !axis.suits(it) && (axis == AgeAxis.DAYS || !it.stored()))
              .map(CellLife::cell)
              .toList();
      if (!missing.isEmpty() && axis != AgeAxis.CHECKUPS) {
        notes.add(
            "Not drawn over "
                + axis.plural
                + ", which the study has not counted for them: "
                + Text.some(missing, 8)
                + ".");
      }
    }
    if (axes.equals(List.of(AgeAxis.CHECKUPS))) {
      notes.add(
          "The study does not hold the cycles or the days between its checkups, so it gives no rate of aging.");
    }
    return notes;
  }

  private static List<String> row(CellLife cell) {
    double[] ohms = cell.r0Ohm();
    return List.of(
        cell.cell(),
        cell.group(),
        String.valueOf(cell.points().size()),
        Text.fixed(AgeAxis.CYCLES.span(cell), 0),
        Text.fixed(AgeAxis.DAYS.span(cell), 1),
        Text.digits(cell.first().capacityAh(), 4),
        Text.digits(cell.last().capacityAh(), 4),
        Text.percent(cell.last().soh(), 1),
        Text.digits(ohms.length > 0 ? 1000 * ohms[0] : Double.NaN, 3),
        Text.digits(ohms.length > 1 ? 1000 * ohms[ohms.length - 1] : Double.NaN, 3),
        Text.percent(cell.growth(), 1));
  }
}
