package org.cellrig.scheduler.internal.refit;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.cellrig.store.StateChange;
import org.cellrig.store.StoredCheckup;
import org.jspecify.annotations.Nullable;

/**
 * Decides when a round of checkups is over, from bench times alone.
 *
 * <p>A round opens when a cell ends a checkup that no cell still at work has had. It closes once
 * each cell has had that checkup or is out. Those that lag are given half the time that the first
 * cell took since its checkup before; their data joins the next refit.
 */
public final class Rounds {
  /** Covers the rounding of stored times, and entries of one instant that commit apart. */
  public static final double MOMENT_S = 0.01;

  private static final Set<String> OUT = Set.of("tripped", "stopped", "finished");

  record Round(int number, double closedS) {}

  /** A checkup's end, or else a change of state. */
  private record Happening(double timeS, String cell, @Nullable Integer checkup, boolean out) {}

  private final Collection<String> cells;
  private final Map<String, Integer> reached = new HashMap<>();
  private final Map<String, Double> reachedS = new HashMap<>();
  private final Map<String, Double> startedS = new HashMap<>();
  private final Set<String> out = new HashSet<>();
  private int number = -1;
  private double deadlineS = Double.POSITIVE_INFINITY;

  private Rounds(Collection<String> cells) {
    this.cells = cells;
  }

  /**
   * The round that opens after a bench time, as it closes if nothing more happens. That may be at a
   * deadline that the bench has yet to reach.
   */
  static Optional<Round> next(
      Collection<String> cells,
      List<StoredCheckup> checkups,
      List<StateChange> states,
      double afterS) {
    List<Happening> history = new ArrayList<>();
    checkups.forEach(
        it -> history.add(new Happening(it.benchTimeS(), it.cell(), it.number(), false)));
    states.forEach(
        it ->
            history.add(new Happening(it.benchTimeS(), it.cell(), null, OUT.contains(it.state()))));
    history.sort(Comparator.comparingDouble(Happening::timeS));
    return new Rounds(cells).replay(history, afterS);
  }

  private Optional<Round> replay(List<Happening> history, double afterS) {
    for (int k = 0; k < history.size() && history.get(k).timeS() <= deadlineS; k++) {
      Happening now = history.get(k);
      apply(now, now.timeS() > afterS);
      boolean instantOver = k + 1 == history.size() || history.get(k + 1).timeS() > now.timeS();
      if (number >= 0
          && instantOver
          && cells.stream().allMatch(c -> out.contains(c) || had(c, number))) {
        return Optional.of(new Round(number, now.timeS()));
      }
    }
    return number < 0 ? Optional.empty() : Optional.of(new Round(number, deadlineS));
  }

  private void apply(Happening now, boolean mayOpen) {
    Integer checkup = now.checkup();
    if (checkup != null) {
      if (mayOpen
          && number < 0
          && cells.stream().noneMatch(c -> !out.contains(c) && had(c, checkup))) {
        number = checkup;
        double sinceS = reachedS.getOrDefault(now.cell(), startedS.getOrDefault(now.cell(), 0.0));
        deadlineS = now.timeS() + (now.timeS() - sinceS) / 2;
      }
      reached.merge(now.cell(), checkup, Math::max);
      reachedS.put(now.cell(), now.timeS());
    } else if (now.out()) {
      out.add(now.cell());
    } else {
      out.remove(now.cell());
      // A cell that was added later has not been at work since the campaign began.
      startedS.putIfAbsent(now.cell(), now.timeS());
    }
  }

  private boolean had(String cell, int checkup) {
    return reached.getOrDefault(cell, -1) >= checkup;
  }
}
