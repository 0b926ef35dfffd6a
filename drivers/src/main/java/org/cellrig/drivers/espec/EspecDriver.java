package org.cellrig.drivers.espec;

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
import org.cellrig.drivers.link.Address;
import org.cellrig.drivers.link.Link;

/** An Espec chamber with a P300 or SCP-220 controller. */
public final class EspecDriver implements Driver, Emulatable {
  static final Setting BUS_ADDRESS =
      Setting.of(
          "bus_address",
          Setting.Kind.INTEGER,
          null,
          "the chamber's number on an RS-485 bus, such as 1");
  static final Setting UNIT =
      new Setting(
          "unit",
          Setting.Kind.CHOICE,
          false,
          null,
          List.of("celsius", "fahrenheit"),
          "the unit of the temperatures that the controller sends, such as celsius");
  static final Setting PAUSE =
      Setting.of(
          "pause",
          Setting.Kind.SECONDS,
          "0.2",
          "the gap after a query, such as 0.2 s; that after a setting is 2.5 times as long");
  static final Setting TIMEOUT = Link.timeoutSetting(3);

  @Override
  public String name() {
    return "espec";
  }

  @Override
  public List<Setting> settings() {
    return List.of(BUS_ADDRESS, UNIT, PAUSE, TIMEOUT);
  }

  @Override
  public void check(InstrumentConfig config) {
    Address.parse(config.address());
    if (!BUS_ADDRESS.text(config).matches("\\d{0,2}")) {
      throw new IllegalArgumentException("bus_address must be from 0 to 99, such as 1");
    }
  }

  /** The widest range of common chambers. The controller refuses what is beyond its own. */
  @Override
  public Capabilities capabilities(InstrumentConfig config) {
    return new Capabilities.ThermalChamber(-75, 200);
  }

  @Override
  public Instrument create(InstrumentConfig config, DriverContext context) {
    return new Espec(config, context);
  }

  @Override
  public InstrumentConfig emulate(InstrumentConfig config, EmulatorHost host) throws IOException {
    return config.at(
        host.listen(
            config.address(), new EspecEmulator(config, host.bench().chamber(config.name()))));
  }
}
