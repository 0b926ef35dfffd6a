package org.cellrig.store.files.internal.following;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.regex.Pattern;
import org.cellrig.store.files.CyclerFile;
import org.cellrig.store.files.DataFileException;
import org.cellrig.store.files.ReadOptions;
import org.cellrig.store.files.internal.following.PrivateCopy.LastLine;
import org.cellrig.store.files.internal.readings.Quantity;
import org.jspecify.annotations.Nullable;

/** One name in the folder: what was last read under it, and why the last try failed, if it did. */
final class WatchedFile {
  /** Said of any file that is still being written. */
  private static final Pattern EXPECTED = Pattern.compile(".*(cut short|saved while).*");

  private final Path path;
  private final ReadOptions options;
  private final DoubleSupplier clockS;
  private final Notices notices;

  /** How many times as long as a reading took to wait before the next. */
  private final double restFactor;

  private Stamp stamp = new Stamp(-1, 0);
  private double changedAtS;
  private @Nullable Stamp readStamp;
  private LastLine readAs = LastLine.LEAVE_OUT;
  private boolean trimmed;
  private double dueS = Double.NEGATIVE_INFINITY;
  private @Nullable Outline outline;
  private @Nullable Snapshot snapshot;
  private @Nullable String problem;
  private double problemSinceS;

  /** What the folder says of a file. */
  record Stamp(long size, long modifiedMs) {}

  WatchedFile(
      Path path, ReadOptions options, double restFactor, DoubleSupplier clockS, Notices notices) {
    this.path = path;
    this.options = options;
    this.restFactor = restFactor;
    this.clockS = clockS;
    this.notices = notices;
  }

  void see(Stamp now) {
    if (!now.equals(stamp)) {
      stamp = now;
      changedAtS = clockS.getAsDouble();
    }
  }

  /** Reads the file again if it has changed, and the last reading is long enough ago. */
  void refresh(LastLine lastLine) {
    boolean more = trimmed && lastLine.compareTo(readAs) > 0;
    if (more || (!isCurrent() && clockS.getAsDouble() >= dueS)) {
      read(lastLine);
    }
  }

  /** The rows behind the outline, read again if they were let go; empty if that fails. */
  Optional<Snapshot> snapshot() {
    if (snapshot == null) {
      read(isCurrent() ? readAs : LastLine.LEAVE_OUT);
    }
    return Optional.ofNullable(snapshot);
  }

  private void read(LastLine lastLine) {
    double fromS = clockS.getAsDouble();
    readStamp = stamp;
    readAs = lastLine;
    try (PrivateCopy copy = new PrivateCopy(path, lastLine)) {
      trimmed = copy.isTrimmed();
      parse(copy.path());
    } catch (IOException | UncheckedIOException e) {
      // A lock passes without any change to the file.
      readStamp = null;
      fail(
          path
              + " cannot be opened, as when another program has locked it: "
              + (e instanceof FileSystemException refusal && refusal.getReason() == null
                  ? e.getClass().getSimpleName()
                  : e.getMessage()));
    }
    double nowS = clockS.getAsDouble();
    dueS = nowS + restFactor * (nowS - fromS);
  }

  private void parse(Path copy) {
    try (CyclerFile file = CyclerFile.read(copy, options)) {
      Snapshot fresh = new Snapshot(file, name(), stamp.modifiedMs());
      release();
      snapshot = fresh;
      outline = fresh.outline();
      problem = null;
      if (fresh.outline().rows() >= Outline.OPENING_ROWS
          && !file.summary().columns().containsKey(Quantity.TEMPERATURE.flag())) {
        notices.say(
            "no temperature",
            name() + " has no temperature of the cell, so it can raise no alarm for overheating.");
      }
      for (String warning : file.warnings()) {
        if (!EXPECTED.matcher(warning).matches()) {
          notices.say(
              warning.replaceAll(
                  " \\(\\d+ times.*| \\((line|row|record) .*|[-\\d.]+(e[-+]\\d+)?", ""),
              name() + ": " + inLabWords(warning) + ".");
        }
      }
    } catch (DataFileException e) {
      fail(inLabWords(String.valueOf(e.getMessage()).replace(copy.toString(), path.toString())));
    }
  }

  /** The lab file has a key for each of the flags that a message may name. */
  private static String inLabWords(String message) {
    return message
        .replaceAll("--(column|unit) ", "$1s: ")
        .replaceAll("--(positive|decimal|dates|encoding|sheet)\\b", "$1:");
  }

  private void fail(String cause) {
    problemSinceS = problem == null ? clockS.getAsDouble() : problemSinceS;
    problem = cause;
  }

  /** Lets the rows go, and keeps the outline. */
  void release() {
    if (snapshot != null) {
      snapshot.close();
    }
    snapshot = null;
  }

  Path path() {
    return path;
  }

  String name() {
    return String.valueOf(path.getFileName());
  }

  long modifiedMs() {
    return stamp.modifiedMs();
  }

  /** The file as it last could be read. */
  Optional<Outline> outline() {
    return Optional.ofNullable(outline);
  }

  /** Whether the last try was on the file as it is now, and got as far as its content. */
  boolean isCurrent() {
    return stamp.equals(readStamp);
  }

  boolean isTrimmed() {
    return trimmed;
  }

  double unchangedS() {
    return clockS.getAsDouble() - changedAtS;
  }

  /** Why the file cannot be read, if that has been so for this long. */
  Optional<String> problem(double lastingS) {
    return Optional.ofNullable(problem)
        .filter(cause -> clockS.getAsDouble() - problemSinceS >= lastingS);
  }
}
