package org.cellrig.drivers.maccor;

import com.fasterxml.jackson.databind.JsonNode;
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
  private static final int STARTING = 12;
  private static final int CHARGE = 1;
  private static final int DISCHARGE = 2;
  private static final int REST = 4;
  private static final int PAUSE = 5;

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
        mode == CHARGE ? Math.abs(currentA) : mode == DISCHARGE ? -Math.abs(currentA) : currentA);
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
    return state == ACTIVE || state == STARTING;
  }

  boolean suspended() {
    return state == SUSPENDED;
  }

  boolean completed() {
    return state == COMPLETED;
  }

  boolean outputOn() {
    return running() && mode != REST && mode != PAUSE;
  }

  /** 1 on charge, -1 on discharge and 0 otherwise. */
  int direction() {
    return !running() ? 0 : mode == CHARGE ? 1 : mode == DISCHARGE ? -1 : 0;
  }

  @Nullable String fault() {
    if (running() || available()) {
      return null;
    }
    if (endCode == 253) {
      return "the tester's voltage safety limit tripped";
    }
    if (endCode == 254) {
      return "the tester lost control of the current";
    }
    if ((endCode >= 194 && endCode <= 198) || endCode >= 252) {
      return "the tester stopped the channel with code " + endCode;
    }
    return switch (state) {
      case 5 -> "the tester reports a problem";
      case 6 -> "the channel is not available";
      case 9 -> "the tester had a power failure";
      case 10 -> "the channel has no controller";
      default -> null;
    };
  }
}
