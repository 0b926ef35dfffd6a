package org.cellrig.store.export;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.cellrig.estimation.fit.Axes;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.fit.R0Model;
import org.cellrig.estimation.fit.Range;
import org.cellrig.estimation.fit.Surface;

/** The OCV and R0 models as a C header that needs no library. */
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

  private FirmwareHeader() {}

  /** Writes it; the prefix, which must be a C identifier, begins every name in it. */
  public static void write(FittedModel model, String prefix, Path file, Destination destination) {
    Axes axes = model.circuit().axes();
    R0Model r0 = model.circuit().r0();
    Map<String, double[]> terms = model.circuit().ocvV().terms();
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
    values.put("TERM_COUNT", Integer.toString(terms.size()));
    values.put(
        "TERMS", terms.keySet().stream().map(TERMS_IN_C::get).collect(Collectors.joining(", ")));
    values.put(
        "TABLE",
        terms.values().stream().map(FirmwareHeader::array).collect(Collectors.joining(",\n    ")));
    values.put("CUBIC", array(r0.cubicOhm()));
    values.put("PER_COLD", Double.toString(r0.perCold()));
    values.put("PER_COLD2", Double.toString(r0.perCold2()));
    destination.write(file, out -> out.write(Templates.fill("model.h.txt", values)));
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
