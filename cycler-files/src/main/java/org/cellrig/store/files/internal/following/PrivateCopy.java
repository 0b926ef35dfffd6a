package org.cellrig.store.files.internal.following;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.io.FileUtils;
import org.cellrig.store.files.internal.decoding.InputFile;
import org.cellrig.store.files.internal.readings.Notes;

/**
 * A copy of a file that another program is writing. Only the copy is parsed, so that the original
 * is open briefly, for reading, and with no lock.
 */
final class PrivateCopy implements Closeable {
  private static final String PREFIX = "cellrig-followed-";
  private static final int TAIL_BYTES = 1 << 16;

  /** Digits and letters, which vary from row to row while the marks between them do not. */
  private static final Pattern VALUES = Pattern.compile("[-+\\w ]+");

  private final Path folder;
  private final Path path;
  private boolean trimmed;

  /** What to do with a last line that no line break ends. */
  enum LastLine {
    /** It is being written. */
    LEAVE_OUT,
    /** The writer has been silent for long, but may have stopped in mid-number. */
    TAKE_IF_WHOLE,
    /** The writer has gone on to another file. */
    TAKE
  }

  PrivateCopy(Path original, LastLine lastLine) throws IOException {
    folder = Files.createTempDirectory(PREFIX);
    path = folder.resolve(String.valueOf(original.getFileName()));
    try {
      try (InputStream in = Files.newInputStream(original)) {
        Files.copy(in, path);
      }
      if (lastLine != LastLine.TAKE) {
        trim(lastLine);
      }
    } catch (IOException | RuntimeException e) {
      close();
      throw e;
    }
  }

  /** Deletes the copies that killed runs left in this folder a day or more ago. */
  static void sweep(Path temporary) {
    Instant yesterday = Instant.now().minus(Duration.ofDays(1));
    try (DirectoryStream<Path> folders = Files.newDirectoryStream(temporary, PREFIX + "*")) {
      for (Path folder : folders) {
        if (Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)
            && Files.getLastModifiedTime(folder).toInstant().isBefore(yesterday)) {
          FileUtils.deleteQuietly(folder.toFile());
        }
      }
    } catch (IOException | DirectoryIteratorException e) {
      // Another run is sweeping too, or the folder is unreadable. The next start tries again.
    }
  }

  private void trim(LastLine lastLine) throws IOException {
    long from;
    String tail;
    try (InputFile file = InputFile.open(path, new Notes(path), fraction -> {})) {
      if (!file.isText()) {
        return;
      }
      from = Math.max(0, file.size() - TAIL_BYTES);
      tail =
          StandardCharsets.ISO_8859_1
              .decode(file.bytes(from, (int) (file.size() - from), "its end"))
              .toString();
    }
    int end = Math.max(tail.lastIndexOf('\n'), tail.lastIndexOf('\r')) + 1;
    // In UTF-16 a line break has a second byte.
    end += end > 0 && (from + end) % 2 == 1 && tail.startsWith("\0", end) ? 1 : 0;
    List<String> lines = tail.replace("\0", "").lines().toList();
    boolean whole =
        lastLine == LastLine.TAKE_IF_WHOLE
            && lines.size() > 1
            && isWhole(lines.get(lines.size() - 1), lines.get(lines.size() - 2));
    trimmed = end < tail.length() && !whole;
    if (trimmed) {
      try (FileChannel channel = FileChannel.open(path, StandardOpenOption.WRITE)) {
        channel.truncate(from + end);
      }
    }
  }

  /** Whether a line has the marks of the one before, and ends in as many digits. */
  private static boolean isWhole(String line, String before) {
    return VALUES.matcher(line).replaceAll("").equals(VALUES.matcher(before).replaceAll(""))
        && lastDigits(line) >= lastDigits(before);
  }

  private static int lastDigits(String line) {
    int count = 0;
    while (count < line.length() && Character.isDigit(line.charAt(line.length() - 1 - count))) {
      count++;
    }
    return count;
  }

  Path path() {
    return path;
  }

  /** Whether a last line was left out. */
  boolean isTrimmed() {
    return trimmed;
  }

  @Override
  public void close() throws IOException {
    Files.deleteIfExists(path);
    Files.delete(folder);
  }
}
