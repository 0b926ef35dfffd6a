package org.cellrig.store.files.internal.readings;

import java.text.Normalizer;
import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.util.List;
import java.util.Locale;
import org.cellrig.store.files.ReadOptions.DateOrder;

/** Reads durations and dates in their many spellings. Anything else is NaN. Not thread-safe. */
public final class Times {
  public static final double DAY_S = 86_400;

  /** Days from a spreadsheet's origin, and from MATLAB's, to 1970. */
  private static final double SPREADSHEET_1970 = 25_569;

  private static final double MATLAB_1970 = 719_529;
  private static final List<String> MONTHS =
      List.of(
          "jan",
          "feb",
          "mar|mär|mrz",
          "apr",
          "may|mai",
          "jun",
          "jul",
          "aug",
          "sep",
          "oct|okt",
          "nov",
          "dec|dez");
  private static final List<String> MORNING = List.of("上午", "早上", "凌晨", "午前", "오전");
  private static final List<String> AFTERNOON = List.of("下午", "晚上", "午後", "오후");
  private static final int MOST_PARTS = 10;

  private final long[] values = new long[MOST_PARTS];
  private final int[] digits = new int[MOST_PARTS];
  private final char[] before = new char[MOST_PARTS];
  private int parts;
  private int month;
  private boolean morning;
  private boolean afternoon;
  private boolean days;

  /** Seconds in h:mm:ss.f or mm:ss.f, after any days: "2d 03:04:05", "2.03:04:05", "2-03:04:05". */
  public double duration(char[] chars, int from, int to) {
    if (!scan(chars, from, to) || parts < 2 || month > 0 || before[0] == '-') {
      return Double.NaN;
    }
    boolean millis = parts == 4 && before[3] == ':' && digits[3] == 3;
    boolean fraction = millis || before[parts - 1] == '.' || before[parts - 1] == ',';
    int whole = fraction ? parts - 1 : parts;
    if (whole >= 5) {
      // A spreadsheet shows a duration of over a day as a date in January 1900.
      double origin = -(SPREADSHEET_1970 - 1) * DAY_S;
      double seconds = Math.min(stamp(DateOrder.MDY), stamp(DateOrder.DMY));
      seconds = Double.isNaN(seconds) ? stamp(DateOrder.MDY) : seconds;
      seconds = Double.isNaN(seconds) ? stamp(DateOrder.DMY) : seconds;
      return seconds - origin < 366 * DAY_S ? seconds - origin : Double.NaN;
    }
    if (whole < 2 || before[whole - 1] != ':' || (whole > 2 && before[whole - 2] != ':' && !days)) {
      return Double.NaN;
    }
    double part = fraction ? fraction(parts - 1) : 0;
    if (whole == 2 && !morning && !afternoon) {
      return 60.0 * values[0] + values[1] + part;
    }
    int hourAt = whole == 4 || days ? 1 : 0;
    double seconds = hourAt + 2 < whole ? values[hourAt + 2] + part : 0;
    return hourAt * DAY_S * values[0] + 3600.0 * hour(hourAt) + 60.0 * values[hourAt + 1] + seconds;
  }

  /** Seconds since 1970 of a spelled date, with or without a time. Without a zone it is UTC. */
  public double date(char[] chars, int from, int to, DateOrder order) {
    return scan(chars, from, to) ? stamp(order) : Double.NaN;
  }

  /** Seconds since 1970 of a date given as a number, whose size tells its origin and unit. */
  public static double date(double number) {
    if (number > 30_000 && number < 80_000) {
      return ofSpreadsheetDays(number);
    }
    if (number > 720_000 && number < 770_000) {
      return (number - MATLAB_1970) * DAY_S;
    }
    for (double perSecond : new double[] {1, 1e3, 1e6, 1e7, 1e9}) {
      if (number > 6e8 * perSecond && number < 4e9 * perSecond) {
        return number / perSecond;
      }
    }
    return Double.NaN;
  }

  /** Seconds since 1970 of a count of days since 1899-12-30. */
  public static double ofSpreadsheetDays(double days) {
    return (days - SPREADSHEET_1970) * DAY_S;
  }

