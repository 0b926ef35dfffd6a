package org.cellrig.schedules.internal.translation;

import java.util.List;

/**
 * A protocol as numbered steps, ready to be written.
 *
 * @param notes what was assumed, and each way in which it differs from the protocol
 */
public record Schedule(String name, Target target, List<Line> lines, List<String> notes) {
  public Schedule {
    lines = List.copyOf(lines);
    notes = List.copyOf(notes);
  }

  /** The steps that take time. */
  public List<Action> actions() {
    return lines.stream()
        .filter(Line.Timed.class::isInstance)
        .map(line -> ((Line.Timed) line).action())
        .toList();
  }
}
