package org.cellrig.labconfig;

import java.util.List;
import java.util.Set;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.simulated.Simulation;
import org.jspecify.annotations.Nullable;

/**
 * A bench: its instruments, and which channel sits in which chamber.
 *
 * @param name the bench's name in MQTT topics and in collected databases
 * @param instruments cyclers and chambers alike
 * @param simulation the cells behind simulated and emulated instruments
 * @param webhook where alarms are posted
 * @param alerts e-mail and the heartbeat
 */
public record Lab(
    String name,
    List<InstrumentConfig> instruments,
    List<ChamberSpec> chambers,
    List<ChannelSpec> channels,
    Simulation simulation,
    @Nullable Broker mqtt,
    @Nullable Webhook webhook,
    Alerts alerts,
    @Nullable Backup backup) {
  public Lab {
    instruments = List.copyOf(instruments);
    chambers = List.copyOf(chambers);
    channels = List.copyOf(channels);
  }

  /** A lab without e-mail, a heartbeat or backups. */
  public Lab(
      String name,
      List<InstrumentConfig> instruments,
      List<ChamberSpec> chambers,
      List<ChannelSpec> channels,
      Simulation simulation,
      @Nullable Broker mqtt,
      @Nullable Webhook webhook) {
    this(name, instruments, chambers, channels, simulation, mqtt, webhook, Alerts.NONE, null);
  }

  /** Whether no instrument is real, so that it can run on a virtual clock. */
  public boolean simulated() {
    return instruments.stream().allMatch(InstrumentConfig::simulated);
  }

  /**
   * How a chamber is used. It has the name of its instrument.
   *
   * @param bandC how far from its set-point it may be while a test runs
   * @param safeC where it is sent after an over-temperature, and when the campaign ends
   * @param minC below this it trips its cells
   * @param maxC above this it trips its cells
   */
  public record ChamberSpec(String name, double bandC, double safeC, double minC, double maxC) {}

  /**
   * One cycler channel.
   *
   * @param name what campaigns call it; the same on a simulated bench and on hardware
   * @param channel its name on the instrument
   * @param temperatureFrom the name of another channel or of a chamber, whose sensor it borrows
   * @param schedule for a followed channel, the stored schedule to start if it is idle at first
   * @param stopOnLimit whether cellrig stops a followed channel that passes a trip limit
   */
  public record ChannelSpec(
      String name,
      String instrument,
      String channel,
      @Nullable String chamber,
      @Nullable String temperatureFrom,
      Set<Risk> accepted,
      @Nullable String schedule,
      boolean stopOnLimit) {
    public ChannelSpec {
      accepted = Set.copyOf(accepted);
    }
  }

  /** A lack of protection that stops a run from starting until the lab file accepts it. */
  public enum Risk {
    NO_TEMPERATURE_SENSOR,
    UNPROTECTED_IF_HOST_DIES
  }

  /**
   * An MQTT broker for telemetry.
   *
   * @param passwordVariable the environment variable that holds the password
   * @param caFile a PEM file of the certificates to trust, in place of the system's
   */
  public record Broker(
      String url,
      @Nullable String username,
      @Nullable String passwordVariable,
      @Nullable String caFile) {}

  /** A URL, given outright or, since such URLs often hold a token, by environment variable. */
  public record Webhook(@Nullable String url, @Nullable String urlVariable) {}
}
