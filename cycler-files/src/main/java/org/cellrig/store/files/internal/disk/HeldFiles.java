package org.cellrig.store.files.internal.disk;

import java.io.File;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.CopyOption;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/**
 * On Windows, a program that has a file open can keep all others from reading or replacing it. A
 * virus scanner lets go within moments, and Excel when the user closes the file.
 */
public final class HeldFiles {
  private static final Duration PAUSE = Duration.ofMillis(20);
  private static final boolean WINDOWS = File.separatorChar == '\\';

  /** For a command that a person waits for. */
  public static final HeldFiles PATIENT = new HeldFiles(WINDOWS, Duration.ofSeconds(3));

  /** For a thread that also controls cells. */
  public static final HeldFiles BRIEF = new HeldFiles(WINDOWS, Duration.ofMillis(200));

  private final boolean filesCanBeHeld;
  private final long pauses;

  /** Something done to a file, which may be repeated if it fails. */
  public interface Access<T> {
    T attempt() throws IOException;
  }

  HeldFiles(boolean filesCanBeHeld, Duration patience) {
    this.filesCanBeHeld = filesCanBeHeld;
    pauses = patience.dividedBy(PAUSE);
  }

  /** Gives a finished draft its name. */
  public Path move(Path draft, Path target, CopyOption... options) throws IOException {
    return retry(target, () -> Files.move(draft, target, options));
  }

  /** Tries until the file is free, or else fails with a message that says what to do. */
  public <T> T retry(Path file, Access<T> access) throws IOException {
    for (int paused = 0; ; paused++) {
      try {
        return access.attempt();
      } catch (FileSystemException e) {
        if (!filesCanBeHeld || !mayBeHeld(e)) {
          throw e;
        } else if (paused >= pauses) {
          throw stillHeld(file, e);
        }
        LockSupport.parkNanos(PAUSE.toNanos());
      }
    }
  }

  /** Java has no class for a sharing violation, and its text is in the language of Windows. */
  private static boolean mayBeHeld(FileSystemException failure) {
    return failure instanceof AccessDeniedException
        || failure.getClass() == FileSystemException.class;
  }

  private static IOException stillHeld(Path file, FileSystemException cause) {
    String reason = cause.getReason() == null ? "Access is denied" : cause.getReason().strip();
    IOException failure =
        new FileSystemException(
            file.toString(),
            null,
            reason.replaceFirst("\\.$", "")
                + ". If it is open in Excel or another program, close it there and try again.");
    failure.initCause(cause);
    return failure;
  }
}
