package org.cellrig.schedules.internal.translation;

import java.util.Map;

/** A numbered step of a schedule. Other steps are named by their index, which counts from 0. */
public sealed interface Line {
  /**
   * A step that takes time.
   *
   * @param next where each of its stops leads; past the last line, that is the end
   */
  record Timed(Action action, Map<Action.Quantity, Integer> next) implements Line {
    public int after(Action.Stop stop) {
      return next.getOrDefault(stop.quantity(), -1);
    }
  }

  /** Opens a loop, in a Maccor procedure. Levels count from 1. */
  record LoopStart(int level) implements Line {}

  /** Goes back to its body's first line, until that has run so many times in all. */
  record LoopEnd(int first, long passes, int level) implements Line {}

  /** Adds one to the cycle number, in a Maccor procedure. */
  record NextCycle() implements Line {}
}
