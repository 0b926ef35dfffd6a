package org.cellrig.store.internal.imports;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import org.cellrig.store.files.internal.disk.HeldFiles;
import org.cellrig.store.internal.entries.StudyWriter;
import org.cellrig.store.internal.sqlite.DatabaseCopy;
import org.cellrig.store.internal.sqlite.SideFiles;
import org.cellrig.store.internal.sqlite.WriterLock;
import org.slf4j.LoggerFactory;

/**
 * The database that an import writes. A new one is made under another name and takes its own only
 * when it is complete, so that an import that fails or is killed leaves no empty study behind.
 */
public final class ImportTarget {
  private ImportTarget() {}

  public static <T> T write(Path database, Function<StudyWriter, T> work) {
    if (Files.exists(database)) {
      try (StudyWriter study = StudyWriter.open(database, true)) {
        return work.apply(study);
      }
    }
    SideFiles.refuseOrphanedLog(database);
    WriterLock lock = WriterLock.take(database);
    Path draft = SideFiles.beside(database, ".importing");
    Thread onInterrupt =
        new Thread(
            () -> {
              DatabaseCopy.delete(draft);
              lock.close();
            });
    Runtime.getRuntime().addShutdownHook(onInterrupt);
    try (lock) {
      DatabaseCopy.delete(draft);
      return writeDraft(draft, database, work);
    } finally {
      release(onInterrupt);
    }
  }

  private static <T> T writeDraft(Path draft, Path database, Function<StudyWriter, T> work) {
    try {
      T result;
      try (StudyWriter study = StudyWriter.draft(draft)) {
        result = work.apply(study);
      }
      HeldFiles.PATIENT.move(draft, database);
      return result;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      DatabaseCopy.delete(draft);
    }
  }

  private static void release(Thread hook) {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException e) {
      LoggerFactory.getLogger(ImportTarget.class).debug("the program is ending", e);
    }
  }
}
