package org.cellrig.store.files.internal.following;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellrig.drivers.InstrumentException;

/**
 * The last row taken from a channel's files. It knows the file by its content, so that it holds
 * when the file is renamed, rewritten or exported anew.
 *
 * @param opening the hash of the file's first rows, as far as they had been taken
 * @param startS the wall clock of the file's first row, or NaN
 * @param rows how many of the file's rows have been taken
 * @param counterAh the net count as it was given, running on across files
 * @param finished the openings of the last few files before this one
 */
record Bookmark(
    String name,
    long modifiedMs,
    double firstS,
    double firstV,
    int opening,
    double startS,
    int rows,
    double timeS,
    double voltageV,
    double intervalS,
    double counterAh,
    List<Integer> finished) {
  private static final int REMEMBERED_FILES = 3;

  static Bookmark parse(String text) throws InstrumentException {
    String[] parts = text.split(" ", 12);
    try {
      return new Bookmark(
          parts[11],
          Long.parseLong(parts[0]),
          Double.parseDouble(parts[1]),
          Double.parseDouble(parts[2]),
          Integer.parseInt(parts[3]),
          Double.parseDouble(parts[4]),
          Integer.parseInt(parts[5]),
          Double.parseDouble(parts[6]),
          Double.parseDouble(parts[7]),
          Double.parseDouble(parts[8]),
          Double.parseDouble(parts[9]),
          Stream.of(parts[10].split(",", -1))
              .filter(part -> !part.isEmpty())
              .map(Integer::valueOf)
              .toList());
    } catch (NumberFormatException | IndexOutOfBoundsException e) {
      throw new InstrumentException(
          InstrumentException.Kind.REFUSED,
          "this cell was followed by another driver so far, so its place in the files is not known. Give it a new name, or import the files",
          e);
    }
  }

  String text() {
    String before = finished.stream().map(String::valueOf).collect(Collectors.joining(","));
    return modifiedMs
        + " "
        + firstS
        + " "
        + firstV
        + " "
        + opening
        + " "
        + startS
        + " "
        + rows
        + " "
        + timeS
        + " "
        + voltageV
        + " "
        + intervalS
        + " "
        + counterAh
        + " "
        + before
        + " "
        + name;
  }

  /** The files that are finished once this one is. */
  List<Integer> finishedWithThis() {
    return Stream.concat(Stream.of(opening), finished.stream()).limit(REMEMBERED_FILES).toList();
  }
}
