package org.cellrig.scheduler.internal.stepfile;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.cellrig.drivers.Capabilities;
import org.cellrig.drivers.Drivers;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.internal.stepfile.StepFileCycler;
import org.cellrig.labconfig.Campaign;
import org.cellrig.protocols.FileFormatException;
import org.cellrig.schedules.internal.stretches.StretchPlanner;
import org.cellrig.schedules.internal.translation.Dialect;
import org.cellrig.schedules.internal.translation.Refusal;
import org.cellrig.schedules.internal.translation.Target;

/** What a campaign's protocols become on channels that cellrig cannot drive. */
public final class StepFiles {
  private StepFiles() {}

  /**
   * Says where each protocol is cut into step files.
   *
   * @return nothing if no cell runs step files
   * @throws FileFormatException if a step cannot be written, or a cut would break up a pulse
   */
  public static List<String> seams(Campaign campaign) {
    Set<String> seams = new LinkedHashSet<>();
    for (Campaign plan : campaign.plans()) {
      for (Campaign.Cell cell :
          plan.cells().stream().filter(each -> runsStepFiles(plan, each)).limit(1).toList()) {
        seams.add("between two tests, and between aging and a checkup");
        Campaign.Aging aging = plan.aging();
        if (aging != null
            && aging.storeAtSoc().isEmpty()
            && (aging.everyS().isPresent()
                || aging.everyAh().isPresent()
                || plan.end().durationS().isPresent())) {
          seams.add("between some aging cycles, to see whether a checkup is due");
        }
        testsOf(plan).forEach(test -> seams.addAll(seams(plan, cell, test)));
      }
    }
    return List.copyOf(seams);
  }

  /** The same for one test on one cell. */
  public static List<String> seams(Campaign plan, Campaign.Cell cell, Campaign.Test test) {
    try {
      return StretchPlanner.seams(
          test.protocol().steps(),
          targetOf(plan, cell, plan.cellType().capacityAh()),
          ratingsOf(plan, cell).maxCurrentA());
    } catch (Refusal refusal) {
      throw new FileFormatException(
          refusal.place(),
          refusal.problem()
              + " Cell '"
              + cell.name()
              + "' is on a Neware, which runs it from step files.");
    }
  }

  /** Tells of cells that are given protocols, on channels that can only be followed. */
  public static List<String> warnings(Campaign campaign) {
    String cells =
        campaign.plans().stream()
            .filter(plan -> !testsOf(plan).isEmpty())
            .flatMap(plan -> plan.cells().stream())
            .filter(
                cell -> instrumentOf(campaign, cell).followed() && !runsStepFiles(campaign, cell))
            .map(Campaign.Cell::name)
            .collect(Collectors.joining(", "));
    return cells.isEmpty()
        ? List.of()
        : List.of(
            "The campaign's protocols will not run on "
                + cells
                + ", since cellrig only follows what the cycler's own software runs there. Either write them as"
                + " that cycler's files with 'cellrig schedule', and start those yourself; or give a Neware"
                + " 'step_folder' in the lab file, so that cellrig runs them. Arbin and Maccor can also be driven, without 'followed: true'.");
  }

  /** Whether this cell's cycler runs its protocols from step files. */
  public static boolean runsStepFiles(Campaign campaign, Campaign.Cell cell) {
    return StepFileCycler.runsStepFiles(instrumentOf(campaign, cell));
  }

  static Target targetOf(Campaign plan, Campaign.Cell cell, double capacityAh) {
    return new Target(
        Dialect.NEWARE,
        plan.cellType(),
        plan.logging(),
        capacityAh,
        ratingsOf(plan, cell).measuresTemperature() && cell.channel().temperatureFrom() == null,
        false);
  }

  static Capabilities.Cycler ratingsOf(Campaign campaign, Campaign.Cell cell) {
    InstrumentConfig instrument = instrumentOf(campaign, cell);
    return (Capabilities.Cycler) Drivers.of(instrument).capabilities(instrument);
  }

  /** Those that need a file. Storage is an idle channel. */
  private static List<Campaign.Test> testsOf(Campaign plan) {
    List<Campaign.Test> tests = new ArrayList<>(plan.checkup());
    Campaign.Aging aging = plan.aging();
    Campaign.Test before = aging == null ? null : aging.before();
    if (before != null) {
      tests.add(before);
    }
    if (aging != null && aging.storeAtSoc().isEmpty()) {
      tests.add(aging.test());
    }
    return tests;
  }

  private static InstrumentConfig instrumentOf(Campaign campaign, Campaign.Cell cell) {
    return campaign.lab().instruments().stream()
        .filter(instrument -> instrument.name().equals(cell.channel().instrument()))
        .findAny()
        .orElseThrow();
  }
}
