package org.cellrig.scheduler.internal.campaign;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.internal.stepfile.StepFileCycler;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.Lab;
import org.cellrig.labconfig.internal.ChamberSharing;
import org.cellrig.protocols.FileFormatException;
import org.cellrig.scheduler.RunException;
import org.cellrig.scheduler.internal.bench.Bench;
import org.cellrig.scheduler.internal.cell.CellParts;
import org.cellrig.scheduler.internal.cell.CellTask;
import org.cellrig.scheduler.internal.cell.ExtraTest;
import org.cellrig.scheduler.internal.chamber.ChamberTask;
import org.cellrig.scheduler.internal.chamber.SensorTask;
import org.cellrig.scheduler.internal.chamber.SharedChamber;
import org.cellrig.scheduler.internal.chamber.Thermometer;
import org.cellrig.scheduler.internal.driven.DrivenCell;
import org.cellrig.scheduler.internal.followed.FollowedCell;
import org.cellrig.scheduler.internal.journal.BenchClock;
import org.cellrig.scheduler.internal.journal.Journal;
import org.cellrig.scheduler.internal.journal.Measurements;
import org.cellrig.scheduler.internal.journal.Outbox;
import org.cellrig.scheduler.internal.journal.StateJson;
import org.cellrig.scheduler.internal.lanes.Task;
import org.cellrig.scheduler.internal.outputs.Lease;
import org.cellrig.scheduler.internal.outputs.OutputEntry;
import org.cellrig.scheduler.internal.outputs.Signature;
import org.cellrig.scheduler.internal.safety.Interlocks;
import org.cellrig.scheduler.internal.stepfile.StepFileCell;
import org.cellrig.store.Entry;
import org.cellrig.store.Study;

/** Wires a campaign's cells to a bench, each taken up where its saved state left it. */
final class CellFactory {
  /**
   * A cell that is wired, but on no lane yet.
   *
   * @param shared the chamber and the sensor that it relies on
   * @param reopened whether it had finished, and given up its channel, before its end was moved
   */
  record Wired(CellTask task, List<Task> shared, boolean reopened, boolean needsChannel) {}

  private final Bench bench;
  private final BenchClock clock;
  private final Journal journal;
  private final Measurements measurements;
  private final AtomicLong recordingIds;
  private final String study;
  private final Path file;

  CellFactory(
      Bench bench,
      BenchClock clock,
      Journal journal,
      Measurements measurements,
      Study study,
      Path campaignFile) {
    this.bench = bench;
    this.clock = clock;
    this.journal = journal;
    this.measurements = measurements;
    this.study = LastChannels.nameOf(study.file());
    recordingIds = new AtomicLong(study.lastRecordingId());
    file = campaignFile;
  }

  /** A lease on a cell's channel, which has yet to be taken. */
  Lease lease(Campaign campaign, Campaign.Cell cell, String user) {
    InstrumentConfig instrument = Bench.config(campaign.lab(), cell.channel().instrument());
    Campaign plan = campaign.planOf(cell);
    return bench
        .leases()
        .draft(
            new OutputEntry(
                instrument,
                cell.channel().channel(),
                null,
                Signature.of(plan.cellType(), ChamberSharing.tests(plan)),
                study,
                cell.name(),
                user,
                OutputEntry.thisProcess(),
                true));
  }

  /** The chamber and the sensor that a cell relies on. */
  List<Task> shared(Campaign plan, Campaign.Cell cell, Map<String, String> saved) {
    Lab lab = plan.lab();
    Lab.ChannelSpec channel = cell.channel();
    List<Task> shared = new ArrayList<>();
    bench.setup().simulated().stock(plan, channel, saved, clock);
    String chamber = channel.chamber();
    if (chamber != null) {
      String state = saved.get(ChamberTask.KEY + chamber);
      shared.add(
          bench.chamber(
              lab,
              chamber,
              () ->
                  state == null
                      ? new ChamberTask.State()
                      : StateJson.read(state, ChamberTask.State.class).shifted(-clock.aheadS())));
    }
    for (Lab.ChannelSpec lender : lab.channels()) {
      if (lender.name().equals(channel.temperatureFrom())) {
        bench.setup().simulated().stock(plan, lender, Map.of(), clock);
        shared.add(bench.sensor(lab, lender));
      }
    }
    return shared;
  }

