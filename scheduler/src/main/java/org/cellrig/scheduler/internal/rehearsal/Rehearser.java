package org.cellrig.scheduler.internal.rehearsal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.cellrig.labconfig.Campaign;
import org.cellrig.scheduler.Rehearsal;
import org.cellrig.scheduler.internal.bench.Bench;
import org.cellrig.scheduler.internal.campaign.ActiveCampaign;
import org.cellrig.scheduler.internal.campaign.RunLoop;
import org.cellrig.scheduler.internal.driven.DrivenCell;
import org.cellrig.store.Entry;
import org.cellrig.store.Study;

/** Runs a campaign's stand-ins at full speed into a scratch database. */
public final class Rehearser {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private Rehearser() {}

  public static Optional<Rehearsal> rehearse(
      Campaign campaign, Consumer<List<Entry.CellStatus>> watcher) throws IOException {
    SimulatedCampaign simulated = new SimulatedCampaign(campaign);
    if (simulated.drivenCells() == 0) {
      return Optional.empty();
    }
    Path scratch = Files.createTempDirectory("cellrig-rehearsal");
    try {
      return Optional.of(run(simulated, scratch.resolve("lab.db"), watcher));
    } finally {
      try (Stream<Path> files = Files.list(scratch)) {
        for (Path file : files.toList()) {
          Files.delete(file);
        }
      }
      Files.delete(scratch);
    }
  }

  private static Rehearsal run(
      SimulatedCampaign simulated, Path database, Consumer<List<Entry.CellStatus>> watcher)
      throws IOException {
    Campaign campaign = simulated.campaign();
    List<String> problems = new ArrayList<>();
    Consumer<Entry.Event> log =
        event -> {
          if (event.level() != Entry.Level.INFO) {
            problems.add(
                (campaign.cells().size() > 1 && event.cell() != null ? event.cell() + ": " : "")
                    + event.message());
          }
        };
    long deadlineNanos = System.nanoTime() + PATIENCE.toNanos();
    Study.open(database).close();
    long emptyBytes = Files.size(database);
    List<Rehearsal.Group> groups;
    List<Entry.CellStatus> cells;
    try (Study study = Study.open(database, Study.Sync.RELAXED);
        Bench bench =
            ActiveCampaign.privateBench(
                campaign,
                study,
                OptionalDouble.of(Double.POSITIVE_INFINITY),
                null,
                simulated::adapt);
        ActiveCampaign run =
            ActiveCampaign.prepare(
                bench, campaign, study, new ActiveCampaign.Terms(database, false, "", "", log))) {
      cells =
          new RunLoop(run)
              .run(
                  List.of(),
                  statuses -> {
                    watcher.accept(statuses);
                    if (System.nanoTime() - deadlineNanos > 0) {
                      run.interrupt();
                    }
                  })
              .cells();
      groups = run.cells().stream().map(task -> group((DrivenCell) task)).toList();
    }
    return new Rehearsal(
        cells.stream().allMatch(cell -> cell.state().equals("finished")),
        cells.stream().anyMatch(cell -> cell.state().equals("tripped")),
        cells.stream().mapToDouble(Entry.CellStatus::benchTimeS).max().orElseThrow(),
        cells.stream().mapToInt(Entry.CellStatus::cycle).max().orElseThrow(),
        cells.stream().mapToInt(Entry.CellStatus::checkups).max().orElseThrow(),
        cells.stream()
            .mapToDouble(Entry.CellStatus::soh)
            .filter(Double::isFinite)
            .min()
            .orElse(Double.NaN),
        emptyBytes + (Files.size(database) - emptyBytes) * simulated.drivenCells() / cells.size(),
        problems.stream().distinct().toList(),
        groups);
  }

  private static Rehearsal.Group group(DrivenCell task) {
    Entry.CellStatus status = Objects.requireNonNull(task.lastStatus());
    double durationS =
        status.state().equals("finished")
            ? task.parts.progress().lastMeasuredS()
            : status.benchTimeS();
    return new Rehearsal.Group(
        task.cell().group(),
        task.name(),
        durationS,
        status.cycle(),
        status.checkups(),
        status.soh(),
        task.queuedS(),
        task.storedAwayS());
  }
}
