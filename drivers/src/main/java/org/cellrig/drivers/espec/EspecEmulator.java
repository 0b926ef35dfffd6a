package org.cellrig.drivers.espec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.DataInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cellrig.drivers.Chamber;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.emulator.Emulator;

/** A controller without humidity. It starts in standby, where the air drifts back to the room's. */
final class EspecEmulator implements Emulator {
  private static final String VALUE = "(-?\\d{1,3}(?:\\.\\d+)?)";
  private static final Pattern TEMPERATURES =
      Pattern.compile("TEMP,(?=.)(?:S" + VALUE + ")?(?:H" + VALUE + ")?(?:L" + VALUE + ")?");
  private static final double ROOM_C = 25;
  private static final double LOWEST_SETPOINT_C = -40;
  private static final double HIGHEST_SETPOINT_C = 120;
  private static final double BOTTOM_C = -75;
  private static final double TOP_C = 160;

  private final Chamber chamber;
  private final String prefix;
  private final boolean fahrenheit;
  private String mode = "STANDBY";
  private double setpointC = ROOM_C;
  private double highC = TOP_C;
  private double lowC = BOTTOM_C;

  EspecEmulator(InstrumentConfig config, Chamber chamber) {
    this.chamber = chamber;
    String busAddress = EspecDriver.BUS_ADDRESS.text(config);
    prefix = busAddress.isEmpty() ? "" : busAddress + ",";
    fahrenheit = EspecDriver.UNIT.text(config).equals("fahrenheit");
  }

  @Override
  public byte[] nextRequest(DataInputStream in) throws IOException {
    return Emulator.readThrough(in, '\n');
  }

  @Override
  public byte[] answer(byte[] request) throws InstrumentException {
    String line = new String(request, ISO_8859_1).strip();
    if (!line.startsWith(prefix)) {
      return new byte[0];
    }
    return (reply(line.substring(prefix.length())) + "\r\n").getBytes(ISO_8859_1);
  }

  private String reply(String line) throws InstrumentException {
    Chamber.State state = chamber.read();
    String command = line.replace(" ", "");
    return switch (command) {
      case "ROM?" -> "cellrig emulator";
      case "TYPE?" -> "T,T,S2," + text(TOP_C);
      case "TEMP?" ->
          String.join(",", text(state.temperatureC()), text(setpointC), text(highC), text(lowC));
      case "MON?" ->
          text(state.temperatureC()) + ",," + mode + (state.alarm() == null ? ",0" : ",1");
      case "MODE?" -> mode;
      case "ALARM?" -> state.alarm() == null ? "0" : "1,1";
      case "HUMI,SOFF" -> "NA:INVALID REQ";
      case "MODE,CONSTANT", "MODE,STANDBY", "MODE,OFF" -> {
        mode = command.substring("MODE,".length());
        yield done(line);
      }
      default -> setTemperatures(command, line);
    };
  }

  private String setTemperatures(String command, String line) throws InstrumentException {
    Matcher values = TEMPERATURES.matcher(command);
    if (!values.matches()) {
      return command.matches("(TEMP|MODE)(,.*)?") ? "NA:PARA ERR" : "NA:CMD ERR";
    }
    double newSetpointC = values.group(1) == null ? setpointC : celsius(values.group(1));
    double newHighC = values.group(2) == null ? highC : celsius(values.group(2));
    double newLowC = values.group(3) == null ? lowC : celsius(values.group(3));
    if (newSetpointC < Math.max(newLowC, LOWEST_SETPOINT_C)
        || newSetpointC > Math.min(newHighC, HIGHEST_SETPOINT_C)
        || newLowC < BOTTOM_C
        || newHighC > TOP_C) {
      return "NA:DATA OUT OF RANGE";
    }
    setpointC = newSetpointC;
    highC = newHighC;
    lowC = newLowC;
    chamber.arm(lowC, highC);
    return done(line);
  }

  private String done(String line) throws InstrumentException {
    chamber.setTemperature(mode.equals("CONSTANT") ? setpointC : ROOM_C);
    return "OK:" + line;
  }

  private double celsius(String text) {
    double value = Double.parseDouble(text);
    return fahrenheit ? (value - 32) * 5 / 9 : value;
  }

  private String text(double temperatureC) {
    double value = fahrenheit ? temperatureC * 9 / 5 + 32 : temperatureC;
    return BigDecimal.valueOf(Math.round(10 * value), 1).toPlainString();
  }
}
