package org.cellrig.drivers.watlow;

import java.util.HashMap;
import java.util.Map;
import org.cellrig.drivers.Chamber;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.internal.emulation.SerialNumber;

/** An F4 that is set to tenths of a degree Celsius. */
final class F4Emulator extends ModbusEmulator {
  private static final int LOWEST = -400;
  private static final int HIGHEST = 1200;

  private final Chamber chamber;
  private final int serial;
  private final Map<Integer, Integer> events = new HashMap<>();

  F4Emulator(InstrumentConfig config, Chamber chamber) {
    super(config);
    this.chamber = chamber;
    serial = SerialNumber.of(config);
    for (int register = 2000; register <= 2070; register += 10) {
      events.put(register, 0);
    }
  }

  @Override
  Map<Integer, Integer> registers() throws InstrumentException {
    Chamber.State state = chamber.read();
    Map<Integer, Integer> registers = new HashMap<>(events);
    registers.putAll(
        Map.of(0, 5280, 1, serial / 10_000, 2, serial % 10_000, 101, 0, 106, 0, 200, 0));
    registers.putAll(Map.of(602, LOWEST, 603, HIGHEST, 606, 1, 901, 1));
    registers.put(100, (int) Math.round(10 * state.temperatureC()));
    registers.put(102, state.alarm() == null ? 0 : 1);
    registers.put(300, (int) Math.round(10 * state.setpointC()));
    return registers;
  }

  @Override
  int store(int register, int[] words) throws InstrumentException {
    int value = (short) words[0];
    if (words.length > 1 || (register != 300 && !events.containsKey(register))) {
      return ILLEGAL_ADDRESS;
    }
    if (register == 300 && value >= LOWEST && value <= HIGHEST) {
      chamber.setTemperature(value / 10.0);
    } else if (register != 300 && (value == 0 || value == 1)) {
      events.put(register, value);
    } else {
      return ILLEGAL_VALUE;
    }
    return DONE;
  }
}
