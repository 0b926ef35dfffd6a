package org.cellrig.drivers.keithley;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.DataInputStream;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import org.cellrig.drivers.Capabilities;
import org.cellrig.drivers.Channel;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.Setpoint;
import org.cellrig.drivers.emulator.Emulator;
import org.cellrig.drivers.emulator.EmulatorHost;
import org.cellrig.drivers.internal.emulation.SerialNumber;

/**
 * A SourceMeter that knows the short forms of its commands. It has no watchdog: without a host it
 * goes on sourcing. It starts in the high-impedance off state, and {@code *RST} restores the one
 * that drains the cell.
 */
final class KeithleyEmulator implements Emulator {
  private static final String COMMON_DEFAULTS =
      "OUTP=0 SOUR:FUNC=VOLT SOUR:VOLT:LEV=0 SOUR:VOLT:RANG=21 SOUR:CURR:LEV=0 SOUR:CURR:RANG=1"
          + " SENS:FUNC=CURR SENS:CURR:RANG:AUTO=1 SENS:VOLT:RANG:AUTO=1 SENS:CURR:NPLC=1 ROUT:TERM=FRON ";
  private static final String DEFAULTS_2400 =
      "OUTP:SMOD=NORM SYST:RSEN=0 SENS:RES:MODE=MAN SENS:CURR:PROT=0.000105 SENS:VOLT:PROT=21"
          + " FORM:ELEM=VOLT,CURR,RES,TIME,STAT";
  private static final String DEFAULTS_2450 =
      "OUTP:VOLT:SMOD=NORM OUTP:CURR:SMOD=NORM SENS:CURR:RSEN=0 SENS:VOLT:RSEN=0"
          + " SOUR:VOLT:ILIM=0.000105 SOUR:CURR:VLIM=21 SOUR:VOLT:READ:BACK=0 SOUR:CURR:READ:BACK=0";
  private static final int ERROR_QUEUE_LENGTH = 10;

  private final int model;
  private final int serial;
  private final Capabilities.Cycler ratings;
  private final Channel source;
  private final Map<String, String> settings = new HashMap<>();
  private final Queue<String> errors = new ArrayDeque<>();

  private KeithleyEmulator(int model, int serial, Capabilities.Cycler ratings, Channel source) {
    this.model = model;
    this.serial = serial;
    this.ratings = ratings;
    this.source = source;
    reset();
    settings.replaceAll((header, value) -> header.endsWith("SMOD") ? "HIMP" : value);
  }

  static InstrumentConfig serve(
      int model, Capabilities.Cycler ratings, InstrumentConfig config, EmulatorHost host)
      throws IOException {
    Channel source = host.bench().channel(config.name(), "1");
    return config.at(
        host.listen(
            config.address(),
            new KeithleyEmulator(model, SerialNumber.of(config), ratings, source)));
  }

  @Override
  public byte[] nextRequest(DataInputStream in) throws IOException {
    return Emulator.readThrough(in, '\n');
  }

  @Override
  public byte[] answer(byte[] request) throws InstrumentException {
    List<String> answers = new ArrayList<>();
    for (String command : new String(request, US_ASCII).toUpperCase(Locale.ROOT).split(";", -1)) {
      String[] words = command.strip().replaceFirst("^:", "").split("\\s+", 2);
      if (words[0].endsWith("?")) {
        answers.add(query(words[0].substring(0, words[0].length() - 1)));
      } else if (!words[0].isEmpty()) {
        set(words[0], words.length > 1 ? words[1].replace("\"", "") : "");
      }
    }
    answers.removeIf(String::isEmpty);
    String end = model == 2400 ? "\r" : "\n";
    return answers.isEmpty() ? new byte[0] : (String.join(";", answers) + end).getBytes(US_ASCII);
  }

  private void reset() {
    for (String pair :
        (COMMON_DEFAULTS + (model == 2400 ? DEFAULTS_2400 : DEFAULTS_2450)).split(" ", -1)) {
      settings.put(pair.substring(0, pair.indexOf('=')), pair.substring(pair.indexOf('=') + 1));
    }
  }

