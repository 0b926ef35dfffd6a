package org.cellrig.store.files.internal.readings;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.zip.ZipException;
import org.cellrig.store.files.DataFileException;

/** The warnings about one file, and its errors, which all begin with its name. */
public final class Notes {
  private static final int QUOTED_CHARS = 60;

  private final Path file;
  private final Map<String, Tally> tallies = new LinkedHashMap<>();
  private String lineWord = "line";

  private static final class Tally {
    private String first = "";
    private long count;
  }

  public Notes(Path file) {
    this.file = file;
  }

  /** A workbook has rows where a text has lines. */
  public void countInRows() {
    lineWord = "row";
  }

  /** A cycler's own file has numbered records. */
  public void countInRecords() {
    lineWord = "record";
  }

  public String place(long line) {
    return lineWord + " " + line;
  }

  public void warn(String message) {
    tallies.putIfAbsent(message, new Tally());
  }

  /** A warning that may recur. It is given once, with its first place and its count. */
  public void warnAt(long line, String message) {
    warnAt(line, message, "");
  }

  /** As {@link #warnAt(long, String)}, with a detail of the first case. */
  public void warnAt(long line, String message, String detail) {
    Tally tally = tallies.computeIfAbsent(message, key -> new Tally());
    if (tally.count++ == 0) {
      tally.first = place(line) + (detail.isEmpty() ? "" : ": " + detail);
    }
  }

  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    tallies.forEach(
        (message, tally) -> {
          String times = tally.count > 1 ? tally.count + " times, first at " : "";
          warnings.add(tally.count == 0 ? message : message + " (" + times + tally.first + ")");
        });
    return warnings;
  }

  public DataFileException error(String cause) {
    return new DataFileException(file + ": " + cause);
  }

  /** The refusal of a sound file in which the cycler has logged nothing so far. */
  public DataFileException noRows(String format) {
    DataFileException refusal = error(NoRowsYet.MESSAGE);
    refusal.initCause(new NoRowsYet(format));
    return refusal;
  }

  public DataFileException errorAt(long line, String cause) {
    return new DataFileException(file + ", " + place(line) + ": " + cause);
  }

  public RuntimeException failure(IOException cause) {
    if (cause instanceof FileSystemException) {
      return new UncheckedIOException(cause);
    }
    return error(
        cause instanceof EOFException || cause instanceof ZipException
            ? "the packed file is damaged or cut short. Copy or export it again"
            : "it cannot be read: " + cause.getMessage());
  }

  /** Text from a file, made short and safe for any console. */
  public static String quote(String text) {
    String cut = text.length() > QUOTED_CHARS ? text.substring(0, QUOTED_CHARS) + "..." : text;
    return "'" + printable(cut) + "'";
  }

  /** Keeps the letters of any script, but nothing that could steer a terminal. */
  public static String printable(String text) {
    return text.replace("°", "deg")
        .replace("℃", "degC")
        .replaceAll("[µμ]", "u")
        .replaceAll("[^ -~\\p{L}\\p{M}\\p{N}]", "?");
  }

  /** A number to four significant digits, without trailing zeros. */
  public static String number(double value) {
    if (Math.abs(value) >= 1000 && Math.abs(value) < 1e12) {
      return Long.toString(Math.round(value));
    }
    return String.format(Locale.ROOT, "%.4g", value)
        .replaceFirst("(\\.\\d*?)0+(?=e|$)", "$1")
        .replaceFirst("\\.(?=e|$)", "");
  }
}
