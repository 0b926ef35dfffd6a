package org.cellrig.scheduler.internal.changes;

import org.jspecify.annotations.Nullable;

/**
 * One difference between two versions of a campaign.
 *
 * @param cell null for the campaign as a whole
 * @param when the moment at which it takes effect in a running campaign
 */
public record Change(Kind kind, @Nullable String cell, String what, String when) {
  /** What changes. */
  public enum Kind {
    ADD_CELL,
    REMOVE_CELL,
    MOVE_CELL,
    /** A trip limit that protects less than it did. */
    WIDEN_LIMIT,
    CELL_TYPE,
    PLAN,
    END,
    LOGGING,
    /** A cell's group or properties. */
    DESCRIPTION,
    /** An instrument or a chamber that is in use. A running campaign cannot take this. */
    INSTRUMENT,
    /** Something that alters no cell's treatment, such as where alarms go. */
    SETTINGS
  }

  /** The change as one line. */
  public String line() {
    return (cell == null ? "" : cell + ": ") + what;
  }
}
