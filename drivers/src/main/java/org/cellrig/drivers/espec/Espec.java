package org.cellrig.drivers.espec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cellrig.drivers.Chamber;
import org.cellrig.drivers.DriverContext;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.internal.wire.Dialogue;
import org.cellrig.drivers.internal.wire.Medium;
import org.cellrig.drivers.link.Framing;
import org.cellrig.drivers.link.Link;
import org.cellrig.drivers.link.TemperatureUnit;
import org.cellrig.drivers.link.WireText;
import org.jspecify.annotations.Nullable;

/** One Espec controller. Each kind of reply has a shape that no other kind has. */
final class Espec implements Instrument, Chamber {
  private static final String NUMBER = " *([-+]?\\d{1,3}(?:\\.\\d+)?) *";
  private static final Pattern TYPE = Pattern.compile("[A-Za-z][ -9A-z]*," + NUMBER);
  private static final Pattern TEMPERATURES =
      Pattern.compile(String.join(",", NUMBER, NUMBER, NUMBER, NUMBER));

  /** Temperature, humidity (empty or missing where there is none), mode and number of alarms. */
  private static final Pattern SUMMARY =
      Pattern.compile("[-+ \\d.]+,(?:[ \\d.]*,)? *([A-Z][A-Z ]*), *(\\d{1,3})");

  private static final Pattern ALARMS = Pattern.compile("\\d+(?: *, *\\d+)*");
  private static final Pattern DONE = Pattern.compile("OK:.*");

  /** Climatic chambers end below this in Celsius, and nearly all above it in Fahrenheit. */
  private static final double HIGHEST_TOP_C = 200;

  private static final Set<String> FREE_MODES = Set.of("OFF", "STANDBY", "CONSTANT");

  private final Link link;
  private final Dialogue dialogue;
  private final String prefix;
  private final boolean unitIsStated;
  private final TemperatureUnit unit;
  private final double pauseS;

  private @Nullable Limits pendingLimits;

  Espec(InstrumentConfig config, DriverContext context) {
    link = new Link(config, context, EspecDriver.TIMEOUT, 1024);

    String busAddress = EspecDriver.BUS_ADDRESS.text(config);
    prefix = busAddress.isEmpty() ? "" : busAddress + ",";
    String unitName = EspecDriver.UNIT.text(config);
    unitIsStated = !unitName.isEmpty();
    unit = unitName.equals("fahrenheit") ? TemperatureUnit.FAHRENHEIT : TemperatureUnit.CELSIUS;
    pauseS = EspecDriver.PAUSE.number(config);
    dialogue = new Dialogue(link, Medium.of(config), Framing.LINE, new TypeQuery(), pauseS);
  }

  @Override
  public String connect() throws InstrumentException {
    link.open();
    String type;
    try {
      type = line(dialogue.synchronize());
    } catch (InstrumentException e) {
      throw new InstrumentException(
          e.kind(), e.getMessage() + ". Check too the bus_address, and that lines end in CR LF", e);
    }
    double top = Double.parseDouble(type.substring(type.lastIndexOf(',') + 1));
    if (top > HIGHEST_TOP_C && !unitIsStated) {
      link.close();
      throw link.refused(
          "its top temperature of "
              + top
              + " may be in Fahrenheit. Set unit to celsius or fahrenheit");
    }
    return "Espec " + type + " (read as " + unit + ")";
  }

  @Override
  public Chamber chamber() {
    return this;
  }

  @Override
  public State read() throws InstrumentException {
    boolean alarmed = Integer.parseInt(ask("MON?", SUMMARY).group(2)) > 0;
    String alarm =
        alarmed ? "an alarm is active (ALARM? gives " + ask("ALARM?", ALARMS).group() + ")" : null;
    Temperatures now = temperatures();
    dialogue.confirm();
    return new State(unit.toCelsius(now.measured()), unit.toCelsius(now.setpoint()), alarm);
  }

