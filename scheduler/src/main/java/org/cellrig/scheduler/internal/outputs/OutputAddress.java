package org.cellrig.scheduler.internal.outputs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import org.cellrig.drivers.InstrumentConfig;

/**
 * Where an output is, however a lab file spells it.
 *
 * @param station what tells apart instruments that share a broker or a bus
 * @param channel empty for a chamber
 */
public record OutputAddress(String address, String station, String channel) {
  public static OutputAddress of(InstrumentConfig instrument, String channel) {
    String address =
        instrument
            .address()
            .toLowerCase(Locale.ROOT)
            .replaceFirst("\\?.*", "")
            .replace("localhost", "127.0.0.1");
    Map<String, String> settings = instrument.settings();
    String station =
        settings.getOrDefault("topic", "")
            + settings.getOrDefault("modbus_address", "")
            + settings.getOrDefault("bus_address", "");
    return new OutputAddress(
        address, instrument.simulated() ? instrument.name() : station, channel);
  }

  public boolean sameInstrument(InstrumentConfig instrument) {
    return equals(of(instrument, channel));
  }

  /** The name of its files. */
  String id() {
    return UUID.nameUUIDFromBytes(String.join("\n", address, station, channel).getBytes(UTF_8))
        .toString();
  }
}
