package org.cellrig.scheduler;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.cellrig.drivers.simulated.Simulation;
import org.cellrig.estimation.Estimators;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.CampaignFile;
import org.cellrig.labconfig.CellType;
import org.cellrig.labconfig.Lab;

/** Small campaigns on a simulated bench of three channels in one chamber. */
final class Campaigns {
  static final String CYCLER = "cycler";
  static final String CHAMBER = "oven";

  private static final String LAB =
      """
      name: test
      instruments:
        cycler: {driver: simulated}
      chambers:
        oven: {driver: simulated-chamber, min_temperature: 5 degC, max_temperature: 50 degC, band: 2 degC}
      channels:
        a: {instrument: cycler, channel: 1, chamber: oven}
        b: {instrument: cycler, channel: 2, chamber: oven}
        c: {instrument: cycler, channel: 3, chamber: oven}
      simulation: {seed: 3, aging_factor: 50}
      """;

  private static final String HEAD =
      """
      name: test
      lab: lab.yaml
      cell_type:
        name: M50
        capacity: 5 Ah
        cutoffs: {full: 4.2 V, empty: 2.75 V, taper: C/5}
        trip_limits:
          min_voltage: 2.5 V
          max_voltage: 4.25 V
          max_charge_current: 2C
          max_discharge_current: 3C
          min_temperature: 0 degC
          max_temperature: 65 degC
          max_temperature_rise: 10 degC/min
      """;

  private Campaigns() {}

  /** A campaign whose cells, tests and end are given as YAML. */
  static Campaign of(Path dir, String body) {
    return write(dir, LAB, body);
  }

  /** The same on one followed channel, with these further keys, that is in no chamber. */
  static Campaign followed(Path dir, String channelKeys, String body) {
    return write(
        dir,
        "instruments: {cycler: {driver: maccor, address: 'tcp://127.0.0.1:9', followed: true}}\n"
            + "channels: {a: {instrument: cycler, channel: 1, accept: [no-temperature-sensor]"
            + channelKeys
            + "}}\n",
        body);
  }

  /** The same on a driven cycler that is no part of the simulated bench. */
  static Campaign onHardware(Path dir, String body) {
    return write(
        dir,
        """
        instruments: {cycler: {driver: maccor, address: 'tcp://127.0.0.1:9', watchdog: 20 s, temperature_input: 1}}
        channels: {a: {instrument: cycler, channel: 1}, b: {instrument: cycler, channel: 2}}
        """,
        body);
  }

  private static Campaign write(Path dir, String lab, String body) {
    try {
      Files.createDirectories(dir);
      Files.writeString(dir.resolve("lab.yaml"), lab);
      return CampaignFile.read(
          Files.writeString(dir.resolve("campaign.yaml"), HEAD + body), Estimators.names());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Cell A with one checkup of these steps, each a line of YAML. */
  static Campaign ofSteps(Path dir, String... steps) {
    return of(dir, "cells: {A: a}\n" + checkup(steps));
  }

  /** The same campaign with simulated cells of another size than it says. */
  static Campaign withCellsOf(Campaign campaign, double capacityAh) {
    Lab lab = campaign.lab();
    return changed(
        campaign,
        new Lab(
            lab.name(),
            lab.instruments(),
            lab.chambers(),
            lab.channels(),
            new Simulation(3, capacityAh, 1, 0.5),
            null,
            null),
        campaign.cellType());
  }

  static Campaign changed(Campaign campaign, Lab lab, CellType type) {
    return new Campaign(
        campaign.name(),
        lab,
        type,
        campaign.cells(),
        campaign.aging(),
        campaign.checkup(),
        campaign.end(),
        campaign.followedCheckups(),
        campaign.logging(),
        campaign.estimators(),
        campaign.sources());
  }

  static String checkup(String... steps) {
    return "checkup:\n  tests:\n    - steps:\n        - "
        + String.join("\n        - ", steps)
        + "\n";
  }
}
