package org.cellrig.store.files.internal.decoding;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.cellrig.store.files.DataFileException;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Numbers;
import org.jspecify.annotations.Nullable;

/** What is alike in old and new Excel workbooks. */
final class Sheets {
  /** Sheets with one row a step or a cycle, under much the same headings as the records. */
  private static final Pattern SUMMARY = Pattern.compile("(?i)statis.*|cycle|step");

  private static final Pattern TIME_FORMAT = Pattern.compile("(?i).*(h]?:m|m]?:s|yy).*");

  /** Day 10,000 was in 1927: a time cell below it is a duration, and above it a date. */
  private static final double FIRST_DATE = 10_000;

  private Sheets() {}

  /** The sheet that a person names, or else all that could hold the records. */
  static List<String> choose(List<String> all, @Nullable String wanted, Notes notes) {
    List<String> chosen =
        all.stream()
            .filter(
                name ->
                    wanted == null
                        ? all.size() == 1 || !SUMMARY.matcher(name).matches()
                        : name.equalsIgnoreCase(wanted))
            .toList();
    if (chosen.isEmpty()) {
      throw notes.error(
          "name one of its sheets with --sheet: "
              + all.stream().map(Notes::quote).collect(Collectors.joining(", ")));
    }
    return chosen;
  }

  /** Formats 14 to 22 and 45 to 47 are the built-in dates and times (ECMA-376, 18.8.30). */
  static boolean isTime(int formatId, @Nullable String format) {
    return formatId >= 14
        && (formatId <= 22
            || (formatId >= 45 && formatId <= 47)
            || (format != null && TIME_FORMAT.matcher(format).matches()));
  }

  /** A cell that is formatted as a date or a time, spelled as a text export would. */
  static String time(String raw, boolean from1904) {
    double days = Numbers.either(raw);
    if (!(days >= 0 && days < 1e6)) {
      return raw;
    }
    long millis = Math.round(days * 86_400_000);
    if (days < FIRST_DATE) {
      return "0:0:" + BigDecimal.valueOf(millis, 3);
    }
    LocalDate origin = from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30);
    return origin.atStartOfDay().plus(millis, ChronoUnit.MILLIS).toString();
  }

  /** The libraries report a broken file with unchecked exceptions of many kinds. */
  static <T> T parsed(Supplier<T> step, Notes notes) {
    try {
      return step.get();
    } catch (RuntimeException e) {
      throw damaged(notes);
    }
  }

  static DataFileException damaged(Notes notes) {
    return notes.error("the workbook is damaged. Export it again, or save it anew from Excel");
  }
}
