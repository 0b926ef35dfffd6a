package org.cellrig.drivers;

import java.util.List;
import java.util.function.Function;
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
    SECRET,
    /** The folder that stands in for an address. A lab file may give it from its own folder. */
    FOLDER
  }

  public Setting {
    choices = List.copyOf(choices);
  }

  /** A key that may be left out. */
  public static Setting of(String key, Kind kind, @Nullable String fallback, String help) {
    return new Setting(key, kind, false, fallback, List.of(), help);
  }

  /** A key that takes one of these words, and the first if it is left out. */
  public static Setting choice(String key, String help, String... choices) {
    return new Setting(key, Kind.CHOICE, false, choices[0], List.of(choices), help);
  }

  /** This key's value for an instrument; empty if it has neither a value nor a fallback. */
  public String text(InstrumentConfig config) {
    return config.settings().getOrDefault(key, fallback == null ? "" : fallback);
  }

  public double number(InstrumentConfig config) {
    return Double.parseDouble(text(config));
  }

  public boolean flag(InstrumentConfig config) {
    return Boolean.parseBoolean(text(config));
  }

  /** The secret that this key names; empty if the lab file leaves the key out. */
  public String secret(InstrumentConfig config, Function<String, @Nullable String> environment)
      throws InstrumentException {
    String variable = text(config);
    String secret = variable.isEmpty() ? "" : environment.apply(variable);
    if (secret == null) {
      throw new InstrumentException(
          InstrumentException.Kind.REFUSED,
          config.name()
              + ": set the environment variable "
              + variable
              + ", which "
              + key
              + " names");
    }
    return secret;
  }
}
