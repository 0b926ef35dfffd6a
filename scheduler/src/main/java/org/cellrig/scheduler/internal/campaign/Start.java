package org.cellrig.scheduler.internal.campaign;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.cellrig.drivers.internal.stepfile.StepFileCycler;
import org.cellrig.labconfig.Campaign;
import org.cellrig.scheduler.RunException;
import org.cellrig.scheduler.internal.bench.Bench;
import org.cellrig.scheduler.internal.cell.CellTask;
import org.cellrig.scheduler.internal.chamber.ChamberTask;
import org.cellrig.scheduler.internal.changes.Change;
import org.cellrig.scheduler.internal.changes.StoredCampaign;
import org.cellrig.scheduler.internal.journal.BenchClock;
import org.cellrig.scheduler.internal.journal.Outbox;
import org.cellrig.scheduler.internal.outputs.Lease;
import org.cellrig.scheduler.internal.outputs.OutputAddress;
import org.cellrig.scheduler.internal.outputs.OutputEntry;
import org.cellrig.scheduler.internal.stepfile.LeftRunning;
import org.cellrig.scheduler.internal.stepfile.StepFiles;
import org.cellrig.store.Entry;
import org.cellrig.store.Study;
import org.cellrig.store.StudyReader;
import org.jspecify.annotations.Nullable;

/** Takes a campaign onto a bench, for the first time or again. It switches no output on. */
final class Start {
  private final ActiveCampaign run;
  private final Campaign campaign;
  private final Bench bench;
  private final Study study;
  private final ActiveCampaign.Terms terms;
  private final Map<String, String> saved;
  private final List<Entry> entries = new ArrayList<>();
  private final List<Lease> leases = new ArrayList<>();

  Start(ActiveCampaign run, Map<String, String> saved) {
    this.run = run;
    this.saved = new HashMap<>(saved);
    campaign = run.campaign();
    bench = run.bench;
    study = run.study;
    terms = run.terms;
  }

  /** Checks the files and the instruments, takes the channels, and commits the start. */
  List<CellFactory.Wired> admit(Optional<Entry.RunStarted> last) {
    Optional<StoredCampaign> stored =
        last.map(it -> new StoredCampaign(terms.file(), it.sources()));
    List<Change> changes = stored.map(it -> it.changesIn(campaign)).orElse(List.of());
    refuseIfUnfit(last, changes);
    StepFiles.seams(campaign);
    SavedStates.upgrade(
            study.file(), saved, () -> stored.flatMap(StoredCampaign::read).orElse(campaign))
        .forEach(
            (key, state) -> {
              saved.put(key, state);
              entries.add(new Entry.StateSaved(key, state));
            });
    entries.addAll(run.described(campaign));
    String version =
        last.map(Entry.RunStarted::programVersion)
            .filter(before -> !before.equals(terms.programVersion()))
            .map(before -> ", which last ran under cellrig " + before)
            .orElse("");
    Outbox outbox = new Outbox(run.clock, null);
    outbox.info((last.isPresent() ? "Resumed " : "Started ") + campaign.name() + version + ".");
    if (!changes.isEmpty()) {
      outbox.warn(
          "Its files have changed: "
              + changes.stream().map(Change::line).collect(Collectors.joining("; ")));
      changes.forEach(
          change ->
              outbox.add(
                  new Entry.Change(run.clock.stamp(), change.cell(), change.what(), terms.user())));
    }
    StepFiles.warnings(campaign).forEach(outbox::warn);
    BenchClock.Saved clock = ActiveCampaign.savedClock(saved);
    if (clock != null && !run.clock.virtual()) {
      Optional.ofNullable(clock.doubt(run.clock.computer())).ifPresent(outbox::warn);
    }
    try {
      List<CellFactory.Wired> cells = wire(outbox);
      outbox.moveTo(entries);
      record(cells);
      return cells;
    } catch (RuntimeException e) {
      leases.forEach(Lease::close);
      throw e;
    }
  }

  private void refuseIfUnfit(Optional<Entry.RunStarted> last, List<Change> changes) {
    boolean simulated = campaign.lab().simulated();
    if (last.isPresent() && last.get().simulated() != simulated) {
      throw new RunException(
          "this database holds "
              + (simulated ? "real" : "simulated")
              + " cells, and the lab's are not. Name another database with --db.",
          true);
    }
    if (!terms.acceptChanges()
        && changes.stream().anyMatch(change -> change.kind() != Change.Kind.SETTINGS)) {
      String indent = System.lineSeparator() + "  ";
      throw new RunException(
          "the files have changed since this database's campaign last ran:"
              + changes.stream().map(change -> indent + change.line()).collect(Collectors.joining())
              + System.lineSeparator()
              + "Add --accept-changes to go on with them, or start afresh in another database with --db.",
          true);
    }
    run.refuseChamberConflict(campaign);
  }

