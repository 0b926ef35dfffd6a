package org.cellrig.store.files.internal.recognising;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cellrig.store.files.ReadOptions.DateOrder;
import org.cellrig.store.files.internal.readings.Times;
import org.jspecify.annotations.Nullable;

/** The start of a test, as a line above the table gives it. */
final class StatedStart {
  private static final Pattern LINE =
      Pattern.compile(
          "(?i)\\W{0,3}(?:acquisition started on|start of test|test start(?:ed)?(?: time)?|start[ _]?(?:date)?[ _]?time|start date|started(?: on| at)?|date of test|startzeit|testbeginn)[\\s:=,;\"]+(\\d[^\t;\"]{10,40}?)[\\s,;\"]*");

  /** Gamry gives the day and the time of day on a line each. */
  private static final Pattern GAMRY = Pattern.compile("(DATE|TIME)\tLABEL\t([^\t]{1,30}).*");

  private String text = "";

  /** Takes note of a line, if it is the first to give the start. */
  void offer(String line) {
    if (line.length() > 200) {
      return;
    }
    Matcher whole = LINE.matcher(line);
    Matcher half = GAMRY.matcher(line);
    if (text.isEmpty() && whole.matches()) {
      text = whole.group(1);
    } else if (half.matches()
        && (half.group(1).equals("DATE") == text.isEmpty())
        && !text.contains(":")) {
      text += " " + half.group(2);
    }
  }

  /**
   * Seconds since 1970, or NaN if there is no time of day, or day and month cannot be told apart.
   */
  double unixS(Format format, @Nullable DateOrder stated) {
    if (!text.matches(".*\\d[:.]\\d\\d.*") || !text.strip().matches(".*[ T].*")) {
      return Double.NaN;
    }
    double monthFirst = read(stated == null ? DateOrder.MDY : stated);
    double dayFirst = read(stated == null ? DateOrder.DMY : stated);
    if (Double.isNaN(monthFirst)
        || (text.matches(" ?\\d+\\.\\d+\\..*") && !format.equals(Format.BIOLOGIC))) {
      return dayFirst;
    }
    // BioLogic puts the month first in every country.
    return Double.isNaN(dayFirst) || dayFirst == monthFirst || format.equals(Format.BIOLOGIC)
        ? monthFirst
        : Double.NaN;
  }

  private double read(DateOrder order) {
    return new Times().date(text.toCharArray(), 0, text.length(), order);
  }
}
