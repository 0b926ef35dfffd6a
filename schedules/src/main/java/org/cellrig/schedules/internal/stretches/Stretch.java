package org.cellrig.schedules.internal.stretches;

import java.util.Optional;
import org.cellrig.schedules.internal.translation.Schedule;

/**
 * As much of a protocol as one step file can hold.
 *
 * @param endsOnSpareRest whether its last step is a rest that runs even if its loop has just ended
 * @param seam why and where the next file must begin; empty if this one runs to the protocol's end
 */
public record Stretch(Schedule schedule, boolean endsOnSpareRest, Optional<Seam> seam) {
  /**
   * The place between two files.
   *
   * @param next where the next file begins, unless a loop has ended
   */
  public record Seam(String description, Position next) {}
}
