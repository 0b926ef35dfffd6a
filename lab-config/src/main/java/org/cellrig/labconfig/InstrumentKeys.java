package org.cellrig.labconfig;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.labconfig.internal.reading.InstrumentSection;
import org.cellrig.protocols.text.TextFile;
import org.cellrig.protocols.text.Value;

/** One instrument that is described outside a lab file, with a lab file's keys and units. */
public final class InstrumentKeys {
  private InstrumentKeys() {}

  /** Checks the keys. A mistake is a {@link org.cellrig.protocols.FileFormatException}. */
  public static InstrumentConfig read(
      String name, Map<String, String> keys, List<String> channels) {
    String yaml =
        keys.entrySet().stream()
            .map(key -> quoted(key.getKey()) + ": " + quoted(key.getValue()))
            .collect(Collectors.joining(", ", quoted(name) + ": {", "}"));
    Value entry =
        Value.parse(new TextFile("command line", yaml)).entries("").values().iterator().next();
    return InstrumentSection.of(entry, Path.of(""), "keithley-2450", "followed").config(channels);
  }

  private static String quoted(String text) {
    return "'" + text.replace("'", "''") + "'";
  }
}
