package org.cellrig.scheduler;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.Lab;
import org.cellrig.scheduler.internal.rehearsal.RescaledCell;
import org.cellrig.store.Entry;
import org.cellrig.store.Study;

/**
 * What a campaign came to when one of its driven cells was run as a simulated one, by the same
 * scheduler into a scratch database.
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
    List<String> problems) {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  /** Rehearses; there is nothing to rehearse if every cell is followed. */
  public static Optional<Rehearsal> of(Campaign campaign, Consumer<List<Entry.CellStatus>> watcher)
      throws IOException {
    List<Campaign.Cell> driven =
        campaign.cells().stream()
            .filter(
                cell ->
                    campaign.lab().instruments().stream()
                        .anyMatch(
                            instrument ->
                                instrument.name().equals(cell.channel().instrument())
                                    && !instrument.followed()))
            .toList();
    if (driven.isEmpty()) {
      return Optional.empty();
    }
    Path scratch = Files.createTempDirectory("cellrig-rehearsal");
    try {
      return Optional.of(run(campaign, driven, scratch.resolve("lab.db"), watcher));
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
      Campaign campaign,
      List<Campaign.Cell> driven,
      Path database,
      Consumer<List<Entry.CellStatus>> watcher)
      throws IOException {
    List<String> problems = new ArrayList<>();
    Consumer<Entry.Event> log =
        event -> {
          if (event.level() != Entry.Level.INFO) {
            problems.add(event.message());
          }
        };
    CampaignRun.Options options =
        new CampaignRun.Options(OptionalDouble.of(Double.POSITIVE_INFINITY), false, "", log, null);
    long deadlineNanos = System.nanoTime() + PATIENCE.toNanos();
    Study.open(database).close();
    long emptyBytes = Files.size(database);
    CampaignRun.Result result;
    try (Study study = Study.open(database, Study.Sync.RELAXED);
        CampaignRun run =
            CampaignRun.prepare(
                simulated(campaign, driven.get(0)),
                study,
                options,
                instrument ->
                    campaign.lab().simulated()
                        ? instrument
                        : new RescaledCell(instrument, campaign.cellType()))) {
      result =
          run.run(
              List.of(),
              cells -> {
                watcher.accept(cells);
                if (System.nanoTime() - deadlineNanos > 0) {
                  run.interrupt();
                }
              });
    }
    Entry.CellStatus cell = result.cells().get(0);
    return new Rehearsal(
        cell.state().equals("finished"),
        cell.state().equals("tripped"),
        cell.benchTimeS(),
        cell.cycle(),
        cell.checkups(),
        cell.soh(),
        emptyBytes + (Files.size(database) - emptyBytes) * driven.size(),
        problems.stream().distinct().toList());
  }

  private static Campaign simulated(Campaign campaign, Campaign.Cell cell) {
    Lab lab = campaign.lab();
    Lab.ChannelSpec real = cell.channel();
    List<Lab.ChamberSpec> chambers =
        lab.chambers().stream().filter(chamber -> chamber.name().equals(real.chamber())).toList();
    List<InstrumentConfig> instruments = new ArrayList<>();
    instruments.add(
        new InstrumentConfig(
            real.instrument(), "simulated", "", List.of(real.channel()), false, Map.of()));
    chambers.forEach(
        chamber ->
            instruments.add(
                new InstrumentConfig(
                    chamber.name(), "simulated-chamber", "", List.of(), false, Map.of())));
    Lab.ChannelSpec channel =
        new Lab.ChannelSpec(
            real.name(),
            real.instrument(),
            real.channel(),
            real.chamber(),
            null,
            Set.of(),
            null,
            false);
    return new Campaign(
        campaign.name(),
        new Lab(lab.name(), instruments, chambers, List.of(channel), lab.simulation(), null, null),
        campaign.cellType(),
        List.of(new Campaign.Cell(cell.name(), channel)),
        campaign.aging(),
        campaign.checkup(),
        campaign.end(),
        campaign.followedCheckups(),
        campaign.logging(),
        List.of(),
        Map.of());
  }
}
