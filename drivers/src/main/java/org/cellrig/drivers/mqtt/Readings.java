package org.cellrig.drivers.mqtt;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.ProtocolException;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.link.Link;

/** The fields that a reply to {@code read} and a published sample share. */
final class Readings {
  private Readings() {}

  static Reading of(JsonNode message, boolean outputOn) throws ProtocolException {
    JsonNode fault = message.path("fault");
    // A flag or a code in place of the words must not be lost.
    boolean faulty =
        fault.isTextual() ? !fault.asText().isEmpty() : fault.asBoolean() || !fault.isEmpty();
    return new Reading(
        required(message, "voltage_v"),
        required(message, "current_a"),
        optional(message, "temperature_c"),
        optional(message, "charge_ah"),
        outputOn,
        !faulty ? null : fault.isTextual() ? fault.asText() : "fault " + fault);
  }

  static double required(JsonNode message, String key) throws ProtocolException {
    double value = optional(message, key);
    if (Double.isNaN(value)) {
      throw new ProtocolException(key + " is missing, is not a number, or is an overflow");
    }
    return value;
  }

  private static double optional(JsonNode message, String key) {
    JsonNode value = message.path(key);
    return value.isNumber() && Link.isMeasurement(value.asDouble()) ? value.asDouble() : Double.NaN;
  }
}
