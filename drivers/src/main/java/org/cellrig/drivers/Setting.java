package org.cellrig.drivers;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A key that a driver reads from the lab file.
 *
 * @param fallback the value when the key is absent, in the form of {@link InstrumentConfig}
 * @param choices the allowed values of a {@link Kind#CHOICE}
 * @param help one line for error messages, with an example value
 */
public record Setting(
    String key,
    Kind kind,
    boolean required,
    @Nullable String fallback,
    List<String> choices,
    String help) {
  /** How the value is written. A quantity is typed with its unit. */
  public enum Kind {
    TEXT,
    CHOICE,
    INTEGER,
    BOOLEAN,
    SECONDS,
    AMPERES,
    VOLTS,
    CELSIUS,
    /** The name of an environment variable that holds the value. */
    SECRET
  }

  public Setting {
    choices = List.copyOf(choices);
  }
}
