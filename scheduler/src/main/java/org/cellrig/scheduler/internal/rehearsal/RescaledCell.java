package org.cellrig.scheduler.internal.rehearsal;

import org.cellrig.drivers.Chamber;
import org.cellrig.drivers.Channel;
import org.cellrig.drivers.ChannelLimits;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.Setpoint;
import org.cellrig.labconfig.CellType;

/** Maps the simulated cell's voltages onto a cell type's cut-offs, to rehearse any chemistry. */
public record RescaledCell(Instrument simulated, CellType type) implements Instrument {
  private static final double SIMULATED_EMPTY_V = 2.75;
  private static final double SIMULATED_FULL_V = 4.2;

  @Override
  public String connect() throws InstrumentException {
    return simulated.connect();
  }

  @Override
  public Chamber chamber() {
    return simulated.chamber();
  }

  @Override
  public void close() {
    simulated.close();
  }

  @Override
  public Channel channel(String name) {
    Channel channel = simulated.channel(name);
    return new Channel() {
      @Override
      public Reading read() throws InstrumentException {
        Reading inner = channel.read();
        double voltageV = type.emptyV() + (inner.voltageV() - SIMULATED_EMPTY_V) * scale();
        return new Reading(
            voltageV,
            inner.currentA(),
            inner.temperatureC(),
            inner.counterAh(),
            inner.outputOn(),
            inner.fault());
      }

      @Override
      public void arm(ChannelLimits limits) throws InstrumentException {
        channel.arm(
            new ChannelLimits(
                innerV(limits.minVoltageV()),
                innerV(limits.maxVoltageV()),
                limits.maxChargeA(),
                limits.maxDischargeA()));
      }

      @Override
      public void apply(Setpoint setpoint) throws InstrumentException {
        if (setpoint instanceof Setpoint.Current current) {
          channel.apply(new Setpoint.Current(current.currentA(), innerV(current.boundV())));
        } else if (setpoint instanceof Setpoint.Voltage hold) {
          channel.apply(new Setpoint.Voltage(innerV(hold.voltageV()), hold.boundA()));
        } else {
          channel.apply(setpoint);
        }
      }

      @Override
      public void off() throws InstrumentException {
        channel.off();
      }
    };
  }

  private double scale() {
    return (type.fullV() - type.emptyV()) / (SIMULATED_FULL_V - SIMULATED_EMPTY_V);
  }

  private double innerV(double voltageV) {
    return SIMULATED_EMPTY_V + (voltageV - type.emptyV()) / scale();
  }
}
