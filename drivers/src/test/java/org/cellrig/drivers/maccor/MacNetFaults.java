package org.cellrig.drivers.maccor;

import static org.cellrig.drivers.emulator.Rig.bytes;
import static org.cellrig.drivers.emulator.Rig.text;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.emulator.Rig;

/** Replies that the contract needs, in MacNet. */
final class MacNetFaults {
  private MacNetFaults() {}

  static InstrumentConfig config(boolean followed) {
    return Rig.config("maccor", followed, "3", "4")
        .with("binary_port", "0")
        .with("temperature_input", "1")
        .with("user", "lab")
        .with("password_env", "RIGHT");
  }

  static byte[] withOverflow(byte[] reply) {
    return bytes(text(reply).replaceFirst("\"Voltage\":[\\d.]+", "\"Voltage\":9.9e37"));
  }

  /** This result for a request of class 6 whose number matches, and otherwise null. */
  static byte[] result(byte[] request, String numbers, String result) {
    Matcher function =
        Pattern.compile("\"FClass\":6,\"FNum\":(" + numbers + "),\"Chan\":\\d+")
            .matcher(text(request));
    return function.find()
        ? bytes("{\"result\":{" + function.group() + ",\"Result\":\"" + result + "\"}}\r\n")
        : null;
  }
}
