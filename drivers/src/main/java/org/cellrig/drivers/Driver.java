package org.cellrig.drivers;

import java.util.List;

/**
 * Support for one kind of instrument. Implementations are found through {@link
 * java.util.ServiceLoader}.
 */
public interface Driver {
  /** The name that lab files use, such as {@code keithley-2450}. */
  String name();

  /** The keys that a lab file may set for this driver. */
  List<Setting> settings();

  /**
   * Checks the address, the channel names and how the settings fit together. Does no I/O.
   *
   * @throws IllegalArgumentException with what is wrong and a valid example
   */
  default void check(InstrumentConfig config) {}

  /** What this instrument can do as configured. Does no I/O. */
  Capabilities capabilities(InstrumentConfig config);

  /** Makes the instrument's handle, not yet connected. Does no I/O. */
  Instrument create(InstrumentConfig config, DriverContext context);
}
