package org.cellrig.drivers.keithley;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.DataInputStream;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Queue;
import java.util.Set;
import java.util.stream.Collectors;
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
 * A SourceMeter. It has no watchdog: without a host it goes on sourcing. It starts in the
 * high-impedance off state, and {@code *RST} restores the one that drains the cell.
 */
final class KeithleyEmulator implements Emulator {
  private static final int ERROR_QUEUE_LENGTH = 10;
  private static final double NO_NUMBER = 9.91e37;

  /** The most that the simulated source behind it can give. */
  private static final double HIGHEST_V = 5;

  private static final List<String> FUNCTIONS = List.of("VOLT", "CURR", "RES");
  private static final List<String> ELEMENTS = List.of("VOLT", "CURR", "RES", "TIME", "STAT");

  private final boolean is2400;
  private final String identity;
  private final EmulatorHost host;
  private final Channel source;
  private final KeithleySettings settings;
  private final Queue<String> errors = new ArrayDeque<>();
  private final Set<String> measured = new HashSet<>(Set.of("CURR"));
  private List<String> elements = ELEMENTS;

  private KeithleyEmulator(
      int model, Capabilities.Cycler ratings, InstrumentConfig config, EmulatorHost host) {
    this.host = host;
    is2400 = model == 2400;
    identity =
        "KEITHLEY INSTRUMENTS INC.,MODEL "
            + model
            + ","
            + SerialNumber.of(config)
            + ",cellrig emulator";
    source = host.bench().channel(config.name(), "1");
    settings = new KeithleySettings(is2400, ratings);
  }

  static InstrumentConfig serve(
      int model, Capabilities.Cycler ratings, InstrumentConfig config, EmulatorHost host)
      throws IOException {
    return config.at(
        host.listen(config.address(), new KeithleyEmulator(model, ratings, config, host)));
  }

  @Override
  public byte[] nextRequest(DataInputStream in) throws IOException {
    return Emulator.readThrough(in, '\n');
  }

  @Override
  public byte[] answer(byte[] request) throws InstrumentException {
    List<String> answers = new ArrayList<>();
    for (ScpiCommand command : ScpiCommand.parse(new String(request, US_ASCII))) {
      if (command.query()) {
        answers.add(query(command));
      } else {
        set(command);
        regulate(level());
      }
    }
    answers.removeIf(String::isEmpty);
    String end = is2400 ? "\r" : "\n";
    return answers.isEmpty() ? new byte[0] : (String.join(";", answers) + end).getBytes(US_ASCII);
  }

  private String query(ScpiCommand command) throws InstrumentException {
    String header = command.header();
    return switch (header) {
      case "*IDN" -> identity;
      case "*OPC" -> "1";
      case "*LANG" -> is2400 ? fail(KeithleySettings.UNDEFINED_HEADER) : "SCPI";
      case "SYST:ERR" -> errors.isEmpty() ? "0,\"No error\"" : errors.remove();
      case "SYST:ERR:COUN" -> Integer.toString(errors.size());
      case "FORM:ELEM" -> String.join(",", elements);
      case "FUNC" ->
          FUNCTIONS.stream()
              .filter(measured::contains)
              .map(name -> name.equals("RES") ? "\"RES\"" : "\"" + name + ":DC\"")
              .collect(Collectors.joining(","));
      case "READ" -> read(command.arguments());
      case "MEAS:VOLT", "MEAS:CURR" -> {
        choose(List.of(header.substring("MEAS:".length())));
        if (is2400) {
          settings.set("OUTP", "1");
          regulate(level());
        }
        yield read(command.arguments());
      }
      default ->
          settings.is(header, "") ? fail(KeithleySettings.UNDEFINED_HEADER) : settings.text(header);
    };
  }

  private void set(ScpiCommand command) {
    String header = command.header();
    switch (header) {
      case "*CLS", "STAT:QUE:CLE", "SYST:CLE" -> errors.clear();
      case "*RST" -> {
        settings.reset();
        measured.clear();
        measured.add("CURR");
        elements = ELEMENTS;
      }
      case "*WAI", "STAT:PRES", "SYST:BEEP", "ABOR" -> {}
      case "FUNC" -> choose(command.arguments());
      default -> {
        if (is2400 && header.equals("FUNC:ALL")) {
          choose(settings.is("FUNC:CONC", "1") ? FUNCTIONS : List.of("RES"));
        } else if (is2400 && header.equals("FORM:ELEM")) {
          elements = ELEMENTS.stream().filter(command.arguments()::contains).toList();
        } else {
          fail(settings.set(header, command.value()));
        }
      }
    }
  }

