package org.cellrig.service.internal.report;

import java.util.ArrayList;
import java.util.List;

/** The ways to count a cell's age. */
enum AgeAxis {
  CYCLES("cycles", "Aging cycles"),
  EQUIVALENT_CYCLES("equivalent cycles", "Equivalent full cycles"),
  DAYS("days", "Time since the first checkup (days)"),
  CHECKUPS("checkups", "Checkup number");

  final String plural;
  final String label;

  AgeAxis(String plural, String label) {
    this.plural = plural;
    this.label = label;
  }

  /** Those that the study can show. Checkup numbers stand in if some cell has no other. */
  static List<AgeAxis> of(List<CellLife> cells) {
    List<AgeAxis> ages = List.of(CYCLES, EQUIVALENT_CYCLES, DAYS);
    List<AgeAxis> shown = new ArrayList<>(ages);
    shown.removeIf(axis -> cells.stream().noneMatch(axis::suits));
    boolean unplaced =
        cells.stream()
            .anyMatch(
                it -> it.points().size() > 1 && ages.stream().noneMatch(axis -> axis.suits(it)));
    if (shown.isEmpty() || unplaced) {
      shown.add(CHECKUPS);
    }
    return shown;
  }

  double at(CellLife.Point point) {
    return switch (this) {
      case CYCLES -> point.cycles();
      case EQUIVALENT_CYCLES -> point.equivalentCycles();
      case DAYS -> point.days();
      case CHECKUPS -> point.checkup();
    };
  }

  /** Whether this count is known at each of the cell's checkups, and is what ages it. */
  boolean suits(CellLife cell) {
    boolean cycling = this == CYCLES || this == EQUIVALENT_CYCLES;
    return !(cycling && cell.stored())
        && at(cell.last()) > at(cell.first())
        && cell.points().stream().allMatch(it -> Double.isFinite(at(it)));
  }

  /** From the cell's first checkup to its last, or NaN if it does not suit the cell. */
  double span(CellLife cell) {
    return suits(cell) ? at(cell.last()) - at(cell.first()) : Double.NaN;
  }
}
