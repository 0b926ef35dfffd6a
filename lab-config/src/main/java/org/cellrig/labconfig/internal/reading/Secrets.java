package org.cellrig.labconfig.internal.reading;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cellrig.protocols.text.Value;

/**
 * Keeps secrets out of lab files, whose text is stored with every run. No message here repeats the
 * value that it refuses.
 */
final class Secrets {
  private static final Pattern VARIABLE = Pattern.compile("[A-Z_][A-Z0-9_]*");
  private static final int LONGEST_URL = 1000;
  private static final Pattern IN_URL =
      Pattern.compile("(?i)@|[?&;][\\w-]*(pass|pwd|token|secret|key|sig|auth)[\\w-]*=");

  private Secrets() {}

  /** The name of an environment variable. Capitals are what tell it from a password. */
  static String variable(Value value) {
    Matcher name = VARIABLE.matcher(value.text());
    if (!name.matches()) {
      throw value.error(
          "give the name of an environment variable in capitals, never the secret itself."
              + " Example: "
              + value.key()
              + ": CELLRIG_SECRET");
    }
    return name.group();
  }

  /** The text of a URL that has no password or token in it. */
  static String url(Value value) {
    String text = value.text();
    if (text.length() > LONGEST_URL) {
      throw value.error("this is longer than the limit of " + LONGEST_URL + " characters");
    }
    if (IN_URL.matcher(text).find()) {
      throw value.error(
          "a URL must not hold a user name, password or token, since this file is stored with the"
              + " run. Name an environment variable instead, under the key that ends in _env");
    }
    return text;
  }
}
