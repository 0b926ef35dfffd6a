package org.cellrig.service.internal.control;

import java.util.List;
import org.cellrig.store.Entry;

/**
 * How a run ended.
 *
 * @param stored whether all that was logged is in the database
 * @param leftOn the outputs that could not be confirmed as off
 */
public record Ending(
    List<Entry.CellStatus> cells, boolean interrupted, boolean stored, List<String> leftOn) {
  /** Whether it was interrupted with work left to do. */
  public boolean cutShort() {
    return interrupted && !cells.stream().allMatch(cell -> cell.state().equals("finished"));
  }
}
