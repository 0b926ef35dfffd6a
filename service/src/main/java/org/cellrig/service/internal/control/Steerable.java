package org.cellrig.service.internal.control;

import java.util.List;
import org.cellrig.scheduler.internal.changes.Change;
import org.cellrig.scheduler.internal.steering.Orders;
import org.cellrig.store.Entry;
import org.jspecify.annotations.Nullable;

/** A running campaign, in this process or another. */
public interface Steerable extends Orders {
  /** Its cells as the run itself has them, which needs no database. */
  record Cells(List<Entry.CellStatus> cells) {}

  /**
   * A request to take a campaign's edited files into its run.
   *
   * @param confirm the fingerprint of the changes that were shown, or null only to see them
   */
  record Edit(String campaign, @Nullable String confirm, String user) {}

  /** What the edited files change, and whether that has been done. */
  record Changes(boolean applied, List<Change> changes, String fingerprint) {}

  Cells cells();

  BenchView bench();

  Changes apply(Edit edit);
}
