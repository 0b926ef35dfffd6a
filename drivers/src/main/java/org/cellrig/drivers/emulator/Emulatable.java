package org.cellrig.drivers.emulator;

import java.io.IOException;
import org.cellrig.drivers.InstrumentConfig;

/** A driver that comes with an emulator of its instrument. */
public interface Emulatable {
  /**
   * Starts the emulator on a host, which stops it when it is closed.
   *
   * @return the configuration that reaches it: the one given, with any port 0 filled in
   */
  InstrumentConfig emulate(InstrumentConfig config, EmulatorHost host) throws IOException;
}
