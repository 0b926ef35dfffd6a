package org.cellrig.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.slf4j.LoggerFactory;

/**
 * The database that an import writes. A new one is made under another name and takes its own only
 * when it is complete, so that an import that fails or is killed leaves no empty study behind.
 */
final class ImportTarget {
  private ImportTarget() {}

  static <T> T write(Path database, Function<Study, T> work) {
    if (Files.exists(database)) {
      try (Study study = Study.open(database)) {
        return work.apply(study);
      }
    }
    WriterLock lock = WriterLock.take(database);
    Path draft = Format.beside(database, ".importing");
    Thread onInterrupt =
        new Thread(
            () -> {
              delete(draft);
              lock.close();
            });
    Runtime.getRuntime().addShutdownHook(onInterrupt);
    try (lock) {
      delete(draft);
      return writeDraft(draft, database, work);
    } finally {
      release(onInterrupt);
    }
  }

  private static <T> T writeDraft(Path draft, Path database, Function<Study, T> work) {
    try {
      T result;
      try (Study study = Study.draft(draft)) {
        result = work.apply(study);
      }
      Files.move(draft, database);
      return result;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      delete(draft);
    }
  }

  private static void release(Thread hook) {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException e) {
      LoggerFactory.getLogger(ImportTarget.class).debug("the program is ending", e);
    }
  }

  private static void delete(Path draft) {
    for (String suffix : List.of("", "-wal", "-shm", "-journal", ".lock")) {
      try {
        Files.deleteIfExists(Format.beside(draft, suffix));
      } catch (IOException e) {
        LoggerFactory.getLogger(ImportTarget.class).debug("the next import removes it", e);
      }
    }
  }
}
