package org.cellrig.store.files.internal.following;

import java.util.regex.Pattern;
import org.cellrig.store.files.internal.readings.Notes;

/**
 * The files of one channel: names with * and ?, in any letter case, as Windows has it.
 *
 * @param subfolder where they lie, from the instrument's folder
 */
record NamePattern(String text, String subfolder, Pattern names) {
  /** Hidden files, and those by which Excel and Access mark a file as open. */
  private static final Pattern PASSED_OVER = Pattern.compile("(?i)(\\.|~\\$).*|.*\\.l(acc)?db");

  static NamePattern of(String text) {
    String path = text.replace('\\', '/');
    int slash = path.lastIndexOf('/');
    String subfolder = path.substring(0, slash + 1);
    String name = path.substring(slash + 1);
    if (!name.matches(".*[*?.].*")
        || subfolder.matches("/.*|(.*/)?\\.\\./.*|.*[*?:<>|\"\\x00].*")) {
      throw new IllegalArgumentException(
          Notes.quote(text)
              + " is not a pattern for files in the folder. Write one such as channel: \"A1_*.csv\" or \"unit2/ch05.ndax\"; only the file's own name may hold * and ?");
    }
    String regex = Pattern.quote(name).replaceAll("\\*+", "\\\\E.*\\\\Q").replace("?", "\\E.\\Q");
    return new NamePattern(
        text, subfolder, Pattern.compile(regex, Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE));
  }

  boolean matches(String name) {
    return names.matcher(name).matches() && !PASSED_OVER.matcher(name).matches();
  }
}
