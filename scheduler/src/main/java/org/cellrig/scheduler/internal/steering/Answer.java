package org.cellrig.scheduler.internal.steering;

import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import org.cellrig.scheduler.Steering;
import org.jspecify.annotations.Nullable;

/**
 * What came of an order.
 *
 * @param done whether it took effect for every cell that it was meant for
 * @param message a line for each cell
 */
public record Answer(boolean done, String message, List<OfCell> cells) {
  /** What came of it for one cell. The message begins with the cell's name. */
  public record OfCell(String cell, boolean done, String message) {}

  public static Answer of(boolean done, String message) {
    return new Answer(done, message, List.of());
  }

  public static Answer of(List<OfCell> cells) {
    return new Answer(
        cells.stream().allMatch(OfCell::done),
        cells.stream().map(cell -> cell.message() + ".").collect(Collectors.joining("\n")),
        List.copyOf(cells));
  }

  public static Answer unknownCell(@Nullable String cell, Collection<String> cells) {
    return of(
        false,
        cells.isEmpty()
            ? "no campaign has run in this database"
            : "no cell is named " + cell + ". The cells are " + String.join(", ", cells));
  }

  public Steering.Reply reply() {
    return new Steering.Reply(done, message);
  }
}
