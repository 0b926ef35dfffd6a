package org.cellrig.store.export;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.cellrig.estimation.fit.Axes;
import org.cellrig.estimation.fit.FittedCircuit;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.fit.R0Model;
import org.cellrig.estimation.fit.Range;
import org.cellrig.estimation.fit.Surface;
import org.cellrig.estimation.model.Hysteresis;
import org.cellrig.estimation.model.Kinetics;

/** The circuit as a C header that needs no library. */
public final class FirmwareHeader {
  private static final Map<String, String> TERMS_IN_C =
      Map.of(
          "1",
          "1.0",
          "age",
          "age",
          "age2",
          "age * age",
          "age3",
          "age * age * age",
          "cold",
          "cold",
          "cold2",
          "cold * cold");

  /** A change of SOC that leaves the hysteresis between its curves. */
  private static final double SMALL_SOC = 0x1p-10;

  private FirmwareHeader() {}

  /** Writes it; the prefix, which must be a C identifier, begins every name in it. */
  public static void write(FittedModel model, String prefix, Path file, Destination destination) {
    Axes axes = model.circuit().axes();
    R0Model r0 = model.circuit().r0();
    FittedCircuit circuit = model.circuit();
    Map<String, String> values = new HashMap<>();
    values.put("p", prefix.toLowerCase(Locale.ROOT));
    values.put("P", prefix.toUpperCase(Locale.ROOT));
    values.put("CAPACITY", Double.toString(model.newCapacityAh()));
    values.put("REFERENCE", Double.toString(axes.referenceC()));
    range(values, "SOH", axes.soh());
    range(values, "TEMPERATURE", axes.temperatureC());
    range(values, "SOC", r0.soc());
    values.put("VARIES", axes.temperatureC().min() < axes.temperatureC().max() ? "1" : "0");
    values.put("INTERVALS", Integer.toString(Surface.INTERVALS));
    values.put("KNOTS", Integer.toString(Surface.KNOTS));
    values.put(
        "TERMS", Surface.TERMS.stream().map(TERMS_IN_C::get).collect(Collectors.joining(", ")));
    values.put("OCV", table(circuit.ocvV()));
    values.put("HYSTERESIS", table(circuit.hysteresisV()));
    values.put("R1", table(circuit.r1Ohm()));
    values.put("R2", table(circuit.r2Ohm()));
    values.put("TAU1", Double.toString(circuit.tau1S()));
    values.put("TAU2", Double.toString(circuit.tau2S()));
    values.put("BRANCH_PER_SOC", Double.toString(Hysteresis.next(0, SMALL_SOC) / SMALL_SOC));
    Kinetics kinetics = circuit.kinetics();
    values.put("GAIN", Double.toString(kinetics.gain()));
    values.put("BEND", Double.toString(kinetics.bendV()));
    values.put("REFERENCE_A", Double.toString(kinetics.referenceA()));
    values.put("OHMIC", Double.toString(kinetics.ohmicOhm()));
    values.put("CUBIC", array(r0.cubicOhm()));
    values.put("PER_COLD", Double.toString(r0.perCold()));
    values.put("PER_COLD2", Double.toString(r0.perCold2()));
    destination.write(file, out -> out.write(Templates.fill("model.h.txt", values)));
  }

  /** A surface's constants. C has no empty array, so one that is zero throughout has one row. */
  private static String table(Surface surface) {
    Map<String, double[]> terms =
        surface.terms().isEmpty() ? Map.of("1", new double[Surface.KNOTS]) : surface.terms();
    String rows =
        terms.values().stream().map(FirmwareHeader::array).collect(Collectors.joining(",\n    "));
    String indices =
        terms.keySet().stream()
            .map(it -> String.valueOf(Surface.TERMS.indexOf(it)))
            .collect(Collectors.joining(", "));
    return ("  static const double table[][" + Surface.KNOTS + "] = {\n    " + rows + "};\n")
        + ("  static const int terms[] = {" + indices + "};\n")
        + ("  const int rows = " + terms.size() + ";");
  }

  private static void range(Map<String, String> values, String name, Range range) {
    values.put(name + "_MIN", Double.toString(range.min()));
    values.put(name + "_MAX", Double.toString(range.max()));
  }

  private static String array(double[] numbers) {
    StringJoiner text = new StringJoiner(",", "{", "}");
    for (int index = 0; index < numbers.length; index++) {
      text.add((index % 4 == 0 ? "\n      " : " ") + numbers[index]);
    }
    return text.toString();
  }
}
