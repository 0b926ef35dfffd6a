package org.cellrig.drivers.arbin;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import java.nio.ByteBuffer;
import java.util.List;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Setpoint;
import org.cellrig.drivers.emulator.EmulatedChannel;
import org.cellrig.drivers.emulator.EmulatedChannel.Phase;
import org.cellrig.drivers.emulator.EmulatorHost;

/**
 * A channel in MITS Pro. It runs the generic schedule under that schedule's name, and the built-in
 * cycling under any other. Commands return CTI's result codes.
 */
final class EmulatedArbinChannel {
  private static final List<String> GENERIC_LABELS =
      List.of("Rest", "Charge", "Charge_Hold", "Discharge", "Discharge_Hold");
  private static final int NOT_RUNNING = 0x12;
  private static final int IDLE_FROM_MCU = 0x14;

  private final EmulatedChannel test;
  private final String genericName;
  private final boolean cycleFirst;
  private final float[] variables = new float[4];
  private String schedule;
  private boolean stopped;

  EmulatedArbinChannel(EmulatorHost host, InstrumentConfig config, String name) {
    test = new EmulatedChannel(host, config, name);
    genericName = ArbinDriver.GENERIC_SCHEDULE.text(config);
    cycleFirst = ArbinDriver.IN_BRACKETS.text(config).equals("cycle");
    schedule = test.state().running() ? "cycling.sdx" : "";
  }

  void tick() throws InstrumentException {
    test.tick();
    EmulatedChannel.State now = test.state();
    if (now.running() && generic() && now.step() > 1 && now.testTimeS() >= variables[2]) {
      jump(0);
    }
  }

  int assign(String name) {
    if (test.state().running()) {
      return 0x14;
    }
    if (!name.matches("(?i).+\\.sd[xu]")) {
      return name.isEmpty() ? 0x12 : 0x13;
    }
    schedule = name;
    return 0;
  }

  int start() throws InstrumentException {
    if (test.state().running() || schedule.isEmpty()) {
      return test.state().running() ? 0x12 : 0x15;
    }
    if (generic()) {
      test.startTest();
    } else {
      test.startSchedule();
    }
    return 0;
  }

  int stop() throws InstrumentException {
    test.stop();
    stopped = true;
    return 0;
  }

  int setVariable(int metaCode, float value) throws InstrumentException {
    if (!test.state().running() || metaCode < 52 || metaCode > 55) {
      return test.state().running() ? 0x11 : NOT_RUNNING;
    }
    variables[metaCode - 52] = value;
    if (generic() && test.state().step() > 1) {
      test.adjust(new Setpoint.Current(variables[0], variables[1]));
    }
    return 0;
  }

  int jump(int step) throws InstrumentException {
    if (!test.state().running()) {
      return NOT_RUNNING;
    }
    if (!generic() || step < 0 || step >= GENERIC_LABELS.size()) {
      return stop();
    }
    if (step == 0) {
      test.enter(1, Phase.REST, new Setpoint.Rest());
    } else {
      Setpoint setpoint = new Setpoint.Current(variables[0], variables[1]);
      test.enter(step <= 2 ? 2 : 4, step <= 2 ? Phase.CHARGE : Phase.DISCHARGE, setpoint);
    }
    return 0;
  }

  /** Fills in the first record of a channel info reply. */
  void describe(ByteBuffer reply, boolean withTemperature) {
    EmulatedChannel.State now = test.state();
    int status =
        switch (now.phase()) {
          case CHARGE, HOLD -> 2;
          case DISCHARGE -> 3;
          case REST -> now.running() ? 4 : stopped ? IDLE_FROM_MCU : 0;
        };
    reply.putShort(28, (short) status).put(31, schedule.getBytes(UTF_16LE));
    reply.put(675, stepText(now).getBytes(US_ASCII));
    reply.putDouble(1685, now.testTimeS()).putDouble(1693, now.stepTimeS());
    reply
        .putFloat(1701, (float) now.reading().voltageV())
        .putFloat(1705, (float) now.reading().currentA());
    reply.putFloat(1713, (float) now.chargedAh()).putFloat(1717, (float) now.dischargedAh());
    if (withTemperature) {
      reply.putShort(1751, (short) 1).putFloat(1777, (float) now.reading().temperatureC());
    }
  }

  private String stepText(EmulatedChannel.State now) {
    if (!now.running()) {
      return "";
    }
    int step = now.step();
    String label = "Step_" + (char) ('A' + step - 1);
    if (generic()) {
      boolean tapers = Math.abs(now.reading().currentA()) < 0.98 * Math.abs(variables[0]) - 0.001;
      step += step > 1 && tapers ? 1 : 0;
      label = GENERIC_LABELS.get(step - 1);
    }
    return "[%s] %s: %s, %s"
        .formatted(
            cycleFirst ? now.cycle() : step, cycleFirst ? step : now.cycle(), label, now.phase());
  }

  private boolean generic() {
    return schedule.equals(genericName);
  }
}
