package org.cellrig.protocols.text;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.cellrig.protocols.FileFormatException;

/** A YAML mapping whose keys are all known. Letter case, and '-' or ' ' for '_', do not matter. */
public final class Fields {
  private final Value whole;
  private final Map<String, Value> values = new HashMap<>();

  Fields(Value whole, List<String> known) {
    this.whole = whole;
    List<String> plainKeys = known.stream().map(Fields::plain).toList();
    for (Value value : whole.entries("'" + known.get(0) + ": ...'").values()) {
      String key = plain(value.key());
      if (!plainKeys.contains(key)) {
        // In {...}, 'password:secret' without its space is all one key.
        String shown = value.key().replaceFirst("(?s)([:=]).+", "$1...");
        throw new FileFormatException(value.place(), Spelling.unknown("key", shown, known));
      }
      if (values.put(key, value) != null) {
        throw value.error("this is given twice");
      }
    }
  }

  public Optional<Value> optional(String key) {
    return Optional.ofNullable(values.get(plain(key)));
  }

  /** The value of a key that must be there; the example is a valid value for it. */
  public Value required(String key, String example) {
    return optional(key)
        .orElseThrow(
            () -> whole.error("'" + key + "' is missing. Example: " + key + ": " + example));
  }

  static String plain(String key) {
    return key.toLowerCase(Locale.ROOT).replace('-', '_').replace(' ', '_');
  }
}
