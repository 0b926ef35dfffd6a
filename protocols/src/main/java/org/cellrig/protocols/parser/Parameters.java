package org.cellrig.protocols.parser;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cellrig.protocols.FileFormatException;
import org.cellrig.protocols.text.Spelling;
import org.cellrig.protocols.text.Tokens;
import org.cellrig.protocols.text.Value;

/** The values of a protocol's parameters in one use of it. */
record Parameters(Map<String, String> values) {
  static final Parameters NONE = new Parameters(Map.of());

  private static final int MOST_PARAMETERS = 100;
  private static final String EXAMPLE = "{rate: 0.5C}";
  private static final Pattern NAME = Pattern.compile("[A-Za-z_][\\w-]*");
  private static final Pattern REFERENCE = Pattern.compile("\\$\\{([^{}]*)}");

  /** The parameters of a protocol that is used from here: its defaults, then what 'with' gives. */
  Parameters pass(Optional<Value> declared, Optional<Value> with, Value use) {
    Map<String, Value> defaults = declared.map(all -> all.entries(EXAMPLE)).orElse(Map.of());
    Map<String, Value> given = with.map(all -> all.entries(EXAMPLE)).orElse(Map.of());
    if (defaults.size() > MOST_PARAMETERS) {
      throw declared.orElseThrow().error("there are more than the limit of " + MOST_PARAMETERS);
    }
    for (Value value : given.values()) {
      if (!defaults.containsKey(value.key())) {
        throw new FileFormatException(
            value.place(), Spelling.unknown("parameter", value.key(), defaults.keySet()));
      }
    }
    Map<String, String> passed = new LinkedHashMap<>();
    defaults.forEach(
        (name, fallback) -> {
          if (!NAME.matcher(name).matches()) {
            throw fallback.error("a parameter's name is one word, as in " + EXAMPLE);
          }
          Value value = given.get(name);
          if (value == null && fallback.isBlank()) {
            throw use.error(
                "this protocol needs a value for '" + name + "', as in with: {" + name + ": ...}");
          }
          passed.put(name, value == null ? new Parameters(passed).fill(fallback) : fill(value));
        });
    return new Parameters(passed);
  }

  /** The text with each reference to a parameter replaced by its value. */
  String fill(Value text) {
    String filled =
        REFERENCE
            .matcher(Tokens.bounded(text.text(), text::error))
            .replaceAll(
                reference -> {
                  String name = reference.group(1).strip();
                  String value = values.get(name);
                  if (value == null) {
                    throw new FileFormatException(
                        text.place(),
                        Spelling.unknown("parameter", name, values.keySet())
                            + ". Declare one at the top, as in parameters: "
                            + EXAMPLE);
                  }
                  return Matcher.quoteReplacement(value);
                });
    return Tokens.bounded(filled, text::error);
  }
}