  Wired wire(Campaign campaign, Campaign.Cell cell, Lease lease, Map<String, String> saved) {
    Campaign plan = campaign.planOf(cell);
    InstrumentConfig instrument = lease.entry().instrument();
    Interlocks interlocks = interlocks(cell.name(), StepFileCycler.onlyFollowed(instrument), saved);
    interlocks.setRemoved(false);
    List<Task> shared = shared(plan, cell, saved);
    SharedChamber chamber =
        !shared.isEmpty() && shared.get(0) instanceof ChamberTask task ? task.shared() : null;
    Thermometer borrowed =
        cell.channel().temperatureFrom() == null
            ? null
            : shared.get(shared.size() - 1) instanceof SensorTask sensor ? sensor : chamber;
    CellTask.Wiring wiring =
        new CellTask.Wiring(
            bench.link(instrument), clock, journal, measurements, chamber, borrowed, lease);
    String state = saved.get(CellTask.KEY + cell.name());
    boolean wasFinished = interlocks.finished();
    Function<CellParts.State, CellParts> partsOf =
        stored -> {
          CellParts parts =
              parts(stored, interlocks, cell.name(), plan, new Outbox(clock, cell.name()));
          if (state == null) {
            parts.progress().join(saved.containsKey(BenchClock.Saved.KEY) ? clock.nowS() : 0);
          }
          parts.reopen(clock.nowS());
          readExtraTest(parts, campaign, cell, lease);
          return parts;
        };
    CellTask task =
        StepFileCycler.runsStepFiles(instrument)
            ? StepFileCell.of(cell, saved, partsOf, wiring)
            : instrument.followed()
                ? FollowedCell.of(cell, state, partsOf, wiring)
                : DrivenCell.of(cell, state, partsOf, wiring);
    boolean mayBeOn = state != null && !instrument.followed() && DrivenCell.mayBeOn(state);
    return new Wired(
        task,
        shared,
        wasFinished && !interlocks.finished(),
        !interlocks.finished() || interlocks.tripped() || mayBeOn);
  }

  /** Checks a cell's extra test against its plan as that is now, and says what it may be given. */
  void readExtraTest(CellParts parts, Campaign campaign, Campaign.Cell cell, Lease lease) {
    Campaign plan = campaign.planOf(cell);
    List<Campaign.Test> tests = ChamberSharing.tests(plan);
    ExtraTest extra = parts.progress().extra();
    try {
      if (extra != null) {
        tests.add(extra.read(campaign, cell, file));
        parts.progress().setExtra(extra, tests.get(tests.size() - 1));
      }
    } catch (FileFormatException e) {
      parts.progress().setExtra(null, null);
      parts.outbox().warn("Its extra test is dropped, since it no longer fits: " + e.getMessage());
    }
    lease.sign(Signature.of(plan.cellType(), tests));
  }

  /** What to store for a cell that is taken out of its campaign. */
  List<Entry> removal(Entry.CellStatus last, Campaign campaign, Map<String, String> saved) {
    String name = last.cell();
    Interlocks interlocks =
        StateJson.read(Objects.requireNonNull(saved.get(Interlocks.KEY + name)), Interlocks.class);
    String state = Objects.requireNonNull(saved.get(CellTask.KEY + name));
    Outbox outbox = new Outbox(clock, name);
    Function<CellParts.State, CellParts> partsOf =
        stored -> parts(stored, interlocks, name, campaign, outbox);
    outbox.add(
        new Entry.StateSaved(
            CellTask.KEY + name,
            interlocks.followed()
                ? FollowedCell.removed(state, partsOf)
                : DrivenCell.removed(name, state, partsOf)));
    interlocks.setRemoved(true);
    outbox.add(new Entry.StateSaved(Interlocks.KEY + name, StateJson.write(interlocks)));
    outbox.add(LastChannels.entry(name, null));
    outbox.add(StoredOrders.inState(last, interlocks));
    outbox.info("The cell has been taken out of the campaign.");
    return outbox.entries();
  }

  /** A cell's interlocks, unless it is to change between being driven and being followed. */
  static Interlocks interlocks(String cell, boolean followed, Map<String, String> saved) {
    String stored = saved.get(Interlocks.KEY + cell);
    Interlocks interlocks =
        stored == null ? new Interlocks(followed) : StateJson.read(stored, Interlocks.class);
    if (interlocks.followed() != followed) {
      throw new RunException(
          "cell "
              + cell
              + " cannot change between a driven and a followed channel. Give it a new name.",
          true);
    }
    return interlocks;
  }

  private CellParts parts(
      CellParts.State state, Interlocks interlocks, String cell, Campaign plan, Outbox outbox) {
    return CellParts.of(state, interlocks, cell, plan, recordingIds::incrementAndGet, outbox);
  }
}