  private double stamp(DateOrder order) {
    int hourAt = month > 0 ? 2 : 3;
    if (parts < hourAt || parts == hourAt + 1 || before[hourAt - 1] == ':') {
      return Double.NaN;
    }
    // 1.2E+01 has three parts too, but a date's are separated alike.
    if (month == 0 && before[1] != before[2] && before[1] <= '~') {
      return Double.NaN;
    }
    boolean yearFirst = digits[0] == 4 || order == DateOrder.YMD;
    long year = yearFirst ? values[0] : values[hourAt - 1];
    long day = yearFirst ? values[hourAt - 1] : values[month > 0 || order == DateOrder.DMY ? 0 : 1];
    long ofYear = month > 0 ? month : values[yearFirst || order == DateOrder.DMY ? 1 : 0];
    year += year >= 100 ? 0 : year < 70 ? 2000 : 1900;
    if (year < 1899 || year > 2200 || ofYear < 1 || ofYear > 12 || day < 1) {
      return Double.NaN;
    }
    if (day > Month.of((int) ofYear).length(Year.isLeap(year))) {
      return Double.NaN;
    }
    double midnight = LocalDate.of((int) year, (int) ofYear, (int) day).toEpochDay() * DAY_S;
    return parts == hourAt ? midnight : midnight + timeOfDay(hourAt);
  }

  private double timeOfDay(int hourAt) {
    if (values[hourAt] > 24 || values[hourAt + 1] > 59) {
      return Double.NaN;
    }
    double seconds = 3600.0 * hour(hourAt) + 60.0 * values[hourAt + 1];
    int at = hourAt + 2;
    if (at < parts && !isZone(at)) {
      seconds += values[at++];
    }
    if (at < parts && !isZone(at)) {
      seconds += fraction(at++);
    }
    if (at < parts && isZone(at)) {
      long minutes = digits[at] > 2 ? values[at] / 100 * 60 + values[at] % 100 : values[at] * 60;
      minutes += at + 1 < parts ? values[at + 1] : 0;
      seconds -= (before[at] == '-' ? -60.0 : 60.0) * minutes;
    }
    return seconds;
  }

  private boolean isZone(int at) {
    return before[at] == '+' || before[at] == '-';
  }

  private long hour(int at) {
    return morning || afternoon ? values[at] % 12 + (afternoon ? 12 : 0) : values[at];
  }

  private double fraction(int at) {
    return values[at] / Math.pow(10, digits[at]);
  }

  /** Splits the text into runs of digits, and notes the words that matter. */
  private boolean scan(char[] chars, int from, int to) {
    parts = 0;
    month = 0;
    morning = false;
    afternoon = false;
    days = false;
    int at = from;
    while (at < to) {
      int first = at;
      if (chars[at] >= '0' && chars[at] <= '9') {
        if (parts == MOST_PARTS) {
          return false;
        }
        long value = 0;
        for (; at < to && chars[at] >= '0' && chars[at] <= '9'; at++) {
          value = at - first < 15 ? 10 * value + (chars[at] - '0') : value;
        }
        values[parts] = value;
        digits[parts] = Math.min(15, at - first);
        before[parts++] = first == from ? ' ' : chars[first - 1];
      } else if (Character.isLetter(chars[at])) {
        while (at < to && Character.isLetter(chars[at])) {
          at++;
        }
        boolean meridiem = at - first == 2 && (chars[first + 1] == 'M' || chars[first + 1] == 'm');
        if (meridiem && (chars[first] | ' ') == 'a') {
          morning = true;
        } else if (meridiem && (chars[first] | ' ') == 'p') {
          afternoon = true;
        } else if (at - first > 1 || chars[first] != 'T') {
          String word =
              Normalizer.normalize(new String(chars, first, at - first), Normalizer.Form.NFC);
          word(word.toLowerCase(Locale.ROOT));
        }
      } else {
        at++;
      }
    }
    return true;
  }

  private void word(String word) {
    switch (word) {
      case "a", "vorm", "πμ", "ص" -> morning = true;
      case "p", "nachm", "μμ", "م" -> afternoon = true;
      case "d", "day", "days" -> days = true;
      default -> {
        // These scripts put no blank between the word for the day and that for its half.
        morning |= word.charAt(0) > 'z' && MORNING.stream().anyMatch(word::endsWith);
        afternoon |= word.charAt(0) > 'z' && AFTERNOON.stream().anyMatch(word::endsWith);
        for (int index = 0; word.length() >= 3 && index < MONTHS.size(); index++) {
          month = MONTHS.get(index).contains(word.substring(0, 3)) ? index + 1 : month;
        }
      }
    }
  }
}