  /** Limits cannot exclude the set-point in force. If these do, they go with the next one. */
  @Override
  public void arm(double minTemperatureC, double maxTemperatureC) throws InstrumentException {
    Limits limits = new Limits(onWire(minTemperatureC), onWire(maxTemperatureC));
    pendingLimits = limits;
    Temperatures now = temperatures();
    if (now.setpoint() >= limits.low() && now.setpoint() <= limits.high()) {
      if (now.limits().high() != limits.high()) {
        set("TEMP, H%.1f", limits.high());
      }
      if (now.limits().low() != limits.low()) {
        set("TEMP, L%.1f", limits.low());
      }
      confirm(now.setpoint(), limits);
      pendingLimits = null;
    }
    dialogue.confirm();
  }

  @Override
  public void setTemperature(double temperatureC) throws InstrumentException {
    double setpoint = onWire(temperatureC);
    String mode = mode();
    if (!FREE_MODES.contains(mode)) {
      throw link.refused(
          "the controller is running a program, or is otherwise busy (its mode is "
              + mode
              + "). End that at the panel");
    }

    Temperatures now = temperatures();
    Limits limits = pendingLimits == null ? now.limits() : pendingLimits;
    if (!limits.equals(now.limits())) {
      set("TEMP, S%.1f H%.1f L%.1f", setpoint, limits.high(), limits.low());
      confirm(setpoint, limits);
    } else if (now.setpoint() != setpoint) {
      set("TEMP, S%.1f", setpoint);
      confirm(setpoint, limits);
    }
    pendingLimits = null;
    if (!mode.equals("CONSTANT")) {
      ask("MODE, CONSTANT", DONE);
      link.await(() -> mode().equals("CONSTANT"), "the chamber did not start. Look at its panel");
    }
    dialogue.confirm();
  }

  @Override
  public void close() {
    link.close();
  }

  private double onWire(double temperatureC) throws InstrumentException {
    if (!Double.isFinite(temperatureC)) {
      throw link.refused(temperatureC + " is not a temperature");
    }
    return Math.round(10 * unit.fromCelsius(temperatureC)) / 10.0;
  }

  private String mode() throws InstrumentException {
    return ask("MON?", SUMMARY).group(1).strip();
  }

  private Temperatures temperatures() throws InstrumentException {
    Matcher reply = ask("TEMP?", TEMPERATURES);
    double[] values = new double[4];
    for (int i = 0; i < values.length; i++) {
      // Adding zero turns -0.0 into 0.0, which records would tell apart.
      values[i] = Double.parseDouble(reply.group(i + 1)) + 0.0;
    }
    return new Temperatures(values[0], values[1], new Limits(values[3], values[2]));
  }

  private void set(String format, Object... values) throws InstrumentException {
    ask(String.format(Locale.ROOT, format, values), DONE);
  }

  private void confirm(double setpoint, Limits limits) throws InstrumentException {
    link.await(
        () -> {
          Temperatures now = temperatures();
          return now.setpoint() == setpoint && now.limits().equals(limits);
        },
        "the controller did not take the set-point or the alarm limits. Look at its panel");
  }

  private Matcher ask(String command, Pattern shape) throws InstrumentException {
    Dialogue.Form form =
        new Dialogue.Form(
            shape.pattern(),
            reply -> line(reply).startsWith("NA:") || shape.matcher(line(reply)).matches());
    String reply = line(dialogue.ask(request(command), form, command));
    if (!command.endsWith("?")) {
      dialogue.keepQuiet(2.5 * pauseS);
    }
    Matcher matcher = shape.matcher(reply);
    if (!matcher.matches()) {
      dialogue.confirm();
      String quoted = WireText.excerpt(reply.getBytes(ISO_8859_1));

      throw link.refused(
          "the controller answers "
              + command
              + " with "
              + quoted
              + ". Check the chamber's range and"
              + " alarm limits, and that remote settings are not locked at the panel");
    }
    return matcher;
  }

  private byte[] request(String command) {
    return (prefix + command + "\r\n").getBytes(ISO_8859_1);
  }

  private static String line(byte[] reply) {
    return new String(reply, ISO_8859_1).strip();
  }

  private final class TypeQuery implements Dialogue.Marker {
    @Override
    public byte[] request() {
      return Espec.this.request("TYPE?");
    }

    @Override
    public boolean isAnswer(byte[] reply) {
      return TYPE.matcher(line(reply)).matches();
    }
  }

  private record Limits(double low, double high) {}

  private record Temperatures(double measured, double setpoint, Limits limits) {}
}
