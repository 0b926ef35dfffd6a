package org.cellrig.service.internal.report;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellrig.estimation.internal.modes.CheckupModes;
import org.cellrig.estimation.internal.modes.DegradationModes;
import org.cellrig.estimation.internal.modes.Electrodes;
import org.cellrig.estimation.internal.modes.Mode;
import org.cellrig.service.internal.figure.Pen;
import org.cellrig.service.internal.figure.Plot;
import org.cellrig.service.internal.figure.Series;
import org.cellrig.service.internal.figure.Series.Mark;
import org.cellrig.service.internal.figure.Text;
import org.cellrig.service.internal.report.Page.Topic;

/** Why the cells aged: the loss of lithium, and of each electrode's active material. */
final class ModesSection {
  private static final int OPEN_CELLS = 6;

  private enum Loss {
    LITHIUM("LLI", "lithium inventory"),
    NEGATIVE("LAM negative", "negative active material"),
    POSITIVE("LAM positive", "positive active material");

    private final String shortName;
    private final String words;

    Loss(String shortName, String words) {
      this.shortName = shortName;
      this.words = words;
    }

    /** In percent, and NaN where the curve cannot tell the mode. */
    double percent(CellLife.Point point, ToDoubleFunction<Mode> part) {
      CheckupModes modes = point.modes();
      if (modes == null) {
        return Double.NaN;
      }
      Mode mode =
          switch (this) {
            case LITHIUM -> modes.lli();
            case NEGATIVE -> modes.lamNegative();
            case POSITIVE -> modes.lamPositive();
          };
      return mode.known() ? 100 * part.applyAsDouble(mode) : Double.NaN;
    }

    double percent(CellLife.Point point) {
      return percent(point, Mode::value);
    }
  }

  private ModesSection() {}

  /** Writes nothing if the study names no electrode curves. */
  static void write(Page page, List<CellLife> lives, Collection<Electrodes> curves) {
    if (curves.isEmpty()) {
      return;
    }
    page.section("Degradation modes");
    List<CheckupModes> rows = lives.stream().flatMap(ModesSection::modes).toList();
    List<CellLife> cells =
        lives.stream().filter(it -> modes(it).filter(CheckupModes::fitted).count() > 1).toList();
    if (cells.isEmpty()) {
      page.leaveOut(
          "The modes", "no cell has two checkups that its electrode curves could be fitted to");
      page.notes(DegradationModes.remarks(rows));
      return;
    }
    headlines(page, cells);
    var rmseV =
        rows.stream()
            .filter(CheckupModes::fitted)
            .mapToDouble(CheckupModes::rmseV)
            .summaryStatistics();
    page.paragraph(
        "The two electrodes' curves are fitted to each checkup's slow or incremental OCV test, with a residual of "
            + Text.span(Text.fixed(1000 * rmseV.getMin(), 1), Text.fixed(1000 * rmseV.getMax(), 1))
            + " mV RMS. The loss of lithium inventory (LLI) and of each electrode's active material (LAM) is counted from the"
            + " cell's first fitted checkup. In the figures of single cells, bands are 95 % intervals. A mode that the curve cannot tell is not drawn. "
            + curves.stream()
                .map(Electrodes::lithiumBasis)
                .distinct()
                .collect(Collectors.joining(" ")));
    AgeAxis axis =
        Stream.of(AgeAxis.values())
            .filter(it -> cells.stream().allMatch(it::suits))
            .findFirst()
            .orElse(AgeAxis.CHECKUPS);
    List<Plot> together =
        Stream.of(Loss.values())
            .map(
                loss ->
                    new AgePlot(loss.shortName, loss.shortName + " (%)", loss::percent)
                        .over(axis, cells))
            .toList();
    page.gallery(together, together.size());
    page.gallery(cells.stream().map(cell -> plot(cell, axis)).toList(), OPEN_CELLS);
    page.notes(DegradationModes.remarks(rows));
  }

  private static Stream<CheckupModes> modes(CellLife cell) {
    return cell.points().stream().map(CellLife.Point::modes).filter(Objects::nonNull);
  }

  private static void headlines(Page page, List<CellLife> cells) {
    Map<String, List<CellLife>> groups = AgePlot.groups(cells);
    if (groups.size() > AgingSection.GROUPS_IN_SUMMARY) {
      groups = Map.of("", cells);
    }
    groups.forEach(
        (group, members) -> {
          String who = group.isEmpty() ? Text.count(members.size(), "cell") : "group " + group;
          List<String> losses = Stream.of(Loss.values()).map(loss -> words(loss, members)).toList();
          page.headline(
              Topic.MODES,
              "At the last checkup of "
                  + who
                  + ", the loss of "
                  + String.join("; of ", losses)
                  + ".");
        });
  }

  private static String words(Loss loss, List<CellLife> cells) {
    var lost =
        cells.stream()
            .mapToDouble(it -> loss.percent(it.last()))
            .filter(Double::isFinite)
            .summaryStatistics();
    if (lost.getCount() == 0) {
      return loss.words + " cannot be told";
    }
    return loss.words
        + " is "
        + Text.span(Text.fixed(lost.getMin(), 1), Text.fixed(lost.getMax(), 1))
        + " %"
        + (lost.getCount() < cells.size()
            ? " in the " + lost.getCount() + " where it can be told"
            : "");
  }

  private static Plot plot(CellLife cell, AgeAxis axis) {
    Plot plot = new Plot("Modes of " + cell.cell(), axis.label, "Loss (%)", "Cell", "Mode");
    for (Loss loss : Loss.values()) {
      Pen pen = Pen.number(loss.ordinal());
      List<String> keys = List.of(cell.cell(), loss.shortName);
      plot.add(
          Series.between(
              Mark.BAND,
              pen,
              keys,
              cell.points(),
              axis::at,
              it -> loss.percent(it, Mode::low),
              it -> loss.percent(it, Mode::high)));
      plot.add(
          Series.of(Mark.JOINED, pen, keys, cell.points(), axis::at, loss::percent),
          loss.shortName);
    }
    return plot;
  }
}
