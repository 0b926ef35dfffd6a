package org.cellrig.drivers.simulated;

import java.util.List;
import org.cellrig.drivers.Capabilities;
import org.cellrig.drivers.Chamber;
import org.cellrig.drivers.Driver;
import org.cellrig.drivers.DriverContext;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Setting;

/** The chamber of the {@link SimulatedBench} that has the instrument's name. */
public final class SimulatedChamberDriver implements Driver {
  @Override
  public String name() {
    return "simulated-chamber";
  }

  @Override
  public List<Setting> settings() {
    return List.of();
  }

  @Override
  public Capabilities capabilities(InstrumentConfig config) {
    return new Capabilities.ThermalChamber(SimulatedChamber.MIN_C, SimulatedChamber.MAX_C);
  }

  @Override
  public Instrument create(InstrumentConfig config, DriverContext context) {
    return new Instrument() {
      @Override
      public String connect() throws InstrumentException {
        if (context.bench() instanceof SimulatedBench bench) {
          bench.chamber(config.name()).read();
        }
        return "cellrig simulated chamber";
      }

      @Override
      public Chamber chamber() {
        return context.bench().chamber(config.name());
      }

      @Override
      public void close() {}
    };
  }
}