  /** Only a 2400 can measure several things at once. */
  private void choose(List<String> functions) {
    if (functions.isEmpty() || !FUNCTIONS.containsAll(functions)) {
      fail("-224,\"Illegal parameter value\"");
      return;
    }
    if (!settings.is("FUNC:CONC", "1")) {
      measured.clear();
    }
    measured.addAll(functions);
  }

  private String sourced() {
    return settings.text("SOUR:FUNC");
  }

  private double level() {
    return settings.number("SOUR:" + sourced());
  }

  private void regulate(double level) throws InstrumentException {
    double limitA = Math.abs(settings.number(is2400 ? "CURR:PROT" : "SOUR:VOLT:ILIM"));
    if (!settings.is("OUTP", "1")) {
      String offState = settings.text(is2400 ? "OUTP:SMOD" : "OUTP:" + sourced() + ":SMOD");
      boolean open = offState.equals("HIMP") || offState.equals("GUAR");
      source.apply(open ? new Setpoint.Rest() : new Setpoint.Voltage(0, -limitA));
    } else if (sourced().equals("VOLT")) {
      source.apply(new Setpoint.Voltage(Math.max(0, Math.min(level, HIGHEST_V)), limitA));
    } else if (level == 0) {
      source.apply(new Setpoint.Rest());
    } else {
      double limitV = Math.abs(settings.number(is2400 ? "VOLT:PROT" : "SOUR:CURR:VLIM"));
      source.apply(new Setpoint.Current(level, level > 0 ? Math.min(limitV, HIGHEST_V) : 0));
    }
  }

  private String read(List<String> arguments) throws InstrumentException {
    if (settings.is("SOUR:CLE:AUTO", "1")) {
      settings.set("OUTP", "1");
    }
    if (!settings.is("OUTP", "1")) {
      return fail("+803,\"Not permitted with OUTPUT off\"");
    }
    return is2400 ? runTriggerModel() : readBuffer(arguments);
  }

  /** Takes every reading that the counts ask for, each at its level of any sweep. */
  private String runTriggerModel() throws InstrumentException {
    List<String> fields = new ArrayList<>();
    int triggers = (int) settings.number("TRIG:COUN");
    for (int k = 0; k < triggers * (int) settings.number("ARM:COUN"); k++) {
      double level =
          settings.is("SOUR:" + sourced() + ":MODE", "SWE") ? sweepLevel(k % triggers) : level();
      regulate(level);
      Reading now = source.read();
      for (String element : elements) {
        // What is sourced reads as its set-point unless it is measured too.
        double value =
            switch (element) {
              case "TIME" -> host.nowS();
              case "STAT" -> 0;
              default ->
                  measured.contains(element)
                      ? value(element, now)
                      : element.equals(sourced()) ? level : NO_NUMBER;
            };
        fields.add(String.format(Locale.ROOT, "%+.6E", value));
      }
    }
    if (settings.is("SOUR:CLE:AUTO", "1")) {
      settings.set("OUTP", "0");
    }
    regulate(level());
    return String.join(",", fields);
  }

  private double sweepLevel(int point) {
    boolean up = settings.is("SOUR:SWE:DIR", "UP");
    double from = settings.number("SOUR:" + sourced() + (up ? ":STAR" : ":STOP"));
    double span = settings.number("SOUR:" + sourced() + (up ? ":STOP" : ":STAR")) - from;
    double step = Math.abs(settings.number("SOUR:" + sourced() + ":STEP"));
    return from + Math.copySign(Math.min(Math.abs(span), point * step), span);
  }

  /** The arguments are a buffer's name, and then the elements that are wanted. */
  private String readBuffer(List<String> arguments) throws InstrumentException {
    Reading now = source.read();
    boolean readsBack = settings.is("SOUR:" + sourced() + ":READ:BACK", "1");
    List<String> fields = new ArrayList<>();
    for (String element :
        arguments.size() < 2 ? List.of("READ") : arguments.subList(1, arguments.size())) {
      double value =
          switch (element) {
            case "READ" -> value(measured.iterator().next(), now);
            case "SOUR" -> readsBack ? value(sourced(), now) : level();
            default -> NO_NUMBER;
          };
      fields.add(String.format(Locale.ROOT, "%.6E", value));
    }
    return String.join(",", fields);
  }

  private static double value(String function, Reading now) {
    return switch (function) {
      case "VOLT" -> now.voltageV();
      case "CURR" -> now.currentA();
      default -> now.voltageV() / now.currentA();
    };
  }

  /** Queues an error, if there is one. A query that fails gets no answer. */
  private String fail(String error) {
    if (!error.isEmpty() && errors.size() < ERROR_QUEUE_LENGTH) {
      errors.add(error);
    }
    return "";
  }
}
