package org.cellrig.drivers.maccor;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.Setpoint;
import org.cellrig.drivers.cycler.Cyclers;
import org.cellrig.drivers.emulator.EmulatedChannel;
import org.cellrig.drivers.emulator.EmulatedChannel.Phase;
import org.cellrig.drivers.emulator.EmulatorHost;
import org.cellrig.drivers.internal.wire.Medium;

/** A channel of the emulated tester, with its safety limits and its direct-mode watchdog. */
final class EmulatedMaccorChannel {
  private static final int AVAILABLE = 0;
  private static final int ACTIVE = 2;
  private static final int SUSPENDED = 3;
  private static final int PROBLEM = 5;

  /** How long direct mode answers "not ready yet" after its start. */
  private static final long SETTLING_NANOS = 150_000_000;

  private final EmulatorHost host;
  private final Medium medium;
  private final EmulatedChannel test;
  private final double watchdogS;
  private final double maxV;
  private final double[] rangesA;
  private final Map<String, Float> safety = new HashMap<>();
  private final Set<String> usedNames;
  private String testName = "";
  private String procedure = "";
  private int state;
  private int endCode;
  private boolean direct;
  private double updatedS;
  private long updatedNanos;
  private long readyNanos;

  EmulatedMaccorChannel(
      EmulatorHost host, InstrumentConfig config, String name, Set<String> usedNames) {
    this.usedNames = usedNames;
    this.host = host;
    medium = Medium.of(config);
    test = new EmulatedChannel(host, config, name);
    watchdogS = MaccorDriver.WATCHDOG.number(config);
    maxV = Cyclers.MAX_VOLTAGE.number(config);
    double maxA = Cyclers.MAX_CURRENT.number(config);
    rangesA = new double[] {maxA * 3e-5, maxA * 1e-3, maxA * 0.03, maxA};
    state = test.state().running() ? ACTIVE : AVAILABLE;
    if (state == ACTIVE) {
      testName = "Cycling_" + name;
      procedure = "Cycling";
    }
  }

  void tick() throws InstrumentException {
    test.tick();
    if (state != ACTIVE) {
      return;
    }
    Reading now = test.state().reading();
    if (now.outputOn()
        && (passes(now.voltageV(), "VSafeMax", 1) || passes(now.voltageV(), "VSafeMin", -1))) {
      end(PROBLEM, 253);
    } else if (passes(now.currentA(), "ISafeChg", 1.01)
        || passes(-now.currentA(), "ISafeDis", 1.01)) {
      end(PROBLEM, 254);
    } else if (direct && watchdogS > 0 && host.nowS() - updatedS > watchdogS) {
      end(SUSPENDED, 192);
    }
  }

  /** Fills in the result of a JSON function; false if there is no such function. */
  boolean call(String function, JsonNode params, ObjectNode result) throws InstrumentException {
    switch (function) {
      case "3,1" -> putRatings(result);
      case "4,4" -> result.putArray("AuxValues").add(test.state().reading().temperatureC());
      case "4,5" -> result.putArray("AuxUnit").add("C");
      case "4,6" -> result.put("TestName", testName).put("ProcName", procedure);
      case "4,7" -> putStatus(result);
      case "6,11" -> result.put("Result", checkStart(false, params));
      case "6,2", "6,7" -> result.put("Result", start(function.equals("6,7"), params));
      case "6,3" ->
          result.put("Result", state == ACTIVE ? end(SUSPENDED, 192) : "Channel not active");
      case "6,5" -> result.put("Result", end(AVAILABLE, 0));
      case "6,8" -> {
        int code =
            setOutput(
                params.path("Current").asDouble(),
                params.path("Voltage").asDouble(),
                params.path("CurrentRange").asInt(),
                params.path("ChMode").asText());
        result.put("Result", code == 0 ? "OK" : "Direct output failed with code " + code);
      }
      case "6,10" -> {
        for (String key :
            List.of("VSafeMax", "VSafeMin", "ISafeChg", "ISafeDis", "PBatSafeChg", "PBatSafeDis")) {
          float limit = params.path(key).floatValue();
          safety.put(key, limit);
          result.put(key, (double) limit);
        }
      }
      default -> {
        return false;
      }
    }
    return true;
  }

