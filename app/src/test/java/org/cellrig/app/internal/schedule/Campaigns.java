package org.cellrig.app.internal.schedule;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.cellrig.drivers.simulated.Simulation;

/** Campaigns of one simulated cell of 2 Ah. */
final class Campaigns {
  static final Simulation CELL = new Simulation(3, 2, 1, 0.5);

  private Campaigns() {}

  static Path write(Path folder, String plan) throws IOException {
    Files.writeString(
        folder.resolve("lab.yaml"),
        """
        name: bench
        instruments: {cycler: {driver: simulated}}
        channels: {ch1: {instrument: cycler, channel: 1}}
        simulation: {seed: 3, capacity: 2 Ah, aging_factor: 1, initial_soc: 50%}
        """);
    return Files.writeString(
        folder.resolve("campaign.yaml"),
        """
        name: study
        lab: lab.yaml
        cell_type:
          name: small
          capacity: 2 Ah
          cutoffs: {full: 4.2 V, empty: 2.75 V, taper: C/20}
          trip_limits: {min_voltage: 2.4 V, max_voltage: 4.3 V, max_charge_current: 1.5C, max_discharge_current: 3C, min_temperature: 0 degC, max_temperature: 60 degC}
        cells: {A1: ch1}
        logging: {interval: 20 s, voltage_change: 8 mV}
        estimators: [coulomb]
        """
            + plan);
  }
}
