package org.cellrig.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Campaigns of any size on the simulated bench. */
final class Campaigns {
  private static final String LAB =
      """
      name: benchmark
      instruments:
        cycler: {driver: simulated}
      chambers:
        chamber: {driver: simulated-chamber, min_temperature: 5 degC, max_temperature: 55 degC}
      simulation: {seed: 1, aging_factor: 80}
      """;

  private static final String CAMPAIGN =
      """
      name: benchmark
      lab: lab.yaml
      cell_type:
        name: simulated M50
        capacity: 5 Ah
        cutoffs: {full: 4.2 V, empty: 2.75 V, taper: C/20}
        trip_limits:
          min_voltage: 2.5 V
          max_voltage: 4.25 V
          max_charge_current: 1.5C
          max_discharge_current: 3C
          min_temperature: 0 degC
          max_temperature: 70 degC
      estimators: [joint-ekf]
      """;

  private static final String THREE_CHECKUPS =
      """
      aging: {protocol: cycle-aging, temperature: 40 degC}
      checkup:
        every: 2 cycles
        temperature: [%s]
        tests: [incremental-capacity]
      end: {checkups: 3}
      """;

  private Campaigns() {}

  /** Writes a lab and a campaign, with cells numbered from {@code first} and more keys for each. */
  static void write(Path folder, int first, int cells, String labKeys, String campaignKeys)
      throws IOException {
    StringBuilder lab = new StringBuilder(LAB + labKeys + "channels:\n");
    StringBuilder campaign = new StringBuilder(CAMPAIGN + campaignKeys + "cells:\n");
    for (int k = first; k < first + cells; k++) {
      lab.append(Row.text("  ch%d: {instrument: cycler, channel: %d, chamber: chamber}\n", k, k));
      campaign.append(Row.text("  cell-%d: ch%d\n", k, k));
    }
    Files.writeString(folder.resolve("lab.yaml"), lab);
    Files.writeString(folder.resolve("campaign.yaml"), campaign);
  }

  /** Takes cells through three checkups, each an incremental capacity test per temperature. */
  static void age(Path folder, int cells, String temperatures)
      throws IOException, InterruptedException {
    write(folder, 1, cells, "", Row.text(THREE_CHECKUPS, temperatures));
    runAtFullSpeed(folder);
  }

  static double runAtFullSpeed(Path folder) throws IOException, InterruptedException {
    return Child.cellrig(folder, "run", "campaign.yaml", "--speed", "max").seconds();
  }
}
