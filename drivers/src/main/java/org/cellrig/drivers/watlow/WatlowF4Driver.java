package org.cellrig.drivers.watlow;

import java.io.IOException;
import java.util.List;
import org.cellrig.drivers.Capabilities;
import org.cellrig.drivers.Driver;
import org.cellrig.drivers.DriverContext;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.Setting;
import org.cellrig.drivers.emulator.Emulatable;
import org.cellrig.drivers.emulator.EmulatorHost;

/** A chamber with a Watlow F4 controller. */
public final class WatlowF4Driver implements Driver, Emulatable {
  @Override
  public String name() {
    return "watlow-f4";
  }

  @Override
  public List<Setting> settings() {
    return Watlow.settings(F4.ALARMS);
  }

  @Override
  public void check(InstrumentConfig config) {
    Modbus.check(config);
    Modbus.requireRange(Watlow.RUN_EVENT, config, 0, 8);
  }

  @Override
  public Capabilities capabilities(InstrumentConfig config) {
    return Watlow.RANGE;
  }

  @Override
  public Instrument create(InstrumentConfig config, DriverContext context) {
    return new F4(config, context);
  }

  @Override
  public InstrumentConfig emulate(InstrumentConfig config, EmulatorHost host) throws IOException {
    return config.at(
        host.listen(config.address(), new F4Emulator(config, host.bench().chamber(config.name()))));
  }
}
