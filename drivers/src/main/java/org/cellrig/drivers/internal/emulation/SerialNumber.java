package org.cellrig.drivers.internal.emulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.zip.CRC32;
import org.cellrig.drivers.InstrumentConfig;

/** The serial number of an emulated instrument: seven digits, which fit every protocol's field. */
public final class SerialNumber {
  private static final String KEY = "emulated_serial";
  private static final int LARGEST = 9_999_999;

  private SerialNumber() {}

  /** The one that was set, or else one that follows from the address and so survives a restart. */
  public static int of(InstrumentConfig config) {
    String given = config.settings().get(KEY);
    if (given != null) {
      return Integer.parseInt(given);
    }
    CRC32 hash = new CRC32();
    hash.update(config.address().getBytes(UTF_8));
    if (config.address().endsWith(":0")) {
      // Port 0 stands for any free one, and so tells no two instruments apart.
      hash.update(config.name().getBytes(UTF_8));
    }
    return 1_000_000 + (int) (hash.getValue() % 9_000_000);
  }

  /** The same instrument, to be emulated with this serial number. */
  public static InstrumentConfig set(InstrumentConfig config, int serial) {
    if (serial < 1 || serial > LARGEST) {
      throw new IllegalArgumentException("a serial number is from 1 to " + LARGEST);
    }
    return config.with(KEY, Integer.toString(serial));
  }
}
