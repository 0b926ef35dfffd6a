package org.cellrig.drivers.keithley;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.cellrig.drivers.Capabilities;

/** What an emulated SourceMeter has been told, under the headers of {@link ScpiCommand}. */
final class KeithleySettings {
  static final String UNDEFINED_HEADER = "-113,\"Undefined header\"";

  private static final String OUT_OF_RANGE = "-222,\"Parameter data out of range\"";
  private static final String ILLEGAL_VALUE = "-224,\"Illegal parameter value\"";
  private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)(E[+-]?\\d+)?");

  /** Each with its value after a reset, or all its choices beginning with that one. */
  private static final String COMMON =
      """
      OUTP=0|1 ROUT:TERM=FRON|REAR SOUR:FUNC=VOLT|CURR SOUR:VOLT=0 SOUR:CURR=0 SOUR:VOLT:RANG=21
      SOUR:CURR:RANG=0.000105 SOUR:VOLT:RANG:AUTO=1|0 SOUR:CURR:RANG:AUTO=1|0 VOLT:RANG=21
      CURR:RANG=0.000105 RES:RANG=210000 VOLT:RANG:AUTO=1|0 CURR:RANG:AUTO=1|0 RES:RANG:AUTO=1|0
      VOLT:NPLC=1 CURR:NPLC=1 RES:NPLC=1
      """;

  private static final String OF_2400 =
      """
      OUTP:SMOD=NORM|HIMP|ZERO|GUAR SYST:RSEN=0|1 RES:MODE=MAN|AUTO CURR:PROT=0.000105 VOLT:PROT=21
      FUNC:CONC=1|0 TRIG:COUN=1 ARM:COUN=1 TRIG:DEL=0 TRIG:SOUR=IMM|TLIN ARM:SOUR=IMM|BUS|TIM|TLIN
      SOUR:CLE:AUTO=0|1 SOUR:DEL=0 SOUR:DEL:AUTO=1|0 SYST:AZER=1|0|ONCE DISP:ENAB=1|0 AVER=0|1
      AVER:COUN=10 AVER:TCON=REP|MOV SOUR:VOLT:MODE=FIX|SWE|LIST SOUR:CURR:MODE=FIX|SWE|LIST
      SOUR:VOLT:STAR=0 SOUR:VOLT:STOP=0 SOUR:VOLT:STEP=0 SOUR:CURR:STAR=0 SOUR:CURR:STOP=0
      SOUR:CURR:STEP=0 SOUR:SWE:RANG=BEST|AUTO|FIX SOUR:SWE:SPAC=LIN SOUR:SWE:DIR=UP|DOWN""";

  private static final String OF_2450 =
      """
      OUTP:VOLT:SMOD=NORM|HIMP|ZERO|GUAR OUTP:CURR:SMOD=NORM|HIMP|ZERO|GUAR CURR:RSEN=0|1
      VOLT:RSEN=0|1 RES:RSEN=0|1 SOUR:VOLT:ILIM=0.000105 SOUR:CURR:VLIM=21 SOUR:VOLT:READ:BACK=0|1
      SOUR:CURR:READ:BACK=0|1 SOUR:VOLT:DEL=0 SOUR:CURR:DEL=0 SOUR:VOLT:DEL:AUTO=1|0
      SOUR:CURR:DEL:AUTO=1|0 COUN=1 VOLT:AVER=0|1 CURR:AVER=0|1 VOLT:AVER:COUN=10 CURR:AVER:COUN=10
      VOLT:AVER:TCON=REP|MOV CURR:AVER:TCON=REP|MOV VOLT:AZER=1|0 CURR:AZER=1|0""";

  private final boolean is2400;
  private final Capabilities.Cycler ratings;
  private final Map<String, List<String>> choices = new HashMap<>();
  private final Map<String, String> values = new HashMap<>();

  KeithleySettings(boolean is2400, Capabilities.Cycler ratings) {
    this.is2400 = is2400;
    this.ratings = ratings;
    for (String entry : (COMMON + (is2400 ? OF_2400 : OF_2450)).split("\\s+", -1)) {
      String[] parts = entry.split("=", 2);
      choices.put(parts[0], List.of(parts[1].split("\\|", -1)));
    }
    reset();
    // As a lab must have saved it, before it connects a cell.
    values.replaceAll((header, value) -> header.endsWith("SMOD") ? "HIMP" : value);
  }

  void reset() {
    choices.forEach((header, allowed) -> values.put(header, allowed.get(0)));
  }

  /** A setting's value, or nothing if there is no such setting. */
  String text(String header) {
    return values.getOrDefault(header, "");
  }

  boolean is(String header, String value) {
    return text(header).equals(value);
  }

  double number(String header) {
    return Double.parseDouble(text(header));
  }

  /** Changes a setting, and gives the error for the queue, or nothing. */
  String set(String header, String given) {
    if (!is2400 && header.equals("OUTP:SMOD")) {
      return set("OUTP:" + text("SOUR:FUNC") + ":SMOD", given);
    }
    List<String> allowed = choices.get(header);
    if (allowed == null) {
      return UNDEFINED_HEADER;
    }
    String value = given.equals("ON") ? "1" : given.equals("OFF") ? "0" : given;
    boolean numeric = allowed.size() == 1 && NUMBER.matcher(allowed.get(0)).matches();
    if (numeric ? !NUMBER.matcher(value).matches() : !allowed.contains(value)) {
      return ILLEGAL_VALUE;
    }
    if (numeric && !isInRange(header, Double.parseDouble(value))) {
      return OUT_OF_RANGE;
    }
    if (is2400 && header.startsWith(text("SOUR:FUNC") + ":RANG")) {
      // The range of what is sourced is the source's. Whether autorange is an error is not known.
      return numeric ? "+823,\"Invalid with source read-back on\"" : "";
    }
    if (is2400 && header.equals("SOUR:FUNC") && !is(header, value)) {
      values.put("OUTP", "0");
    }
    if (header.endsWith(":RANG")) {
      values.replace(header + ":AUTO", "0");
    }
    values.put(header, value);
    return "";
  }

  private boolean isInRange(String header, double value) {
    double size = Math.abs(value);
    return switch (header) {
      case "SOUR:VOLT" ->
          size <= ratings.maxVoltageV()
              && (is("SOUR:VOLT:RANG:AUTO", "1") || size <= 1.05 * number("SOUR:VOLT:RANG"));
      case "SOUR:CURR", "CURR:PROT", "SOUR:VOLT:ILIM", "SOUR:CURR:STAR", "SOUR:CURR:STOP" ->
          size <= ratings.maxCurrentA();
      case "SOUR:VOLT:RANG", "VOLT:PROT", "SOUR:CURR:VLIM" -> size <= 210;
      case "TRIG:COUN" -> value >= 1 && value * number("ARM:COUN") <= 2500;
      case "ARM:COUN" -> value >= 1 && value * number("TRIG:COUN") <= 2500;
      default -> Double.isFinite(value);
    };
  }
}
