package org.cellrig.drivers.watlow;

import java.util.HashMap;
import java.util.Map;
import org.cellrig.drivers.Chamber;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;

/** An F4T that is set to Celsius, with the loop and word order that the lab file expects. */
final class F4tEmulator extends ModbusEmulator {
  private static final String PART_NUMBER = "F4T-EMULATOR   ";
  private static final float LOWEST = -40;
  private static final float HIGHEST = 120;

  private final Chamber chamber;
  private final boolean cascade;
  private final int offset;
  private final int lowWord;
  private final Map<Integer, Integer> events = new HashMap<>();

  F4tEmulator(InstrumentConfig config, Chamber chamber) {
    super(config);
    this.chamber = chamber;
    cascade = F4t.CASCADE.flag(config);
    offset = ((int) F4t.LOOP.number(config) - 1) * (cascade ? 200 : 160);
    lowWord = F4t.WORD_ORDER.text(config).equals("high-first") ? 1 : 0;
    for (int register = 16594; register <= 16600; register += 2) {
      events.put(register, 62);
    }
  }

  @Override
  Map<Integer, Integer> registers() throws InstrumentException {
    Chamber.State state = chamber.read();
    Map<Integer, Integer> registers = new HashMap<>(events);
    for (int i = 0; i < PART_NUMBER.length(); i++) {
      registers.put(16 + i, (int) PART_NUMBER.charAt(i));
    }
    registers.putAll(Map.of(6730, 15, 14080, 15, 16568, 62));
    registers.put(1356, state.alarm() == null ? 61 : 7);
    registers.put(ofLoop(2730, 4010), 10);
    registers.put(ofLoop(2814, 4012), 10);
    putFloat(registers, ofLoop(2774, 4034), LOWEST);
    putFloat(registers, ofLoop(2776, 4036), HIGHEST);
    putFloat(registers, ofLoop(2782, 4042), state.setpointC());
    putFloat(registers, ofLoop(2810, 4188), state.setpointC());
    putFloat(registers, ofLoop(2820, 4182), state.temperatureC());
    putFloat(registers, 27586, state.temperatureC());
    return registers;
  }

  @Override
  int store(int register, int[] words) throws InstrumentException {
    if (words.length == 1 && events.containsKey(register)) {
      if (words[0] != 62 && words[0] != 63) {
        return ILLEGAL_VALUE;
      }
      events.put(register, words[0]);
      return DONE;
    }
    if (words.length != 2 || register != ofLoop(2782, 4042)) {
      return ILLEGAL_ADDRESS;
    }
    float value = Float.intBitsToFloat(words[1 - lowWord] * 0x10000 + words[lowWord]);
    if (!(value >= LOWEST && value <= HIGHEST)) {
      return ILLEGAL_VALUE;
    }
    chamber.setTemperature(value);
    return DONE;
  }

  private int ofLoop(int ofSingleLoop, int ofCascade) {
    return (cascade ? ofCascade : ofSingleLoop) + offset;
  }

  private void putFloat(Map<Integer, Integer> registers, int register, double value) {
    int bits = Float.floatToIntBits((float) value);
    registers.put(register + lowWord, bits & 0xFFFF);
    registers.put(register + 1 - lowWord, bits >>> 16);
  }
}
