package org.cellrig.store.internal.life;

import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * What the user knows about a cell's schedule.
 *
 * @param cycles the cycles that are checkups, or none
 * @param steps the cycler's numbers of the steps that are; with cycles too, both must match
 * @param everyCycles takes a checkup at this interval, and looks for no tests
 * @param capacityAh the cell's when new, or NaN
 */
public record SplitOptions(
    List<Range> cycles, List<Range> steps, OptionalInt everyCycles, double capacityAh) {
  /** The signal decides. */
  public static final SplitOptions DETECT =
      new SplitOptions(List.of(), List.of(), OptionalInt.empty(), Double.NaN);

  /** The whole numbers from one to another, both included. */
  public record Range(int first, int last) {}

  /** Whether the user has said where the checkups are. */
  public boolean namesCheckups() {
    return !cycles.isEmpty() || !steps.isEmpty();
  }

  boolean names(int cycle, @Nullable Integer cyclerStep) {
    return (cycles.isEmpty() || holds(cycles, cycle))
        && (steps.isEmpty() || (cyclerStep != null && holds(steps, cyclerStep)));
  }

  private static boolean holds(List<Range> ranges, int number) {
    return ranges.stream().anyMatch(range -> number >= range.first() && number <= range.last());
  }
}
