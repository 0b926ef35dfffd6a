package org.cellrig.scheduler.internal.rehearsal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.internal.stepfile.StepFileCycler;
import org.cellrig.drivers.simulated.Chemistry;
import org.cellrig.drivers.simulated.Simulation;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.CellType;
import org.cellrig.labconfig.Lab;
import org.cellrig.protocols.Drive;
import org.cellrig.protocols.End;
import org.cellrig.protocols.Protocol;
import org.cellrig.protocols.Step;
import org.cellrig.scheduler.internal.bench.Bench;
import org.cellrig.scheduler.internal.steps.Protocols;

/** A campaign with one simulated cell for each group and chamber, and nobody to wait for. */
final class SimulatedCampaign {
  private final Campaign real;
  private final Map<String, InstrumentConfig> instruments = new LinkedHashMap<>();
  private final Map<String, CellType> rescaled = new HashMap<>();
  private final List<Campaign.Cell> cells = new ArrayList<>();
  private int drivenCells;

  SimulatedCampaign(Campaign real) {
    this.real = real;
    Set<List<String>> places = new HashSet<>();
    for (Campaign.Cell cell : real.cells()) {
      Lab.ChannelSpec channel = cell.channel();
      if (!StepFileCycler.onlyFollowed(Bench.config(real.lab(), channel.instrument()))) {
        drivenCells++;
        if (places.add(List.of(String.valueOf(cell.group()), String.valueOf(channel.chamber())))) {
          add(cell);
        }
      }
    }
  }

  int drivenCells() {
    return drivenCells;
  }

  private void add(Campaign.Cell cell) {
    Lab.ChannelSpec channel = cell.channel();
    String instrument = channel.instrument();
    if (!real.lab().simulated()) {
      // One each, since each may be of another chemistry.
      instrument += " for " + cell.name();
      rescaled.put(instrument, real.planOf(cell).cellType());
    }
    instruments.put(
        instrument,
        new InstrumentConfig(
            instrument, "simulated", "", List.of(channel.channel()), false, Map.of()));
    String chamber = channel.chamber();
    if (chamber != null) {
      instruments.put(
          chamber,
          new InstrumentConfig(chamber, "simulated-chamber", "", List.of(), false, Map.of()));
    }
    cells.add(
        new Campaign.Cell(
            cell.name(),
            new Lab.ChannelSpec(
                channel.name(),
                instrument,
                channel.channel(),
                chamber,
                null,
                Set.of(),
                null,
                false),
            cell.group(),
            Map.of()));
  }

  Instrument adapt(InstrumentConfig config, Instrument instrument) {
    CellType type = rescaled.get(config.name());
    return type == null ? instrument : new RescaledCell(instrument, type);
  }

  Campaign campaign() {
    List<Campaign.Group> groups =
        real.groups().stream()
            .map(
                group ->
                    new Campaign.Group(
                        group.name(),
                        standIn(
                            group.plan(),
                            cells.stream()
                                .filter(cell -> Objects.equals(cell.group(), group.name()))
                                .toList(),
                            List.of())))
            .toList();
    return standIn(real, cells, groups);
  }

  private Campaign standIn(Campaign plan, List<Campaign.Cell> own, List<Campaign.Group> groups) {
    Lab lab = plan.lab();
    Simulation cell = lab.simulation();
    Lab simulated =
        new Lab(
            lab.name(),
            List.copyOf(instruments.values()),
            lab.chambers().stream()
                .filter(chamber -> instruments.containsKey(chamber.name()))
                .toList(),
            cells.stream().map(Campaign.Cell::channel).toList(),
            lab.simulated()
                ? cell
                : new Simulation(
                    cell.seed(),
                    cell.capacityAh(),
                    cell.agingFactor(),
                    cell.initialSoc(),
                    Chemistry.NMC),
            null,
            null);
    Campaign.Aging aging = plan.aging();
    Campaign.Aging unattended =
        aging == null
            ? null
            : new Campaign.Aging(
                unattended(aging.test()),
                aging.everyCycles(),
                aging.everyS(),
                aging.everyAh(),
                Optional.ofNullable(aging.before()).map(SimulatedCampaign::unattended).orElse(null),
                aging.storeAtSoc());
    return new Campaign(
        plan.name(),
        simulated,
        plan.cellType(),
        own,
        unattended,
        plan.checkup().stream().map(SimulatedCampaign::unattended).toList(),
        plan.end(),
        plan.followedCheckups(),
        plan.logging(),
        List.of(),
        Map.of(),
        groups);
  }

  private static Campaign.Test unattended(Campaign.Test test) {
    return new Campaign.Test(
        new Protocol(test.protocol().name(), unattended(test.protocol().steps())),
        test.temperatureC(),
        test.soakS());
  }

  /** The person is taken to come at once. */
  private static List<Step> unattended(List<Step> steps) {
    return steps.stream()
        .map(
            step ->
                step instanceof Step.Loop loop
                    ? new Step.Loop(
                        unattended(loop.body()), loop.times(), loop.until(), loop.place())
                    : Protocols.waitsForPerson(step)
                        ? new Step.Cell(
                            "Rest for 1 minute",
                            new Drive.Rest(),
                            List.of(new End.Time(60)),
                            OptionalDouble.empty(),
                            step.place())
                        : step)
        .toList();
  }
}