  private List<CellFactory.Wired> wire(Outbox outbox) {
    LastChannels channels = new LastChannels(study.file(), saved, bench.setup().outputs().record());
    stopStepFilesLeftBehind(channels);
    List<CellFactory.Wired> cells = new ArrayList<>();
    for (Campaign.Cell cell : campaign.cells()) {
      Lease lease = run.factory.lease(campaign, cell, terms.user());
      channels.of(cell.name()).ifPresent(was -> refuseToMoveFollowed(was, lease.entry()));
      CellFactory.Wired wired = run.factory.wire(campaign, cell, lease, saved);
      cells.add(wired);
      if (wired.needsChannel()) {
        bench.leases().take(lease);
        leases.add(lease);
      }
    }
    Map<String, OutputEntry> stillOn = new HashMap<>();
    Set<OutputAddress> seen = new HashSet<>();
    for (OutputEntry output : channels.mayBeOn()) {
      seen.add(output.address());
      Optional<Lease> holder = bench.leases().on(output.address());
      if (holder
          .filter(leases::contains)
          .filter(lease -> Objects.equals(lease.entry().cell(), output.cell()))
          .isPresent()) {
        stillOn.put(String.valueOf(output.cell()), output);
      } else if (holder.isEmpty() || leases.contains(holder.get())) {
        run.switchOff(output);
      }
    }
    leases.stream()
        .filter(lease -> !seen.contains(lease.entry().address()))
        .forEach(run::clearForLease);
    Preflight preflight = new Preflight(bench, saved, terms.acceptChanges(), outbox);
    cells.stream()
        .filter(CellFactory.Wired::needsChannel)
        .flatMap(cell -> cell.shared().stream())
        .distinct()
        .filter(ChamberTask.class::isInstance)
        .forEach(task -> preflight.chamber((ChamberTask) task));
    cells.stream()
        .filter(CellFactory.Wired::needsChannel)
        .forEach(
            cell ->
                check(
                    cell,
                    preflight,
                    channels.of(cell.task().name()),
                    stillOn.get(cell.task().name())));
    return cells;
  }

  /** A cell that has been moved or taken out leaves no step file running on its old channel. */
  private void stopStepFilesLeftBehind(LastChannels channels) {
    Predicate<OutputEntry> left =
        last ->
            campaign.cells().stream()
                .noneMatch(
                    cell ->
                        cell.name().equals(last.cell())
                            && run.factory
                                .lease(campaign, cell, terms.user())
                                .entry()
                                .address()
                                .equals(last.address()));
    for (LeftRunning file : channels.stopStepFiles(left, bench.setup().outputs())) {
      entries.addAll(List.of(file.outcome(), file.state()));
      saved.put(file.state().key(), file.state().state());
    }
  }

  private void check(
      CellFactory.Wired cell,
      Preflight preflight,
      Optional<OutputEntry> last,
      @Nullable OutputEntry on) {
    CellTask task = cell.task();
    OutputEntry now = task.lease().entry();
    boolean same =
        !cell.reopened()
            && last.filter(
                    was ->
                        was.address().equals(now.address())
                            || StepFileCycler.onlyFollowed(now.instrument()))
                .isPresent();
    Preflight.History history =
        !same
            ? Preflight.History.NEW
            : on != null
                ? Preflight.History.MAYBE_ON
                : task.parts.interlocks().stopped()
                    ? Preflight.History.STOPPED
                    : Preflight.History.OFF;
    if (!preflight.channel(
        task.cell(), campaign.planOf(task.cell()), history, on == null ? null : on.signature())) {
      task.moved();
    }
    if (history != Preflight.History.STOPPED) {
      ActiveCampaign.markOn(task.lease(), task.link.identity());
    }
  }

  static void refuseToMoveFollowed(OutputEntry was, OutputEntry now) {
    if (StepFileCycler.onlyFollowed(was.instrument())
        && StepFileCycler.onlyFollowed(now.instrument())
        && !(was.instrument().name().equals(now.instrument().name())
            && was.channel().equals(now.channel()))) {
      throw new RunException(
          "cell "
              + now.cell()
              + " was followed on "
              + was.title()
              + ", and another channel has other records. Give it a new name.",
          true);
    }
  }

  /** Commits the start and every cell's state, so that no current flows that is not on record. */
  private void record(List<CellFactory.Wired> cells) {
    Set<String> names =
        campaign.cells().stream().map(Campaign.Cell::name).collect(Collectors.toSet());
    try (StudyReader reader = study.reader()) {
      for (Entry.CellStatus status : reader.cellStatuses()) {
        if (!names.contains(status.cell())
            && !status.state().equals("removed")
            && saved.containsKey(CellTask.KEY + status.cell())) {
          entries.addAll(run.factory.removal(status, campaign, saved));
        }
      }
    }
    if (!run.commitIdle(entries, cells)) {
      run.journal.tell();
      throw new RunException("the start could not be written to the database.", false);
    }
  }
}
