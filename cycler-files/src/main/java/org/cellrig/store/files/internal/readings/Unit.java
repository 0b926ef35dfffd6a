package org.cellrig.store.files.internal.readings;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Converts to seconds, volts, amperes, ampere-hours or degrees Celsius. */
public record Unit(double zero, double times, double per) {
  public static final Unit BASE = new Unit(0, 1, 1);

  private static final Map<String, Unit> TIMES = new HashMap<>();
  private static final Map<String, Unit> VOLTAGES = new HashMap<>();
  private static final Map<String, Unit> CURRENTS = new HashMap<>();
  private static final Map<String, Unit> CHARGES = new HashMap<>();
  private static final Map<String, Unit> TEMPERATURES = new HashMap<>();
  private static final Pattern IGNORED = Pattern.compile("\\hvs.*|[-\\s\\h.*·_()\\[\\]]");

  /** A unit of time given as a picture of its numbers, such as ss.xxx. */
  private static final Pattern PICTURE = Pattern.compile("([hms])\\1*[.,](?:[xfz0#]+|\\1+)");

  /** The only prefix outside ASCII is micro, whatever a wrong code page has made of it. */
  private static final Pattern FOREIGN = Pattern.compile("^[^ ->@-~]+");

  static {
    prefixed(TIMES, "s sec secs second seconds sek", 1);
    add(TIMES, "秒 초 с сек ss", BASE);
    add(TIMES, "m min mins minute minutes 分 분 мин", new Unit(0, 60, 1));
    add(TIMES, "h hh hr hrs hour hours std ч", new Unit(0, 3600, 1));
    add(TIMES, "d day days", new Unit(0, Times.DAY_S, 1));
    prefixed(VOLTAGES, "v volt volts vdc", 1);
    prefixed(CURRENTS, "a amp amps ampere amperes adc", 1);
    // Cyrillic volts and amperes.
    add(VOLTAGES, "в", BASE);
    add(VOLTAGES, "мв", new Unit(0, 1, 1e3));
    add(CURRENTS, "а", BASE);
    add(CURRENTS, "ма", new Unit(0, 1, 1e3));
    prefixed(CHARGES, "ah ahr ahrs amphr amphrs amphour amphours amperehour", 1);
    prefixed(CHARGES, "as coulomb", 3600);
    add(CHARGES, "c", new Unit(0, 1, 3600));
    add(TEMPERATURES, "c oc degc celsius degreec degreesc degreecelsius deg gradc t1 t2", BASE);
    add(TEMPERATURES, "f degf fahrenheit", new Unit(32, 5, 9));
    add(TEMPERATURES, "k kelvin", new Unit(273.15, 1, 1));
  }

  private static void add(Map<String, Unit> units, String names, Unit unit) {
    List.of(names.split(" ")).forEach(name -> units.put(name, unit));
  }

  private static void prefixed(Map<String, Unit> units, String names, double per) {
    Map.of("", 1.0, "m", 1e3, "milli", 1e3, "u", 1e6, "micro", 1e6, "n", 1e9, "p", 1e12, "k", 1e-3)
        .forEach(
            (prefix, parts) ->
                add(units, prefix + names.replace(" ", " " + prefix), new Unit(0, 1, per * parts)));
  }

  /** The unit that this text names, if it is one of that quantity. */
  public static Optional<Unit> of(Quantity quantity, String text) {
    String unit = IGNORED.matcher(text.toLowerCase(Locale.ROOT)).replaceAll("");
    if (quantity.isTemperature()) {
      String bare = FOREIGN.matcher(unit.replace("℉", "f")).replaceFirst("");
      return Optional.ofNullable(bare.isEmpty() ? BASE : TEMPERATURES.get(bare));
    }
    if (quantity.isTime() && unit.contains(":")) {
      return Optional.of(BASE);
    }
    Matcher picture = PICTURE.matcher(text.strip().toLowerCase(Locale.ROOT));
    if (quantity.isTime() && picture.matches()) {
      return Optional.ofNullable(TIMES.get(picture.group(1)));
    }
    if (quantity == Quantity.FREQUENCY) {
      return Optional.of(BASE).filter(hertz -> unit.endsWith("hz"));
    }
    Map<String, Unit> units =
        quantity.isTime()
            ? TIMES
            : quantity.isCharge() ? CHARGES : quantity == Quantity.VOLTAGE ? VOLTAGES : CURRENTS;
    return Optional.ofNullable(units.get(unit))
        .or(() -> Optional.ofNullable(units.get(FOREIGN.matcher(unit).replaceFirst("u"))));
  }

  /** Some of the units of a quantity, for a message. */
  public static String examples(Quantity quantity) {
    if (quantity.isTime()) {
      return "s, ms, min, h or d";
    }
    if (quantity.isTemperature()) {
      return "degC, degF or K";
    }
    return quantity.isCharge()
        ? "Ah, mAh or As"
        : quantity == Quantity.VOLTAGE ? "V or mV" : "A, mA or uA";
  }

  double convert(double value) {
    return (value - zero) * times / per;
  }
}
