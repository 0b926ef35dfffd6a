package org.cellrig.drivers.maccor;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Set;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.jspecify.annotations.Nullable;

/**
 * The reply to function 4,7.
 *
 * @param state MacNet's Stat
 * @param mode MacNet's RF1
 * @param endCode MacNet's RF2, which says why the last step or test ended
 * @param capacityAh the size of the charge that the tester has counted in this step
 */
record ChannelStatus(
    int state,
    int mode,
    int endCode,
    int step,
    int cycle,
    double testTimeS,
    double stepTimeS,
    double capacityAh,
    double voltageV,
    double currentA) {
  private static final int AVAILABLE = 0;
  private static final int ACTIVE = 2;
  private static final int SUSPENDED = 3;
  private static final int COMPLETED = 4;

  private static final int REST = 4;
  private static final int PAUSE = 5;

  /** Active, start and starting. */
  private static final Set<Integer> RUNNING = Set.of(ACTIVE, 8, 12);

  /** Problem, power failure and no controller. */
  private static final Set<Integer> FAILED = Set.of(5, 9, 10);

  // Each is plain, external or pulsed.
  private static final Set<Integer> CHARGING = Set.of(1, 8, 19);
  private static final Set<Integer> DISCHARGING = Set.of(2, 9, 20);

  static ChannelStatus of(JsonNode result, MacNet net) throws InstrumentException {
    int mode = (int) net.number(result, "RF1");
    double currentA = net.number(result, "Current");
    return new ChannelStatus(
        (int) net.number(result, "Stat"),
        mode,
        (int) net.number(result, "RF2"),
        (int) net.number(result, "Step"),
        (int) net.number(result, "Cycle"),
        net.number(result, "TestTime"),
        net.number(result, "StepTime"),
        Math.abs(net.number(result, "Capacity")),
        net.number(result, "Voltage"),
        // Testers may report a discharge with either sign.
        sign(mode) == 0 ? currentA : sign(mode) * Math.abs(currentA));
  }

  private static int sign(int mode) {
    return CHARGING.contains(mode) ? 1 : DISCHARGING.contains(mode) ? -1 : 0;
  }

  ChannelStatus at(double newTestTimeS) {
    return new ChannelStatus(
        state, mode, endCode, step, cycle, newTestTimeS, stepTimeS, capacityAh, voltageV, currentA);
  }

  Reading reading(double temperatureC, double counterAh) {
    return new Reading(voltageV, currentA, temperatureC, counterAh, outputOn(), fault());
  }

  boolean available() {
    return state == AVAILABLE;
  }

  boolean active() {
    return state == ACTIVE;
  }

  boolean running() {
    return RUNNING.contains(state);
  }

  /** Blocked, waiting, or in any state that is not known: it may be in the middle of a test. */
  boolean busy() {
    return !running() && !available() && !suspended() && !completed() && !FAILED.contains(state);
  }

  /** After a power failure, or without a controller. */
  boolean lostPower() {
    return state == 9 || state == 10;
  }

  boolean inUse() {
    return running() || busy();
  }

  boolean suspended() {
    return state == SUSPENDED;
  }

  boolean completed() {
    return state == COMPLETED;
  }

  boolean outputOn() {
    return busy() || (running() && mode != REST && mode != PAUSE);
  }

  /** 1 on charge, -1 on discharge and 0 otherwise. */
  int direction() {
    return inUse() ? sign(mode) : 0;
  }

  @Nullable String fault() {
    if (running() || available()) {
      return null;
    }
    if (endCode == 253) {
      return "the tester's voltage safety limit tripped";
    }
    if (endCode >= 189 && endCode <= 191) {
      return "the tester's safety limit on "
          + List.of("capacity", "the voltage below its peak", "overcharge").get(endCode - 189)
          + " tripped";
    }
    if (endCode == 254) {
      return "the tester lost control of the current";
    }
    if ((endCode >= 194 && endCode <= 198) || endCode >= 252) {
      return "the tester stopped the channel with code " + endCode;
    }
    return switch (state) {
      case 5 -> "the tester reports a problem";

      case 9 -> "the tester had a power failure";
      case 10 -> "the channel has no controller";
      default -> null;
    };
  }
}
