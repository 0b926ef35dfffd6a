package org.cellrig.scheduler;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.cellrig.labconfig.Campaign;
import org.cellrig.scheduler.internal.rehearsal.Rehearser;
import org.cellrig.store.Entry;
import org.jspecify.annotations.Nullable;

/**
 * What a campaign came to when one driven cell of each group was run as a simulated one, all
 * together, by the same scheduler into a scratch database. With several, each figure is that of the
 * cell that went furthest.
 *
 * @param complete false if it was cut short, so that the figures are lower bounds
 * @param diskBytes for all the driven cells, without live estimates
 * @param problems the warnings and alarms that it raised
 */
public record Rehearsal(
    boolean complete,
    boolean tripped,
    double durationS,
    int cycles,
    int checkups,
    double soh,
    long diskBytes,
    List<String> problems,
    List<Group> groups) {
  /**
   * What one group's cell came to. A group that spans chambers has one for each.
   *
   * @param waitedS how long it rested because other cells had its chamber
   * @param storedAwayS how long it was stored at a temperature that it did not ask for
   */
  public record Group(
      @Nullable String name,
      String cell,
      double durationS,
      int cycles,
      int checkups,
      double soh,
      double waitedS,
      double storedAwayS) {}

  public Rehearsal(
      boolean complete,
      boolean tripped,
      double durationS,
      int cycles,
      int checkups,
      double soh,
      long diskBytes,
      List<String> problems) {
    this(complete, tripped, durationS, cycles, checkups, soh, diskBytes, problems, List.of());
  }

  /** Rehearses; there is nothing to rehearse if every cell is followed. */
  public static Optional<Rehearsal> of(Campaign campaign, Consumer<List<Entry.CellStatus>> watcher)
      throws IOException {
    return Rehearser.rehearse(campaign, watcher);
  }
}