  private String query(String header) throws InstrumentException {
    return switch (header) {
      case "*IDN" ->
          "KEITHLEY INSTRUMENTS INC.,MODEL " + model + "," + serial + ",cellrig emulator";
      case "*OPC" -> "1";
      case "*LANG" -> model == 2400 ? fail("-113,\"Undefined header\"") : "SCPI";
      case "SYST:ERR" -> errors.isEmpty() ? "0,\"No error\"" : errors.remove();
      case "READ" -> is("OUTP", "1") ? measure() : fail("+803,\"Not permitted with OUTPUT off\"");
      default ->
          settings.containsKey(header) ? settings.get(header) : fail("-113,\"Undefined header\"");
    };
  }

  private void set(String header, String value) throws InstrumentException {
    if (header.equals("*CLS")) {
      errors.clear();
    } else if (header.equals("*RST")) {
      reset();
    } else if (header.equals("SENS:FUNC:ALL") && model == 2400) {
      settings.put("SENS:FUNC", "ALL");
    } else if (!settings.containsKey(header)) {
      fail("-113,\"Undefined header\"");
    } else if (!inRange(header, value)) {
      fail("-222,\"Parameter data out of range\"");
    } else {
      settings.put(header, value.equals("ON") ? "1" : value.equals("OFF") ? "0" : value);
    }
    regulate();
  }

  private boolean inRange(String header, String value) {
    double most =
        switch (header) {
          case "SOUR:VOLT:LEV" -> Math.min(ratings.maxVoltageV(), 1.05 * number("SOUR:VOLT:RANG"));
          case "SOUR:CURR:LEV", "SENS:CURR:PROT", "SOUR:VOLT:ILIM" -> ratings.maxCurrentA();
          case "SOUR:VOLT:RANG", "SENS:VOLT:PROT", "SOUR:CURR:VLIM" -> 210;
          default -> Double.NaN;
        };
    return Double.isNaN(most)
        || (value.matches("[+-]?\\d+\\.?\\d*(E[+-]?\\d+)?")
            && Math.abs(Double.parseDouble(value)) <= most);
  }

  private void regulate() throws InstrumentException {
    double limitA = number(model == 2400 ? "SENS:CURR:PROT" : "SOUR:VOLT:ILIM");
    if (!is("OUTP", "1")) {
      String offState = model == 2400 ? "OUTP:SMOD" : "OUTP:" + settings.get("SOUR:FUNC") + ":SMOD";
      source.apply(is(offState, "HIMP") ? new Setpoint.Rest() : new Setpoint.Voltage(0, -limitA));
    } else if (is("SOUR:FUNC", "VOLT")) {
      source.apply(new Setpoint.Voltage(number("SOUR:VOLT:LEV"), limitA));
    } else {
      double levelA = number("SOUR:CURR:LEV");
      double limitV = number(model == 2400 ? "SENS:VOLT:PROT" : "SOUR:CURR:VLIM");
      source.apply(
          levelA == 0
              ? new Setpoint.Rest()
              : new Setpoint.Current(levelA, levelA > 0 ? Math.min(limitV, 5) : 0));
    }
  }

  /** What is sourced reads as its set-point unless the instrument was told to measure it. */
  private String measure() throws InstrumentException {
    Reading now = source.read();
    boolean sourcesVoltage = is("SOUR:FUNC", "VOLT");
    String sourced = sourcesVoltage ? "VOLT" : "CURR";
    boolean readsBack = is("SENS:FUNC", "ALL") || is("SOUR:" + sourced + ":READ:BACK", "1");
    double voltageV = sourcesVoltage && !readsBack ? number("SOUR:VOLT:LEV") : now.voltageV();
    double currentA = !sourcesVoltage && !readsBack ? number("SOUR:CURR:LEV") : now.currentA();
    if (model == 2400) {
      String rest =
          is("FORM:ELEM", "VOLT,CURR") ? "" : ",+9.910000E+37,+0.000000E+00,+0.000000E+00";
      return String.format(Locale.ROOT, "%+.6E,%+.6E%s", voltageV, currentA, rest);
    }
    return String.format(
        Locale.ROOT,
        "%.6E,%.6E",
        sourcesVoltage ? voltageV : currentA,
        is("SENS:FUNC", "VOLT") ? voltageV : currentA);
  }

  /** Queues an error. A query that fails gets no answer. */
  private String fail(String error) {
    if (errors.size() < ERROR_QUEUE_LENGTH) {
      errors.add(error);
    }
    return "";
  }

  private boolean is(String header, String value) {
    return value.equals(settings.get(header));
  }

  private double number(String header) {
    return Double.parseDouble(settings.getOrDefault(header, "0"));
  }
}
