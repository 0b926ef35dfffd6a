package org.cellrig.scheduler;

import org.jspecify.annotations.Nullable;

/** Commands to a running campaign. */
public interface Steering {
  /** What can be asked of a cell. */
  enum Command {
    PAUSE,
    RESUME,
    CLEAR_TRIP_AND_RESUME,
    STOP
  }

  /**
   * Carries out a command, and waits a few seconds for its effect.
   *
   * @param cell null for every cell
   */
  Reply send(Command command, @Nullable String cell);

  /** Whether the command took effect, and a line per cell for the person who gave it. */
  record Reply(boolean done, String message) {}
}
