package org.cellrig.schedules.internal.campaign;

import java.text.Normalizer;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Names that every cycler's software and every file system takes, no two of them alike. */
public final class FileNames {
  /** Maccor's limit. */
  private static final int LONGEST = 25;

  private static final Pattern WINDOWS_DEVICE =
      Pattern.compile("(?i)con|prn|aux|nul|com\\d|lpt\\d");

  private final Set<String> taken = new HashSet<>();

  /** The letters, digits and dashes of a name, so many at most. */
  public static String plain(String name, int longest) {
    String ascii =
        Normalizer.normalize(name, Normalizer.Form.NFKD)
            .replaceAll("\\p{M}", "")
            .replaceAll("[^A-Za-z0-9_]+", "-")
            .replaceAll("^-", "");
    return ascii.substring(0, Math.min(longest, ascii.length())).replaceAll("-$", "");
  }

  /** A new name, without its ending, that is as like this one as it can be. */
  String next(String wanted) {
    String plain = plain(wanted, LONGEST);
    String base = plain.isEmpty() ? "protocol" : plain;
    String name = base;
    for (int number = 2;
        WINDOWS_DEVICE.matcher(name).matches() || !taken.add(name.toLowerCase(Locale.ROOT));
        number++) {
      String suffix = "-" + number;
      name = plain(base, LONGEST - suffix.length()) + suffix;
    }
    return name;
  }
}
