package org.cellrig.drivers;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * One instrument of a lab file.
 *
 * @param address such as {@code tcp://host:5025}, or {@code file:} and the path of a folder; empty
 *     for a simulated instrument
 * @param channels channel names as the instrument's own software shows them; none for a chamber
 * @param followed whether the maker's software runs the schedule, and cellrig only reads
 * @param settings with fallbacks filled in; a quantity is a plain number in its kind's unit, and a
 *     secret is the name of its environment variable
 */
public record InstrumentConfig(
    String name,
    String driver,
    String address,
    List<String> channels,
    boolean followed,
    Map<String, String> settings) {
  public InstrumentConfig {
    channels = List.copyOf(channels);
    settings = Map.copyOf(settings);
  }

  /** Whether it is part of the simulated bench, and so has no address. */
  public boolean simulated() {
    return address.isEmpty();
  }

  /** The same instrument at another address. */
  public InstrumentConfig at(String newAddress) {
    return new InstrumentConfig(name, driver, newAddress, channels, followed, settings);
  }

  /** The same instrument with one setting changed. */
  public InstrumentConfig with(String key, String value) {
    Map<String, String> changed = new HashMap<>(settings);
    changed.put(key, value);
    return new InstrumentConfig(name, driver, address, channels, followed, changed);
  }
}
