package org.cellrig.drivers.simulated;

import java.util.List;
import org.cellrig.drivers.Capabilities;
import org.cellrig.drivers.Channel;
import org.cellrig.drivers.Driver;
import org.cellrig.drivers.DriverContext;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Setting;

/** A cycler whose channels are those of the {@link SimulatedBench}. */
public final class SimulatedCyclerDriver implements Driver {
  @Override
  public String name() {
    return "simulated";
  }

  @Override
  public List<Setting> settings() {
    return List.of();
  }

  @Override
  public Capabilities capabilities(InstrumentConfig config) {
    return new Capabilities.Cycler(
        /* canBeDriven= */ true,
        /* canBeFollowed= */ false,
        /* minVoltageV= */ 0,
        SimulatedChannel.MAX_VOLTAGE_V,
        /* maxCurrentA= */ 10_000,
        /* shortestPeriodS= */ 0.01,
        /* shortestStepS= */ 0.01,
        /* measuresTemperature= */ true,
        Capabilities.IfHostDies.VOLTAGE_IS_BOUNDED);
  }

  @Override
  public Instrument create(InstrumentConfig config, DriverContext context) {
    return new Instrument() {
      @Override
      public String connect() throws InstrumentException {
        if (context.bench() instanceof SimulatedBench bench) {
          bench.requireLink(config.name());
        }
        return "cellrig simulated cycler";
      }

      @Override
      public Channel channel(String name) {
        return context.bench().channel(config.name(), name);
      }

      @Override
      public void close() {}
    };
  }
}
