package org.cellrig.scheduler.internal.refit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.cellrig.scheduler.FollowerThread;
import org.cellrig.store.Entry;
import org.cellrig.store.Numbered;
import org.cellrig.store.StateChange;
import org.cellrig.store.StoredCheckup;
import org.cellrig.store.StudyReader;

/** Watches for a cell type's round of checkups to close, and stores a refit for it. */
public final class Refits implements FollowerThread.Work {
  private record Seen(
      List<StoredCheckup> checkups, List<Entry.Refitted> refits, double benchTimeS) {}

  private final StudyReader reader;
  private final Consumer<List<Entry>> commit;
  private final Supplier<List<CellsOfType>> types;
  private final boolean virtualClock;
  private final Versions versions;
  private final List<StateChange> states = new ArrayList<>();
  private long lastStateChange;
  private List<Entry> unstored = List.of();

  /** It closes the reader. The cells are asked for in every pass, as they may change. */
  public Refits(
      StudyReader reader,
      Consumer<List<Entry>> commit,
      Supplier<List<CellsOfType>> types,
      boolean virtualClock,
      Versions versions) {
    this.reader = reader;
    this.commit = commit;
    this.types = types;
    this.virtualClock = virtualClock;
    this.versions = versions;
  }

  @Override
  public boolean pass(boolean last) {
    if (!unstored.isEmpty()) {
      commit.accept(unstored);
      unstored = List.of();
    }
    Seen seen = reader.snapshot(this::look);
    Map<String, Versions.View> views = new HashMap<>();
    List<Refit> due = new ArrayList<>();
    int nextVersion = 1 + new Versions.View(seen.refits(), 0).at(Double.POSITIVE_INFINITY);
    for (CellsOfType cells : types.get()) {
      List<Entry.Refitted> refits = refitsOf(cells, seen);
      Optional<Rounds.Round> closed = closedRound(cells, seen, refits, last);
      double settledS =
          closed
              .map(round -> Versions.appliesFromS(round.closedS()))
              .orElse(seen.benchTimeS() + Rounds.MOMENT_S / 2);
      // In real time nothing waits: a model takes over when it is there.
      Versions.View view =
          new Versions.View(refits, virtualClock ? settledS : Double.POSITIVE_INFINITY);
      views.put(cells.type().name(), view);
      int inUse = view.at(Double.POSITIVE_INFINITY);
      closed.ifPresent(round -> due.add(new Refit(reader, cells, round, inUse, nextVersion)));
    }
    versions.publish(views);
    // On the virtual clock the estimates wait for this, and no reading can be late.
    due.stream()
        .min(Comparator.comparingDouble(refit -> refit.round().closedS()))
        .ifPresent(refit -> unstored = refit.entries(/* onAllCores= */ virtualClock));
    return !due.isEmpty();
  }

  /** A refit of format 1 names no type. It was of the study's first cells, which had only one. */
  private static List<Entry.Refitted> refitsOf(CellsOfType cells, Seen seen) {
    Set<String> own = Set.copyOf(cells.cells());
    return seen.refits().stream()
        .filter(
            refit ->
                refit.cellType() == null
                    ? seen.checkups().stream()
                        .anyMatch(
                            it -> it.benchTimeS() <= refit.benchTimeS() && own.contains(it.cell()))
                    : refit.cellType().equals(cells.type().name()))
        .toList();
  }

  private Optional<Rounds.Round> closedRound(
      CellsOfType cells, Seen seen, List<Entry.Refitted> refits, boolean last) {
    Set<String> own = Set.copyOf(cells.cells());
    double afterS =
        refits.stream()
            .mapToDouble(Entry.Refitted::benchTimeS)
            .max()
            .orElse(Double.NEGATIVE_INFINITY);
    List<StoredCheckup> checkups =
        seen.checkups().stream().filter(it -> own.contains(it.cell())).toList();
    if (checkups.stream().noneMatch(it -> it.benchTimeS() > afterS)) {
      return Optional.empty();
    }
    double marginS = last ? 0 : Rounds.MOMENT_S;
    return Rounds.next(
            own, checkups, states.stream().filter(it -> own.contains(it.cell())).toList(), afterS)
        .filter(round -> round.closedS() + marginS <= seen.benchTimeS());
  }

  private Seen look() {
    for (Numbered<StateChange> change : reader.stateChangesAfter(lastStateChange)) {
      states.add(change.value());
      lastStateChange = change.number();
    }
    List<StoredCheckup> checkups =
        reader.checkups().stream().filter(it -> !Double.isNaN(it.benchTimeS())).toList();
    return new Seen(checkups, reader.refits(), reader.benchTimeS());
  }

  @Override
  public void close() {
    reader.close();
  }
}
