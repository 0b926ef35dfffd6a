package org.cellrig.store.internal.alarms;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * An alarm or a warning.
 *
 * @param event its number in the view of events
 * @param at its stamp, which on a virtual clock is the campaign's start plus the bench time
 * @param backdated whether the events just before it bear later stamps
 */
public record LoggedEvent(
    long event,
    Instant at,
    @Nullable String cell,
    String level,
    String message,
    boolean backdated,
    @Nullable Acknowledgement acknowledged) {
  /** A person's word that they have seen an alarm. The note may be empty. */
  public record Acknowledgement(Instant at, String user, String note) {}
}
