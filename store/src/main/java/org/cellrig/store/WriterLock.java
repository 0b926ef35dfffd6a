package org.cellrig.store;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The operating system's lock on a file beside the database. It dies with its process. */
final class WriterLock implements AutoCloseable {
  /** On POSIX, closing any channel to a file drops the process's lock, so none is opened twice. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path path;
  private final FileChannel channel;

  private WriterLock(Path path, FileChannel channel) {
    this.path = path;
    this.channel = channel;
  }

  static WriterLock take(Path database) {
    Path path = Format.beside(Format.realPath(database), ".lock");
    if (HELD.add(path)) {
      try {
        FileChannel channel = lock(path);
        if (channel != null) {
          return new WriterLock(path, channel);
        }
        HELD.remove(path);
      } catch (IOException e) {
        HELD.remove(path);
        throw new StoreException(
            database + ": cannot create " + path.getFileName() + "; is the folder read-only?",
            false,
            e);
      }
    }
    throw new StoreException(
        database
            + ": in use: another cellrig is already writing to it. Wait for it or stop it; the study"
            + " can be read meanwhile",
        false,
        null);
  }

  private static @Nullable FileChannel lock(Path path) throws IOException {
    // A file with content is one that its holder deleted after we had opened it; see close().
    for (boolean again = false; ; again = true) {
      FileChannel channel =
          FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      boolean keep = false;
      try {
        if (channel.tryLock() == null) {
          return null;
        }
        keep = again || channel.size() == 0;
        if (keep) {
          return channel;
        }
      } finally {
        if (!keep) {
          channel.close();
        }
      }
    }
  }

  @Override
  public void close() {
    try (channel) {
      Files.delete(path);
      channel.write(ByteBuffer.allocate(1));
    } catch (IOException e) {
      LoggerFactory.getLogger(WriterLock.class).debug("{} stays, and locks nothing", path, e);
    } finally {
      HELD.remove(path);
    }
  }
}
