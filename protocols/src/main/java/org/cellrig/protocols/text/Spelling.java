package org.cellrig.protocols.text;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;

/** Messages about a word that is not among the known ones. */
public final class Spelling {
  private static final int LONGEST_QUOTE = 120;

  private Spelling() {}

  /** Such as {@code unknown key 'stpes'. Did you mean 'steps'? Known: name, steps}. */
  public static String unknown(String what, String word, Collection<String> known) {
    String list = known.isEmpty() ? "None is defined" : "Known: " + String.join(", ", known);
    return "unknown " + what + " " + quote(word) + ". " + suggestion(word, known) + list;
  }

  /** The text in quotes, on one line, and cut short if it is long. */
  public static String quote(String text) {
    String cut = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
    return "'" + cut.replaceAll("\\p{Cntrl}", " ") + "'";
  }

  /** A question and a space, or nothing where no known word is near. */
  static String suggestion(String word, Collection<String> known) {
    return nearest(word, known).map(near -> "Did you mean " + quote(near) + "? ").orElse("");
  }

  private static Optional<String> nearest(String word, Collection<String> known) {
    if (word.length() > LONGEST_QUOTE) {
      return Optional.empty();
    }
    String typed = word.toLowerCase(Locale.ROOT);
    return known.stream()
        .filter(candidate -> isNear(typed, candidate.toLowerCase(Locale.ROOT)))
        .min(Comparator.comparingInt(near -> distance(typed, near.toLowerCase(Locale.ROOT))));
  }

  private static boolean isNear(String typed, String candidate) {
    int shorter = Math.min(typed.length(), candidate.length());
    return distance(typed, candidate) <= Math.min(typed.length() - 1, 1 + shorter / 4)
        || (shorter >= 3 && (candidate.contains(typed) || typed.contains(candidate)));
  }

  /** Edits from one word to the other, where swapping two neighbours counts as one. */
  private static int distance(String from, String to) {
    int[][] edits = new int[from.length() + 1][to.length() + 1];
    for (int i = 0; i <= from.length(); i++) {
      for (int j = 0; j <= to.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int replace = edits[i - 1][j - 1] + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
        edits[i][j] = Math.min(replace, 1 + Math.min(edits[i - 1][j], edits[i][j - 1]));
        if (i > 1
            && j > 1
            && from.charAt(i - 1) == to.charAt(j - 2)
            && from.charAt(i - 2) == to.charAt(j - 1)) {
          edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
        }
      }
    }
    return edits[from.length()][to.length()];
  }
}