  /**
   * Function 6,8, with the result code of its binary form. A limit out of range is switched off.
   */
  int setOutput(double sizeA, double voltageV, int range, String mode) throws InstrumentException {
    if (state != ACTIVE || !direct) {
      return state != ACTIVE ? 2 : 4;
    }
    if (medium.nanoTime() - updatedNanos < 100_000_000) {
      return 3;
    }
    if (medium.nanoTime() - readyNanos < 0) {
      return 5;
    }
    if (range < 1 || range > 4 || !mode.matches("[CDR]")) {
      return 5;
    }
    double limitA = sizeA >= 0 && sizeA <= rangesA[range - 1] ? sizeA : rangesA[range - 1];
    boolean bounded = voltageV >= 0 && voltageV <= maxV;
    switch (mode) {
      case "C" -> drive(Phase.CHARGE, new Setpoint.Current(limitA, bounded ? voltageV : maxV));
      case "D" -> drive(Phase.DISCHARGE, new Setpoint.Current(-limitA, bounded ? voltageV : 0));
      default -> drive(Phase.REST, new Setpoint.Rest());
    }
    return 0;
  }

  private void drive(Phase phase, Setpoint setpoint) throws InstrumentException {
    if (phase == test.state().phase()) {
      test.adjust(setpoint);
    } else {
      test.enter(1, phase, setpoint);
    }
    updatedS = host.nowS();
    updatedNanos = medium.nanoTime();
  }

  private String checkStart(boolean directMode, JsonNode params) {
    if (state != AVAILABLE) {
      return "Channel not available";
    }
    if (!directMode && params.path("ProcName").asText().isEmpty()) {
      return "Procedure not found";
    }
    return usedNames.contains(params.path("TestName").asText()) ? "Test name used before" : "OK";
  }

  private String start(boolean directMode, JsonNode params) throws InstrumentException {
    String verdict = checkStart(directMode, params);
    if (!verdict.equals("OK")) {
      return verdict;
    }
    testName = params.path("TestName").asText();
    procedure = params.path("ProcName").asText();
    if (!testName.equals("Random")) {
      usedNames.add(testName);
    }
    if (directMode) {
      test.startTest();
      drive(
          Phase.CHARGE,
          new Setpoint.Current(
              params.path("Current").asDouble(), params.path("Voltage").asDouble()));
      readyNanos = medium.nanoTime() + SETTLING_NANOS;
    } else {
      test.startSchedule();
    }

    direct = directMode;
    state = ACTIVE;
    endCode = 0;
    return "OK";
  }

  private String end(int newState, int code) throws InstrumentException {
    test.stop();
    state = newState;
    endCode = code;
    return "OK";
  }

  private boolean passes(double value, String key, double factor) {
    Float limit = safety.get(key);
    return limit != null && Math.signum(factor) * value > factor * limit;
  }

  private void putRatings(ObjectNode result) {
    result.put("Vmax", maxV).put("Vmin", 0);
    for (int range = 1; range <= 4; range++) {
      result
          .put("IR" + range + "Chg", rangesA[range - 1])
          .put("IR" + range + "Dis", rangesA[range - 1]);
    }
  }

  void putState(ObjectNode result) {
    EmulatedChannel.State now = test.state();
    int mode =
        switch (now.phase()) {
          case CHARGE, HOLD -> 1;
          case DISCHARGE -> 2;
          case REST -> state == ACTIVE ? 4 : state == SUSPENDED ? 30 : state == PROBLEM ? 29 : 0;
        };
    result.put("RF1", mode).put("RF2", endCode).put("Stat", state);
  }

  private void putStatus(ObjectNode result) {
    EmulatedChannel.State now = test.state();
    putState(result);
    result.put("Cycle", now.cycle()).put("Step", now.step());
    result
        .put("TestTime", (double) (float) now.testTimeS())
        .put("StepTime", (double) (float) now.stepTimeS());
    result.put("Capacity", now.stepAh()).put("Energy", now.stepAh() * now.reading().voltageV());
    result
        .put("Current", Math.abs(now.reading().currentA()))
        .put("Voltage", now.reading().voltageV());
  }
}
