package org.cellrig.scheduler.live;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.cellrig.scheduler.FollowerThread;
import org.cellrig.store.Entry;
import org.cellrig.store.Numbered;
import org.cellrig.store.StateChange;
import org.cellrig.store.StoredCheckup;
import org.cellrig.store.Study;
import org.cellrig.store.StudyReader;

/** Watches for a round of checkups to close, and stores a refit for it. */
final class Refits implements FollowerThread.Work {
  private record Seen(
      List<StoredCheckup> checkups, List<Entry.Refitted> refits, double benchTimeS) {}

  private final Study study;
  private final StudyReader reader;
  private final Setup setup;
  private final Set<String> cells;
  private final Versions versions;
  private final List<StateChange> states = new ArrayList<>();
  private long lastStateChange;
  private List<Entry> unstored = List.of();

  Refits(Study study, Setup setup, Versions versions) {
    this.study = study;
    this.setup = setup;
    this.versions = versions;
    cells = Set.copyOf(setup.cells());
    reader = study.reader();
  }

  @Override
  public boolean pass(boolean last) {
    if (!unstored.isEmpty()) {
      study.commit(unstored);
      unstored = List.of();
    }
    Seen seen = reader.snapshot(this::look);
    double afterS =
        seen.refits().stream()
            .mapToDouble(Entry.Refitted::benchTimeS)
            .max()
            .orElse(Double.NEGATIVE_INFINITY);
    double marginS = last ? 0 : Rounds.MOMENT_S;
    Optional<Rounds.Round> closed =
        Rounds.next(cells, seen.checkups(), states, afterS)
            .filter(round -> round.closedS() + marginS <= seen.benchTimeS());
    if (closed.isEmpty()) {
      versions.publish(seen.refits(), seen.benchTimeS() + Rounds.MOMENT_S / 2);
      return false;
    }
    Rounds.Round round = closed.get();
    versions.publish(seen.refits(), Versions.appliesFromS(round.closedS()));
    List<StoredCheckup> inTime =
        seen.checkups().stream().filter(it -> it.benchTimeS() <= round.closedS()).toList();
    unstored = new Refit(reader, setup, round, inTime, seen.refits()).entries();
    return true;
  }

  private Seen look() {
    for (Numbered<StateChange> change : reader.stateChangesAfter(lastStateChange)) {
      states.add(change.value());
      lastStateChange = change.number();
    }
    List<StoredCheckup> checkups =
        reader.checkups().stream()
            .filter(it -> cells.contains(it.cell()) && !Double.isNaN(it.benchTimeS()))
            .toList();
    return new Seen(checkups, reader.refits(), reader.benchTimeS());
  }

  @Override
  public void close() {
    reader.close();
  }
}
