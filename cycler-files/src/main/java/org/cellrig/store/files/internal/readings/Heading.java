package org.cellrig.store.files.internal.readings;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A column's heading, and the ways to take it apart into a name and a unit.
 *
 * @param column from 0
 */
public record Heading(int column, String text, List<Parts> parts) {
  private static final int LONGEST = 80;
  private static final Pattern BRACKETED =
      Pattern.compile("(.+?)[(\\[{]([^(\\[{]*)[)\\]}](?:_\\d+)?");
  private static final Pattern DIVIDED =
      Pattern.compile("(.+?)(?:[/#,]|[-_ ](?i:in)[-_ ]|(?<=\\p{Ll})In(?=\\p{Lu}))(.+)");
  private static final Pattern LAST_WORD = Pattern.compile("(.+?)[-_. ]+([^-_. ]+)");
  private static final Pattern NOT_IN_NAMES = Pattern.compile("[^\\p{L}\\p{N}]");

  /**
   * One way to read a heading.
   *
   * @param name in lower case, with only letters and digits
   * @param unit empty if there is none
   * @param marked whether punctuation says that the unit is one, even if it is unknown
   */
  public record Parts(String name, String unit, boolean marked) {}

  /** Reads a heading, and what stands under it in a row of units, which may be empty. */
  public static Heading of(int column, String text, String unitBelow) {
    List<Parts> parts = new ArrayList<>();
    // Bars stand round an amplitude of an impedance measurement, as in |I|/A.
    if (!text.isEmpty()
        && text.length() <= LONGEST
        && !Character.isDigit(text.charAt(0))
        && !text.startsWith("|")) {
      String plain = Normalizer.normalize(text, Normalizer.Form.NFKC).replaceAll("\\s+", " ");
      String whole = name(plain);
      Matcher bracketed = BRACKETED.matcher(plain);
      Matcher marked = bracketed.matches() ? bracketed : DIVIDED.matcher(plain);
      Matcher last = LAST_WORD.matcher(plain);
      if (marked.matches()) {
        parts.add(new Parts(name(marked.group(1)), marked.group(2).strip(), true));
      }
      parts.add(new Parts(whole, unitBelow, !unitBelow.isEmpty()));
      if (last.matches()) {
        parts.add(new Parts(name(last.group(1)), last.group(2), false));
      }
      for (int at = Math.max(4, whole.length() - 12); at < whole.length(); at++) {
        parts.add(new Parts(whole.substring(0, at), whole.substring(at), false));
      }
    }
    return new Heading(column, text, parts);
  }

  public static String name(String text) {
    return NOT_IN_NAMES.matcher(text.toLowerCase(Locale.ROOT)).replaceAll("");
  }
}
