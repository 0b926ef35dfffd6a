package org.cellrig.drivers.watlow;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.cellrig.drivers.Chamber;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.internal.emulation.SerialNumber;

/** An F4T that is set to Celsius, with the loop and word order that the lab file expects. */
final class F4tEmulator extends ModbusEmulator {
  private static final int ALARMS = 14;

  /** The limit module is in slot 5, where Espec puts it. */
  private static final int LIMIT_OFFSET = 4 * 60;

  private static final float LOWEST = -40;
  private static final float HIGHEST = 120;

  private final String partNumber;
  private final Chamber chamber;
  private final boolean cascade;
  private final int offset;
  private final int lowWord;
  private final Map<Integer, Integer> events = new HashMap<>();

  F4tEmulator(InstrumentConfig config, Chamber chamber) {
    super(config);
    this.chamber = chamber;
    cascade = F4t.CASCADE.flag(config);
    // The seventh character stands for 14 alarms, and the twelfth for the loops. An F4T tells no
    // serial number, so the emulator's fills the places between.
    int serial = SerialNumber.of(config);
    partNumber =
        String.format(
            Locale.ROOT,
            "F4T%03dF%04d%sEMU",
            serial / 10_000,
            serial % 10_000,
            cascade ? "6" : "1");
    offset = ((int) F4t.LOOP.number(config) - 1) * (cascade ? 200 : 160);
    lowWord = F4t.WORD_ORDER.text(config).equals("high-first") ? 1 : 0;
    for (int register = 16594; register <= 16600; register += 2) {
      events.put(register, 62);
      events.put(register + 228, 62);
    }
  }

  @Override
  Map<Integer, Integer> registers() throws InstrumentException {
    Chamber.State state = chamber.read();
    Map<Integer, Integer> registers = new HashMap<>(events);
    for (int i = 0; i < partNumber.length(); i++) {
      registers.put(16 + i, (int) partNumber.charAt(i));
    }
    registers.putAll(Map.of(6730, 15, 14080, 15, 16568, 62));
    for (int i = 0; i < ALARMS; i++) {
      registers.put(1356 + 100 * i, i == 0 && state.alarm() != null ? 7 : 61);
    }
    registers.putAll(
        Map.of(11250 + LIMIT_OFFSET, 61, 11264 + LIMIT_OFFSET, 1667, 11288 + LIMIT_OFFSET, 61));
    // The first output of module 1, by which Espec's chambers say that they run.
    registers.put(33718, 63);
    registers.put(ofLoop(2730, 4010), 10);
    registers.put(ofLoop(2814, 4012), 10);
    putFloat(registers, ofLoop(2774, 4034), LOWEST);
    putFloat(registers, ofLoop(2776, 4036), HIGHEST);
    putFloat(registers, ofLoop(2782, 4042), state.setpointC());
    putFloat(registers, ofLoop(2810, 4188), state.setpointC());
    putFloat(registers, ofLoop(2820, 4182), state.temperatureC());
    if (cascade) {
      putFloat(registers, 4180 + offset, state.temperatureC());
      putFloat(registers, 4190 + offset, state.setpointC());
      registers.put(4200 + offset, 62);
    }
    putFloat(registers, 27586, state.temperatureC());
    return registers;
  }

  /** An F4T answers so for a limit or an output whose module is not fitted. */
  @Override
  int absence(int register) {
    boolean limit = register >= 11250 && register < 11250 + 6 * 60;
    boolean output = register >= 33718 && register < 33718 + 6 * 240;
    return limit || output ? DEVICE_FAILURE : ILLEGAL_ADDRESS;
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
