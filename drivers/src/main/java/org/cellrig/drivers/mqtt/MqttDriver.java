package org.cellrig.drivers.mqtt;

import java.io.IOException;
import java.util.List;
import org.cellrig.drivers.Capabilities;
import org.cellrig.drivers.Driver;
import org.cellrig.drivers.DriverContext;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.Setting;
import org.cellrig.drivers.cycler.Cyclers;
import org.cellrig.drivers.emulator.Emulatable;
import org.cellrig.drivers.emulator.EmulatorHost;
import org.cellrig.drivers.link.Link;
import org.jspecify.annotations.Nullable;

/** A cycler or a BMS board that keeps to the contract in docs/instruments/mqtt.md. */
public final class MqttDriver implements Driver, Emulatable {
  static final Setting USERNAME =
      Setting.of("username", Setting.Kind.TEXT, null, "the login at the broker, such as bench-1");
  static final Setting WATCHDOG =
      Setting.of(
          "watchdog",
          Setting.Kind.SECONDS,
          "30",
          "how long current may flow without a heartbeat, such as 30 s");
  static final Setting TIMEOUT = Link.timeoutSetting(5);
  private static final Setting TOPIC =
      Setting.of(
          "topic",
          Setting.Kind.TEXT,
          "cycler",
          "what the device's topics begin with, such as lab/board-1");
  private static final Setting CA_FILE =
      Setting.of(
          "ca_file",
          Setting.Kind.TEXT,
          null,
          "the full path of a PEM file of certificates to trust");
  private static final Setting MEASURES_TEMPERATURE =
      Setting.of(
          "measures_temperature",
          Setting.Kind.BOOLEAN,
          "false",
          "true if readings carry the cell's temperature");

  /** The scheduler reads a channel under current at least this often. */
  private static final double HEARTBEAT_S = 5;

  @Override
  public String name() {
    return "mqtt";
  }

  @Override
  public List<Setting> settings() {
    return List.of(
        TOPIC,
        USERNAME,
        Cyclers.PASSWORD,
        CA_FILE,
        Cyclers.MAX_CURRENT,
        Cyclers.MAX_VOLTAGE,
        MEASURES_TEMPERATURE,
        WATCHDOG,
        TIMEOUT);
  }

  @Override
  public void check(InstrumentConfig config) {
    broker(config, null);
    if (!topic(config).matches("[\\w.-]+(/[\\w.-]+)*")) {
      throw new IllegalArgumentException(
          "topic may hold letters, digits, '.', '_', '-' and '/' between them, such as lab/board-1");
    }
    if (!Cyclers.PASSWORD.text(config).isEmpty() && USERNAME.text(config).isEmpty()) {
      throw new IllegalArgumentException(
          "MQTT takes a password only with a username, such as bench-1");
    }
    if (WATCHDOG.number(config) <= HEARTBEAT_S) {
      throw new IllegalArgumentException(
          "watchdog must be longer than the 5 s between heartbeats, such as 30 s");
    }
  }

  @Override
  public Capabilities.Cycler capabilities(InstrumentConfig config) {
    return new Capabilities.Cycler(
        /* canBeDriven= */ true,
        /* canBeFollowed= */ true,
        /* minVoltageV= */ 0,
        Cyclers.MAX_VOLTAGE.number(config),
        Cyclers.MAX_CURRENT.number(config),
        /* shortestPeriodS= */ 0.1,
        /* shortestStepS= */ 0.5,
        MEASURES_TEMPERATURE.flag(config),
        Capabilities.IfHostDies.CURRENT_STOPS);
  }

  @Override
  public Instrument create(InstrumentConfig config, DriverContext context) {
    return new Device(config, context, capabilities(config));
  }

  @Override
  public InstrumentConfig emulate(InstrumentConfig config, EmulatorHost host) throws IOException {
    if (config.address().startsWith("ssl://")) {
      throw new IOException("the emulator's broker has no TLS; rehearse with tcp://127.0.0.1:1883");
    }
    BrokerEmulator broker =
        new BrokerEmulator(USERNAME.text(config), host.secret(Cyclers.PASSWORD, config));
    DeviceEmulator device = new DeviceEmulator(config, host, broker::publish);
    broker.attach(topic(config) + "/command", device::receive);
    host.everyTick(device::tick);
    return config.at(host.accept(config.address(), broker::converse));
  }

  static String topic(InstrumentConfig config) {
    return TOPIC.text(config);
  }

  static MqttBroker broker(InstrumentConfig config, @Nullable String password) {
    String username = USERNAME.text(config);
    String caFile = CA_FILE.text(config);
    return new MqttBroker(
        config.address(),
        username.isEmpty() ? null : username,
        password,
        caFile.isEmpty() ? null : caFile);
  }
}
