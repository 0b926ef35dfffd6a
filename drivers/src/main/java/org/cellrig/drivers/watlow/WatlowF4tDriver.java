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

/** A chamber with a Watlow F4T controller. */
public final class WatlowF4tDriver implements Driver, Emulatable {
  @Override
  public String name() {
    return "watlow-f4t";
  }

  @Override
  public List<Setting> settings() {
    return Watlow.settings(F4t.WORD_ORDER, F4t.LOOP, F4t.CASCADE);
  }

  @Override
  public void check(InstrumentConfig config) {
    Modbus.check(config);
    Modbus.requireRange(Watlow.RUN_EVENT, config, 0, 4);
    Modbus.requireRange(F4t.LOOP, config, 1, F4t.CASCADE.flag(config) ? 3 : 4);
  }

  @Override
  public Capabilities capabilities(InstrumentConfig config) {
    return Watlow.RANGE;
  }

  @Override
  public Instrument create(InstrumentConfig config, DriverContext context) {
    return new F4t(config, context);
  }

  @Override
  public InstrumentConfig emulate(InstrumentConfig config, EmulatorHost host) throws IOException {
    return config.at(
        host.listen(
            config.address(), new F4tEmulator(config, host.bench().chamber(config.name()))));
  }
}
