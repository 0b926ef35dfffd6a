package org.cellrig.drivers.maccor;

import java.io.IOException;
import java.util.List;
import org.cellrig.drivers.Capabilities;
import org.cellrig.drivers.Capabilities.IfHostDies;
import org.cellrig.drivers.Driver;
import org.cellrig.drivers.DriverContext;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.Setting;
import org.cellrig.drivers.cycler.Cyclers;
import org.cellrig.drivers.emulator.Emulatable;
import org.cellrig.drivers.emulator.EmulatorHost;
import org.cellrig.drivers.link.Address;
import org.cellrig.drivers.link.Link;

/** Maccor testers. */
public final class MaccorDriver implements Driver, Emulatable {
  static final Setting TIMEOUT = Link.timeoutSetting(5);
  static final Setting WATCHDOG =
      Setting.of(
          "watchdog",
          Setting.Kind.SECONDS,
          "0",
          "MacNetDirectModeWD as it is set in the tester's System.ini, such as 30 s");
  static final Setting BINARY_PORT =
      Setting.of(
          "binary_port", Setting.Kind.INTEGER, "57560", "MacNet's binary TCP port, such as 57560");
  static final Setting REST_OVER =
      Setting.choice(
          "rest_over",
          "binary, or json if the tester rests when told so in JSON",
          "binary",
          "json");
  static final Setting CHANNEL_OFFSET =
      Setting.of(
          "channel_offset",
          Setting.Kind.INTEGER,
          null,
          "ChannelNumberOffset as it is set in the tester's System.ini, such as 96");
  static final Setting USER =
      Setting.of(
          "user", Setting.Kind.TEXT, null, "the user, if MacNet asks for a login, such as lab");

  @Override
  public String name() {
    return "maccor";
  }

  @Override
  public List<Setting> settings() {
    return List.of(
        WATCHDOG,
        Cyclers.MAX_CURRENT,
        Cyclers.MAX_VOLTAGE,
        Cyclers.TEMPERATURE_INPUT,
        BINARY_PORT,
        REST_OVER,
        CHANNEL_OFFSET,
        USER,
        Cyclers.PASSWORD,
        TIMEOUT);
  }

  @Override
  public void check(InstrumentConfig config) {
    Address.tcp(config.address());
    Address.tcp(binaryAddress(config));
    config.channels().forEach(Cyclers::index);
    if (!CHANNEL_OFFSET.text(config).matches("\\d{0,4}")) {
      throw new IllegalArgumentException("channel_offset must be from 0 to 9999, such as 96");
    }
  }

  @Override
  public Capabilities.Cycler capabilities(InstrumentConfig config) {
    return new Capabilities.Cycler(
        true,
        true,
        0,
        Cyclers.MAX_VOLTAGE.number(config),
        Cyclers.MAX_CURRENT.number(config),
        0.1,
        0.5,
        Cyclers.TEMPERATURE_INPUT.number(config) > 0,
        WATCHDOG.number(config) > 0 ? IfHostDies.CURRENT_STOPS : IfHostDies.VOLTAGE_IS_BOUNDED);
  }

  @Override
  public Instrument create(InstrumentConfig config, DriverContext context) {
    return new MaccorTester(config, context, capabilities(config));
  }

  @Override
  public InstrumentConfig emulate(InstrumentConfig config, EmulatorHost host) throws IOException {
    MaccorEmulator tester = new MaccorEmulator(config, host);
    String binary = host.listen(binaryAddress(config), tester.binaryPort());
    return config
        .at(host.listen(config.address(), tester))
        .with(BINARY_PORT.key(), Integer.toString(Address.tcp(binary).port()));
  }

  static String binaryAddress(InstrumentConfig config) {
    return new Address.Tcp(Address.tcp(config.address()).host(), (int) BINARY_PORT.number(config))
        .toString();
  }
}
